"""Compile a sentence into its Problem."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from korpar.csp.constraints import (
    Agreement,
    Arc,
    Constraint,
    Equation,
    OneReading,
    Projectivity,
    SiblingOrder,
    Tree,
    Valence,
)
from korpar.csp.discontinuity import Contiguity
from korpar.csp.landing import first_landings, nesting
from korpar.csp.links import Link, Linker, Role, WordKind, orders_for
from korpar.csp.problem import Problem
from korpar.errors import InputError, LimitError, suggestion
from korpar.grammar.model import Contiguous, Grammar, Precedence, Principle, Reading, Takes
from korpar.sentence import Sentence, Token

_ORDERS = {(distance, last): orders_for(distance, last) for distance in (-1, 1, 2) for last in (False, True)}


class Compiler:
    """Compiles sentences with one grammar. It gets faster as it meets more kinds of word."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self._linker = Linker(grammar)
        self._head_final = grammar.head_final

    def __reduce__(self) -> tuple[type["Compiler"], tuple[Grammar]]:
        return Compiler, (self.grammar,)

    def compile(self, sentence: Sentence, *, projective: bool = True) -> Problem:
        words = [self._word_kinds(sentence, number) for number in range(1, len(sentence.words) + 1)]
        readings = tuple(
            tuple(word.kinds[offset].reading for word in kinds)
            for kinds in words
            for offset in range(len(kinds[0].kinds))
        )
        domains: list[list[Arc]] = [[] for _ in readings]
        equations: dict[Arc, Equation] = {}
        roles: dict[tuple[int, Principle], dict[Role, list[Arc]]] = defaultdict(lambda: defaultdict(list))
        for dependent, reading, head, head_reading, link in self._licensed(sentence, words):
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
            constraints += _instances(principle, morpheme, arcs)
        return Problem(sentence, readings, tuple(map(tuple, domains)), tuple(constraints))

    def _word_kinds(self, sentence: Sentence, number: int) -> tuple[WordKind, ...]:
        entries = tuple(self._entries(token, number) for token in sentence.words[number - 1].tokens)
        try:
            return self._linker.word_kinds(entries)
        except LimitError as error:
            raise LimitError(f"word {number} is too ambiguous: {error}") from None

    def _entries(self, token: Token, number: int) -> tuple[Reading, ...]:
        lexicon = self.grammar.lexicon
        entries = lexicon.readings(token.form, token.tag, token.stem, token.plain)
        if not entries:
            nearest = suggestion(token.plain or token.form, {form for form, _ in lexicon.entries}, most=3)
            raise InputError(
                f"word {number}, {token.form!r}, is not in the lexicon of {self.grammar.name}{nearest}"
            )
        for form in (token.stem, token.form, token.plain):
            if form in self.grammar.named_forms:
                return tuple(entry._replace(form=form) for entry in entries)
        return entries

    def _licensed(
        self, sentence: Sentence, words: list[tuple[WordKind, ...]]
    ) -> Iterator[tuple[int, int, int, int, Link]]:
        """Each licensed arc, as dependent, reading, head, head's reading and link."""
        last_of, links = sentence.last_of, self._linker.links
        heads = [
            (index, last_of[index] + 1, reading, word.landings)
            for index, kinds in enumerate(words)
            for reading, word in enumerate(kinds)
            if word.landings
        ]
        for index, kinds in enumerate(words):
            last = last_of[index + 1]
            for reading, word in enumerate(kinds):
                for morpheme, inner in enumerate(word.inner_links, last_of[index] + 1):
                    if inner:
                        yield morpheme, reading, morpheme + 1, reading, inner
                kind = word.kinds[-1]
                for other, first, head_reading, landings in heads:
                    if other > index or (other < index and not self._head_final):
                        orders = _ORDERS[max(-1, min(other - index, 2)), other == len(words) - 1]
                        for offset, link in links(kind, landings, orders):
                            yield last, reading, first + offset, head_reading, link
                may_be_root = index == len(words) - 1 or not self._head_final
                if may_be_root and (root := self._linker.root_link(kind)):
                    yield last, reading, 0, 0, root


def _instances(principle: Principle, head: int, arcs: Mapping[Role, list[Arc]]) -> Iterator[Constraint]:
    """The constraints that a principle puts on one morpheme, without those that nothing can break."""
    name, message = principle.name, principle.message
    if isinstance(principle, Precedence):
        first, second = arcs[Role.FIRST], arcs[Role.SECOND]
        if first and second and max(first).dependent > min(second).dependent:
            yield SiblingOrder(name, head, frozenset(first), frozenset(second), message=message)
    elif isinstance(principle, Contiguous):
        yield Contiguity(name, head, frozenset(arcs[Role.ATTACHED]), principle.relations)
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
