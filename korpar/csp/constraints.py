"""The kinds of constraint. Each has one plain definition, `satisfied`, that every solver must match."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from itertools import combinations
from typing import NamedTuple

from korpar.grammar.features import Features, Unifier, scoped


class Arc(NamedTuple):
    """A value of the variable `dependent`. Morphemes count from 1, readings from 0; head 0 is the root."""

    dependent: int
    reading: int
    head: int
    head_reading: int
    relation: str
    rule: str

    def crosses(self, other: "Arc") -> bool:
        """Whether the two cross when drawn above the sentence, with the root to the left of it."""
        (a, b), (c, d) = sorted((self.dependent, self.head)), sorted((other.dependent, other.head))
        return a < c < b < d or c < a < d < b


Solution = tuple[Arc, ...]
"""One arc for each morpheme, in order."""


@dataclass(frozen=True, eq=False)
class Constraint(ABC):
    name: str

    @abstractmethod
    def satisfied(self, arcs: Collection[Arc]) -> bool:
        """Whether a parse with these arcs satisfies the constraint. Only those in its scope are needed."""

    @abstractmethod
    def describe(self) -> str:
        """What the constraint demands, in words."""

    @property
    def scope(self) -> frozenset[int] | None:
        """The morphemes whose arcs matter; None for all."""
        return None

    @property
    def monotone(self) -> bool:
        """Whether more arcs can never mend a violation, so that `satisfied` can refute a partial parse."""
        return True


def _dependents(arcs: Collection[Arc]) -> frozenset[int]:
    return frozenset(arc.dependent for arc in arcs)


def _listed(arcs: Collection[Arc]) -> str:
    links = dict.fromkeys(f"x{arc.dependent}={arc.head} {arc.relation}" for arc in sorted(arcs))
    return "{" + ", ".join(links) + "}"


class Tree(Constraint):
    def satisfied(self, arcs: Collection[Arc]) -> bool:
        heads = {arc.dependent: arc.head for arc in arcs}
        reached_from: dict[int, int] = {}
        for start in heads:
            morpheme = start
            while morpheme in heads and morpheme not in reached_from:
                reached_from[morpheme] = start
                morpheme = heads[morpheme]
            if reached_from.get(morpheme) == start:
                return False
        # With a head for every morpheme and no cycle, there is at least one root.
        return sum(arc.head == 0 for arc in arcs) <= 1

    def describe(self) -> str:
        return "there is one root and no cycle"


class OneReading(Constraint):
    def satisfied(self, arcs: Collection[Arc]) -> bool:
        readings = {arc.dependent: arc.reading for arc in arcs}
        return all(readings.setdefault(arc.head, arc.head_reading) == arc.head_reading for arc in arcs)

    def describe(self) -> str:
        return "all arcs at a morpheme take it in the same reading"


class Projectivity(Constraint):
    def satisfied(self, arcs: Collection[Arc]) -> bool:
        return not any(one.crosses(other) for one, other in combinations(arcs, 2))

    def describe(self) -> str:
        return "no arc crosses another or passes over the root"


class Equation(NamedTuple):
    """The features of an arc's two ends once its rule is applied. They share variables with each other."""

    dependent: Features
    head: Features | None


@dataclass(frozen=True, eq=False)
class Agreement(Constraint):
    """Holds the arcs whose rules bind something that the lexicon leaves open."""

    equations: Mapping[Arc, Equation]

    def bind(self, arcs: Collection[Arc]) -> dict[int, Features] | None:
        """The features of each morpheme that these arcs bind; None if they disagree."""
        unifier = Unifier()
        found: dict[int, Features] = {}
        for arc in arcs:
            for morpheme, side in zip((arc.dependent, arc.head), self.equations.get(arc, ()), strict=False):
                if side is not None:
                    own = scoped(side, str(arc.dependent))
                    if not unifier.unify((found.setdefault(morpheme, own), own)):
                        return None
        return {morpheme: unifier.resolve(features) for morpheme, features in found.items()}

    def satisfied(self, arcs: Collection[Arc]) -> bool:
        return self.bind(arcs) is not None

    def clash(self, arcs: Collection[Arc]) -> list[Arc]:
        """If `arcs` disagree, a subset that does too, and would not with any one arc less."""
        kept = list(arcs)
        for arc in arcs:
            if not self.satisfied(fewer := [other for other in kept if other != arc]):
                kept = fewer
        return kept

    def describe(self) -> str:
        return f"open features are bound alike by {_listed(self.equations)}"

    @property
    def scope(self) -> frozenset[int]:
        return _dependents(self.equations)


@dataclass(frozen=True, eq=False)
class Local(Constraint):
    """A constraint on the arcs that meet at one morpheme, `head`."""

    head: int
    message: str = field(default="", kw_only=True)

    @property
    @abstractmethod
    def arcs(self) -> frozenset[Arc]:
        """All the arcs that it mentions."""

    @property
    def scope(self) -> frozenset[int]:
        return _dependents(self.arcs)


@dataclass(frozen=True, eq=False)
class Valence(Local):
    """Between `least` and `most` of `counted`, which all end at `head`, are used.

    If `when` is given, this holds only for parses with one of those arcs. They are the head's other
    dependents ("only together with"), or its own arcs (a condition on a dependent's own dependents).
    """

    counted: frozenset[Arc]
    least: int = 0
    most: int | None = None
    when: frozenset[Arc] | None = None

    def satisfied(self, arcs: Collection[Arc]) -> bool:
        if self.when is not None and self.when.isdisjoint(arcs):
            return True
        used = len(self.counted.intersection(arcs))
        return used >= self.least and (self.most is None or used <= self.most)

    def describe(self) -> str:
        bounds = [f"at least {self.least}"] if self.least else []
        bounds += [] if self.most is None else [f"at most {self.most}"]
        condition = "" if self.when is None else f", given one of {_listed(self.when)}"
        return f"{' and '.join(bounds)} of {_listed(self.counted)}{condition}"

    @property
    def arcs(self) -> frozenset[Arc]:
        return self.counted.union(self.when or ())

    @property
    def monotone(self) -> bool:
        return self.least == 0


@dataclass(frozen=True, eq=False)
class SiblingOrder(Local):
    """No dependent with an arc of `first` stands after one with an arc of `second`."""

    first: frozenset[Arc]
    second: frozenset[Arc]

    def satisfied(self, arcs: Collection[Arc]) -> bool:
        firsts, seconds = self.first.intersection(arcs), self.second.intersection(arcs)
        return not any(one.dependent > other.dependent for one in firsts for other in seconds)

    def describe(self) -> str:
        return f"{_listed(self.first)} come before {_listed(self.second)}"

    @property
    def arcs(self) -> frozenset[Arc]:
        return self.first | self.second


@dataclass(frozen=True, eq=False)
class Fallback(Local):
    """A dependent takes an arc of `fallbacks` only if a later one takes an arc of `anchors`."""

    fallbacks: frozenset[Arc]
    anchors: frozenset[Arc]

    def satisfied(self, arcs: Collection[Arc]) -> bool:
        last_anchor = max(_dependents(self.anchors.intersection(arcs)), default=0)
        return all(arc.dependent < last_anchor for arc in self.fallbacks.intersection(arcs))

    def describe(self) -> str:
        return f"each of {_listed(self.fallbacks)} needs a later one of {_listed(self.anchors)}"

    @property
    def arcs(self) -> frozenset[Arc]:
        return self.fallbacks | self.anchors

    @property
    def monotone(self) -> bool:
        return False


class Unary(Constraint):
    """A constraint that each arc meets or breaks by itself. Solvers apply it to the domains."""

    @abstractmethod
    def allows(self, arc: Arc) -> bool: ...

    def satisfied(self, arcs: Collection[Arc]) -> bool:
        return all(map(self.allows, arcs))


@dataclass(frozen=True, eq=False)
class Distance(Unary):
    """A head is at most `most` words from its dependent (Covington 1990, section 4.5)."""

    most: int
    word_of: tuple[int, ...]

    def allows(self, arc: Arc) -> bool:
        return not arc.head or abs(self.word_of[arc.head] - self.word_of[arc.dependent]) <= self.most

    def describe(self) -> str:
        return f"no head is more than {self.most} words from its dependent"


@dataclass(frozen=True, eq=False)
class Soft(Constraint):
    """A constraint that a tree may break, at a cost to its score. Only `auto` ranks with these."""

    inner: Constraint
    cost: float

    def satisfied(self, arcs: Collection[Arc]) -> bool:
        return True

    def describe(self) -> str:
        return f"if possible, {self.inner.describe()}"
