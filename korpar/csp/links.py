"""What the grammar says about kinds of word, worked out once for each kind and kept."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import IntEnum, auto
from functools import lru_cache
from typing import NamedTuple

from korpar.csp.constraints import Equation
from korpar.csp.words import analyse_word, apply_rule
from korpar.grammar.features import Unifier, canonical, clashes, scoped
from korpar.grammar.model import (
    Grammar,
    Order,
    Pattern,
    Precedence,
    Principle,
    Reading,
    Rule,
    Takes,
    describes,
)

_CACHE_SIZE = 1 << 16


def orders_for(distance: int, head_is_last: bool) -> frozenset[Order]:
    """The orders that allow a head `distance` words to the right of its dependent."""
    if distance < 0:
        return frozenset([Order.FOLLOWS, Order.FREE])
    optional = [Order.ADJACENT] * (distance == 1) + [Order.FINAL] * head_is_last
    return frozenset([Order.PRECEDES, Order.FREE, *optional])


class Role(IntEnum):
    """What an arc is to a principle. ATTACHED concerns the arc's dependent, and the others its head."""

    ATTACHED = auto()
    BESIDE = auto()
    COUNTED = auto()
    FIRST = auto()
    SECOND = auto()


class Link(NamedTuple):
    """A rule applied to two readings: an arc without its place in a sentence."""

    rule: Rule
    equation: Equation | None
    """None if the rule binds nothing that the readings leave open."""
    roles: tuple[tuple[Principle, Role], ...]


@dataclass(frozen=True, eq=False)
class Kind:
    """A reading, with the statements that may concern it."""

    reading: Reading
    as_dependent: tuple[Rule, ...]
    as_head: frozenset[Rule]
    principles: tuple[Principle, ...]
    labels: dict[str | None, tuple[str, ...]] = field(default_factory=dict)
    """The labels that fit, for the relations that it has been seen in."""


@dataclass(frozen=True, eq=False)
class WordKind:
    """One analysis of a word."""

    readings: tuple[Reading, ...]
    kinds: tuple[Kind, ...]
    inner_links: tuple[Link | None, ...]
    landings: tuple[Kind | None, ...]
    """`kinds` as far as other words can tell them apart: None for a morpheme that none can depend on."""


class Linker:
    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.links = lru_cache(_CACHE_SIZE * 4)(self._links)
        self.root_link = lru_cache(_CACHE_SIZE)(self._root_link)
        self._kind = lru_cache(_CACHE_SIZE)(self._new_kind)
        self.link = lru_cache(_CACHE_SIZE)(self._new_link)

    def word_kinds(self, entries: Sequence[Sequence[Reading]]) -> tuple[WordKind, ...]:
        words = []
        for readings, rules in analyse_word(self.grammar, entries):
            kinds = tuple(map(self._kind, readings))
            inner = (self.link(rule, *kinds[i : i + 2]) if rule else None for i, rule in enumerate(rules))
            landings = [kind if kind.as_head else None for kind in kinds]
            while landings and landings[-1] is None:
                landings.pop()
            words.append(WordKind(readings, kinds, tuple(inner), tuple(landings)))
        return tuple(words)

    def _links(
        self, dependent: Kind, landings: tuple[Kind | None, ...], orders: frozenset[Order]
    ) -> tuple[tuple[int, Link], ...]:
        """The links from a word's last morpheme to another word, by the offset where they land."""
        rules = [rule for rule in dependent.as_dependent if rule.order in orders]
        found: dict[tuple[int, str], tuple[int, Link]] = {}
        for offset, head in enumerate(landings):
            for rule in rules:
                if head and rule in head.as_head and (link := self.link(rule, dependent, head)):
                    found.setdefault((offset, rule.relation), (offset, link))
                    if self.grammar.first_link_only:
                        break
        return tuple(found.values())

    def _root_link(self, kind: Kind) -> Link | None:
        links = (self.link(rule, kind, None) for rule in kind.as_dependent if rule.head is None)
        return next(filter(None, links), None)

    def _new_kind(self, reading: Reading) -> Kind:
        def may_fit(pattern: Pattern | None) -> bool:
            return any(
                shape.admits(reading) and not clashes(shape.features, reading.features)
                for shape in pattern or ()
            )

        outer = [rule for rule in self.grammar.rules if rule.order is not Order.INSIDE]
        return Kind(
            reading,
            tuple(rule for rule in outer if may_fit(rule.dependent)),
            frozenset(rule for rule in outer if may_fit(rule.head)),
            tuple(one for one in self.grammar.principles if describes(one.subject, reading)),
        )

    def _new_link(self, rule: Rule, dependent: Kind, head: Kind | None) -> Link | None:
        ends = [
            kind.reading._replace(features=scoped(kind.reading.features, scope))
            for kind, scope in ((dependent, "dependent"), (head, "head"))
            if kind
        ]
        unifier = Unifier()
        if not apply_rule(rule, ends[0], ends[1] if head else None, unifier, "rule"):
            return None
        after = canonical(*(unifier.resolve(end.features) for end in ends))
        binds = after != canonical(*(end.features for end in ends))
        equation = Equation(after[0], after[1] if head else None) if binds else None
        return Link(rule, equation, _roles(rule.relation, dependent, head))


def _roles(relation: str, dependent: Kind, head: Kind | None) -> tuple[tuple[Principle, Role], ...]:
    roles = []
    for principle in dependent.principles:
        own = principle.own_arcs
        if own and own.picks(relation, head.reading if head else None):
            roles.append((principle, Role.ATTACHED))
    for principle in head.principles if head else ():
        selectors = {}
        if isinstance(principle, Takes):
            selectors = {Role.COUNTED: principle.counted, Role.BESIDE: principle.beside}
        elif isinstance(principle, Precedence):
            selectors = {Role.FIRST: principle.first, Role.SECOND: principle.second}
        for role, selector in selectors.items():
            if selector and selector.picks(relation, dependent.reading):
                roles.append((principle, role))
    return tuple(roles)
