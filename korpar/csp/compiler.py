"""Compile a sentence into its Problem."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from korpar.csp.constraints import (
    Agreement,
    Arc,
    Constraint,
    Equation,
    OneReading,
    Projectivity,
    SiblingOrder,
    Solution,
    Tree,
    Valence,
)
from korpar.csp.discontinuity import Contiguity
from korpar.csp.landing import first_landings, nesting
from korpar.csp.links import Link, Linker, Role, orders_for
from korpar.csp.lookup import Entries, Lookup
from korpar.csp.problem import Problem
from korpar.grammar.model import (
    Anticipates,
    Contiguous,
    Grammar,
    Precedence,
    Principle,
    Takes,
    describes,
)

ORDERS = {(distance, last): orders_for(distance, last) for distance in (-1, 1, 2) for last in (False, True)}


class Compiler:
    """Compiles sentences with one grammar. It gets faster as it meets more kinds of word."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.linker = Linker(grammar)
        self.entries = Lookup(grammar, self.linker).entries
        self._head_final = grammar.head_final

    def __reduce__(self) -> tuple[type["Compiler"], tuple[Grammar]]:
        return Compiler, (self.grammar,)

    def compile(
        self, entries: Entries, *, projective: bool = True, heads: Sequence[Iterable[int]] | None = None
    ) -> Problem:
        """The problem; with `heads`, only its arcs from each word to the given ones, all counted from 0."""
        sentence, words, readings = entries.sentence, entries.words, entries.readings
        domains: list[list[Arc]] = [[] for _ in readings]
        equations: dict[Arc, Equation] = {}
        roles: dict[tuple[int, Principle], dict[Role, list[Arc]]] = defaultdict(lambda: defaultdict(list))
        for dependent, reading, head, head_reading, link in self._licensed(entries, heads):
            arc = Arc(dependent, reading, head, head_reading, link.rule.relation, link.rule.name)
            domains[dependent - 1].append(arc)
            if link.equation:
                equations[arc] = link.equation
            for principle, role in link.roles:
                roles[dependent if role is Role.ATTACHED else head, principle][role].append(arc)

        constraints: list[Constraint] = [Tree("tree")]
        if projective:
            constraints.append(Projectivity("projectivity"))
        else:
            constraints += nesting(sentence, domains)
        if self.grammar.first_link_only:
            constraints += first_landings(sentence, domains)
        if any(len(kinds) > 1 for kinds in words):
            constraints.append(OneReading("one-reading"))
        if equations:
            constraints.append(Agreement("agreement", equations))
        for (morpheme, principle), arcs in sorted(roles.items(), key=lambda item: item[0][0]):
            if not (isinstance(principle, Anticipates) and _is_followed(morpheme, principle, entries)):
                constraints += _instances(principle, morpheme, arcs)
        return Problem(sentence, readings, tuple(map(tuple, domains)), tuple(constraints))

    def agreement(self, entries: Entries, arcs: Solution) -> Agreement:
        """The equations of one tree's arcs."""
        kinds = [own for word in entries.words for own in zip(*(one.kinds for one in word), strict=True)]
        equations = {}
        for arc in arcs:
            if rule := self.grammar.rule_named(arc.rule):
                head = kinds[arc.head - 1][arc.head_reading] if arc.head else None
                link = self.linker.link(rule, kinds[arc.dependent - 1][arc.reading], head)
                if link and link.equation:
                    equations[arc] = link.equation
        return Agreement("agreement", equations)

    def _licensed(
        self, entries: Entries, heads: Sequence[Iterable[int]] | None
    ) -> Iterator[tuple[int, int, int, int, Link]]:
        """Each licensed arc, as dependent, reading, head, head's reading and link."""
        words, last_of, links = entries.words, entries.sentence.last_of, self.linker.links
        final = len(words) - 1
        for index, kinds in enumerate(words):
            last = last_of[index + 1]
            for reading, word in enumerate(kinds):
                for morpheme, inner in enumerate(word.inner_links, last_of[index] + 1):
                    if inner:
                        yield morpheme, reading, morpheme + 1, reading, inner
                kind = word.kinds[-1]
                later = range(index + 1, len(words))
                for other in (
                    heads[index] if heads else later if self._head_final else (*range(index), *later)
                ):
                    orders = ORDERS[-1 if other < index else 1 if other == index + 1 else 2, other == final]
                    for head_reading, head in enumerate(words[other]):
                        for offset, link in links(kind, head.landings, orders):
                            yield last, reading, last_of[other] + 1 + offset, head_reading, link
                if (index == final or not self._head_final) and (root := self.linker.root_link(kind)):
                    yield last, reading, 0, 0, root


def _is_followed(morpheme: int, principle: Anticipates, entries: Entries) -> bool:
    return any(describes(principle.later, reading) for own in entries.readings[morpheme:] for reading in own)


def _instances(principle: Principle, head: int, arcs: Mapping[Role, list[Arc]]) -> Iterator[Constraint]:
    """The constraints that a principle puts on one morpheme, without those that nothing can break."""
    name, message = principle.name, principle.message
    if isinstance(principle, Precedence):
        first, second = arcs[Role.FIRST], arcs[Role.SECOND]
        if first and second and max(first).dependent > min(second).dependent:
            yield SiblingOrder(name, head, frozenset(first), frozenset(second), message=message)
    elif isinstance(principle, Contiguous):
        yield Contiguity(name, head, frozenset(arcs[Role.ATTACHED]), principle.relations)
    elif isinstance(principle, Anticipates):
        yield Valence(name, head, frozenset(), 1, None, frozenset(arcs[Role.ATTACHED]), message=message)
    elif isinstance(principle, Takes):
        counted = frozenset(arcs[Role.COUNTED])
        when = frozenset(arcs[Role.BESIDE if principle.beside else Role.ATTACHED])
        if principle.least and when:
            yield Valence(name, head, counted, principle.least, None, when, message=message)
        conditional = principle.beside or principle.attached
        possible = len({arc.dependent for arc in counted})
        if principle.most is not None and possible > principle.most and (when or not conditional):
            yield Valence(
                name, head, counted, 0, principle.most, when if conditional else None, message=message
            )
