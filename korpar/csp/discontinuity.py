"""The steps between projective and free: constraints on where phrases may be interrupted.

A morpheme's phrase is the morpheme and all that depends on it, directly or not. Every projective
tree satisfies every upper bound here.
"""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass

from korpar.csp.constraints import Arc, Constraint


def phrases(arcs: Collection[Arc]) -> dict[int, set[int]]:
    """The members of each morpheme's phrase."""
    heads = {arc.dependent: arc.head for arc in arcs}
    members: dict[int, set[int]] = defaultdict(set)
    for member in heads:
        above = member
        while above and member not in members[above]:
            members[above].add(member)
            above = heads.get(above, 0)
    return members


def crossing_arcs(arcs: Collection[Arc]) -> list[Arc]:
    """The arcs that pass over a morpheme from outside their head's phrase."""
    members = phrases(arcs)
    return [
        arc
        for arc in arcs
        if arc.head
        and not members[arc.head].issuperset(
            range(min(arc.dependent, arc.head), max(arc.dependent, arc.head))
        )
    ]


class Discontinuity(Constraint):
    @property
    def monotone(self) -> bool:
        return False


@dataclass(frozen=True, eq=False)
class Crossings(Discontinuity):
    """Between `least` and `most` arcs are crossing arcs."""

    most: int
    least: int = 0

    def satisfied(self, arcs: Collection[Arc]) -> bool:
        return self.least <= len(crossing_arcs(arcs)) <= self.most

    def describe(self) -> str:
        return f"{self.least} to {self.most} arcs pass over a word from outside their head's phrase"


@dataclass(frozen=True, eq=False)
class GapDegree(Discontinuity):
    """The phrase of each of `heads` has at most `most` gaps."""

    most: int
    heads: tuple[int, ...]

    def satisfied(self, arcs: Collection[Arc]) -> bool:
        members = phrases(arcs)
        return all(
            sum(member - 1 not in members[head] for member in members[head]) <= self.most + 1
            for head in self.heads
        )

    def describe(self) -> str:
        return f"no word's phrase has more than {self.most} gaps"


@dataclass(frozen=True, eq=False)
class Contiguity(Discontinuity):
    """If `head` takes an arc of `when`, no outsider with one of `relations` interrupts its phrase."""

    head: int
    when: frozenset[Arc]
    relations: frozenset[str] | None = None
    """None bars every outsider."""

    def bars(self, arc: Arc) -> bool:
        return self.relations is None or arc.relation in self.relations

    def satisfied(self, arcs: Collection[Arc]) -> bool:
        if self.when.isdisjoint(arcs):
            return True
        members = phrases(arcs)[self.head]
        gaps = set(range(min(members), max(members))) - members
        return not any(arc.dependent in gaps and self.bars(arc) for arc in arcs)

    def describe(self) -> str:
        outsider = "nothing" if self.relations is None else f"no {' or '.join(sorted(self.relations))}"
        return f"{outsider} from outside interrupts the phrase of x{self.head}"
