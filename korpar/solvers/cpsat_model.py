"""A Problem as a CP-SAT model: one Boolean for each arc.

Every other variable is fixed by the arcs, or enumeration would repeat parses.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import singledispatchmethod
from itertools import combinations
from typing import Any

from ortools.sat.python import cp_model

from korpar.csp.constraints import (
    Agreement,
    Arc,
    Constraint,
    Fallback,
    OneReading,
    Projectivity,
    SiblingOrder,
    Soft,
    Tree,
    Unary,
    Valence,
)
from korpar.csp.discontinuity import Contiguity, Crossings, GapDegree
from korpar.csp.narrowing import Phrase
from korpar.csp.problem import Problem
from korpar.lazy import cached_property
from korpar.solvers.base import Deadline
from korpar.solvers.cpsat_phrases import Phrases

Guard = Sequence[cp_model.IntVar]
"""A constraint holds if all of these are true."""


class Encoding:
    def __init__(self, problem: Problem, deadline: Deadline) -> None:
        self.model = cp_model.CpModel()
        self._problem = problem
        self._deadline = deadline
        self.domains = dict(enumerate(problem.narrowed_domains, 1))
        self.used = {arc: self.model.new_bool_var("") for domain in self.domains.values() for arc in domain}
        for domain in self.domains.values():
            self.model.add_exactly_one(self._literals(domain))
        self.guards: dict[Constraint, cp_model.IntVar] = {}
        """For each optional constraint, the literal that switches it on."""
        for constraint in problem.open_constraints:
            deadline.check()
            self._encode(constraint, [])

    def add_optional(self, constraint: Constraint) -> None:
        self._deadline.check()
        self.guards[constraint] = self.model.new_bool_var("")
        self._encode(constraint, [self.guards[constraint]])

    def forbid(self, arcs: Iterable[Arc], guard: Guard = ()) -> None:
        """Rule out the parses that have all of `arcs`."""
        self._clause([~self.used[arc] for arc in arcs], guard)

    def _clause(self, literals: list[Any], guard: Guard) -> None:
        self.model.add_bool_or([*literals, *(~literal for literal in guard)])

    def _between(self, total: Any, least: int, most: int, guard: Guard) -> None:
        self.model.add_linear_constraint(total, least, most).only_enforce_if(list(guard))

    def _literals(self, arcs: Iterable[Arc]) -> list[cp_model.IntVar]:
        return [self.used[arc] for arc in self._live(arcs)]

    def _live(self, arcs: Iterable[Arc]) -> list[Arc]:
        return sorted(arc for arc in arcs if arc in self.used)

    def _any_of(self, literals: list[cp_model.IntVar]) -> cp_model.IntVar:
        if len(literals) == 1:
            return literals[0]
        some = self.model.new_bool_var("")
        self.model.add_bool_or([~some, *literals])
        for literal in literals:
            self.model.add_implication(literal, some)
        return some

    @cached_property
    def _phrases(self) -> Phrases:
        return Phrases(self.model, self.domains, self.used, self._problem.head_final, self._deadline)

    @singledispatchmethod
    def _encode(self, constraint: Constraint, guard: Guard) -> None:
        raise NotImplementedError(type(constraint))

    @_encode.register
    def _(self, _tree: Tree, guard: Guard) -> None:
        roots = self._literals(arc for arc in self.used if arc.head == 0)
        self._between(cp_model.LinearExpr.sum(roots), 1, 1, guard)
        if self._problem.head_final:
            return
        size = len(self.domains)
        depth = [self.model.new_int_var(0, size if morpheme else 0, "") for morpheme in range(size + 1)]
        for arc, used in self.used.items():
            self.model.add(depth[arc.dependent] == depth[arc.head] + 1).only_enforce_if([used, *guard])

    @_encode.register
    def _(self, _one_reading: OneReading, guard: Guard) -> None:
        for arc, used in self.used.items():
            if arc.head:
                fitting = [own for own in self.domains[arc.head] if own.reading == arc.head_reading]
                if len(fitting) < len(self.domains[arc.head]):
                    self._clause([~used, *self._literals(fitting)], guard)

    @_encode.register
    def _(self, _projectivity: Projectivity, guard: Guard) -> None:
        # Every morpheme under an arc has its head under that arc too: n³ clauses, where pairs would be n⁴.
        for arc, used in self.used.items():
            self._deadline.check()
            left, right = sorted((arc.dependent, arc.head))
            for between in range(left + 1, right if arc.head else 0):
                within = [own for own in self.domains[between] if left <= own.head <= right]
                if len(within) < len(self.domains[between]):
                    self._clause([~used, *(self.used[own] for own in within)], guard)

    @_encode.register
    def _(self, agreement: Agreement, guard: Guard) -> None:
        """Forbid the pairs that disagree. The solver tests each solution for disagreement along chains."""
        meeting: dict[tuple[int, int], list[Arc]] = defaultdict(list)
        for arc in self._live(agreement.equations):
            meeting[arc.dependent, arc.reading].append(arc)
            meeting[arc.head, arc.head_reading].append(arc)
        for arcs in meeting.values():
            for one, other in combinations(arcs, 2):
                self._deadline.check()
                if one.dependent != other.dependent and not agreement.satisfied((one, other)):
                    self.forbid((one, other), guard)

    @_encode.register
    def _(self, valence: Valence, guard: Guard) -> None:
        counted = self._literals(valence.counted)
        most = len(counted) + valence.least if valence.most is None else valence.most
        given = [] if valence.when is None else [self._any_of(self._literals(valence.when))]
        self._between(cp_model.LinearExpr.sum(counted), valence.least, most, [*given, *guard])

    @_encode.register
    def _(self, order: SiblingOrder, guard: Guard) -> None:
        for first in self._live(order.first):
            earlier = self._literals(arc for arc in order.second if arc.dependent < first.dependent)
            self.model.add_bool_and([~literal for literal in earlier]).only_enforce_if(
                [self.used[first], *guard]
            )

    @_encode.register
    def _(self, fallback: Fallback, guard: Guard) -> None:
        for arc in self._live(fallback.fallbacks):
            later = self._literals(anchor for anchor in fallback.anchors if anchor.dependent > arc.dependent)
            self._clause([~self.used[arc], *later], guard)

    @_encode.register
    def _(self, crossings: Crossings, guard: Guard) -> None:
        self._between(self._phrases.crossing_arcs(), crossings.least, crossings.most, guard)

    @_encode.register
    def _(self, degree: GapDegree, guard: Guard) -> None:
        for head in degree.heads:
            self._between(self._phrases.pieces(head), 0, degree.most + 1, guard)

    @_encode.register
    def _(self, contiguity: Contiguity, guard: Guard) -> None:
        applies = self._any_of(self._literals(contiguity.when))
        for morpheme, in_gap in self._phrases.gaps(contiguity.head).items():
            for barred in self._literals(filter(contiguity.bars, self.domains[morpheme])):
                self.model.add_bool_or([~applies, ~barred, *(~one for one in guard)]).only_enforce_if(in_gap)

    @_encode.register
    def _(self, phrase: Phrase, guard: Guard) -> None:
        contacts = [
            self._literals(arc for arc in self.used if phrase.contact(arc) == w) for w in phrase.words
        ]
        self._between(cp_model.LinearExpr.sum(list(map(self._any_of, contacts))), 0, 1, guard)

    @_encode.register
    def _(self, unary: Unary, guard: Guard) -> None:
        for variable in unary.scope or self.domains:
            self._clause(self._literals(filter(unary.allows, self.domains[variable])), guard)

    @_encode.register
    def _(self, soft: Soft, _guard: Guard) -> None:
        self.add_optional(soft.inner)
