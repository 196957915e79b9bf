"""A Problem as a CP-SAT model: one Boolean for each arc.

Every other variable is fixed by the arcs, or enumeration would repeat parses.
"""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property, singledispatchmethod
from itertools import combinations

from ortools.sat.python import cp_model

from korpar.csp.constraints import (
    Agreement,
    Arc,
    Constraint,
    Fallback,
    OneReading,
    Projectivity,
    SiblingOrder,
    Tree,
    Valence,
)
from korpar.csp.discontinuity import Contiguity, Crossings, GapDegree
from korpar.csp.problem import Problem
from korpar.solvers.base import Deadline
from korpar.solvers.cpsat_phrases import Phrases


class Encoding:
    def __init__(self, problem: Problem, deadline: Deadline) -> None:
        self.model = cp_model.CpModel()
        self._problem = problem
        self._deadline = deadline
        self.domains = dict(enumerate(problem.narrowed_domains, 1))
        self.used = {arc: self.model.new_bool_var("") for domain in self.domains.values() for arc in domain}
        for domain in self.domains.values():
            self.model.add_exactly_one(self._literals(domain))
        for constraint in problem.open_constraints:
            deadline.check()
            self._encode(constraint)

    def forbid(self, arcs: Iterable[Arc]) -> None:
        """Rule out the parses that have all of `arcs`."""
        self.model.add_bool_or([~self.used[arc] for arc in arcs])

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
    def _encode(self, constraint: Constraint) -> None:
        raise NotImplementedError(type(constraint))

    @_encode.register
    def _(self, _tree: Tree) -> None:
        self.model.add_exactly_one(self._literals(arc for arc in self.used if arc.head == 0))
        if self._problem.head_final:
            return
        size = len(self.domains)
        depth = [self.model.new_int_var(0, size if morpheme else 0, "") for morpheme in range(size + 1)]
        for arc, used in self.used.items():
            self.model.add(depth[arc.dependent] == depth[arc.head] + 1).only_enforce_if(used)

    @_encode.register
    def _(self, _one_reading: OneReading) -> None:
        for arc, used in self.used.items():
            if arc.head:
                fitting = [own for own in self.domains[arc.head] if own.reading == arc.head_reading]
                if len(fitting) < len(self.domains[arc.head]):
                    self.model.add_bool_or([~used, *self._literals(fitting)])

    @_encode.register
    def _(self, _projectivity: Projectivity) -> None:
        # Every morpheme under an arc has its head under that arc too: n³ clauses, where pairs would be n⁴.
        for arc, used in self.used.items():
            self._deadline.check()
            left, right = sorted((arc.dependent, arc.head))
            for between in range(left + 1, right if arc.head else 0):
                within = [own for own in self.domains[between] if left <= own.head <= right]
                if len(within) < len(self.domains[between]):
                    self.model.add_bool_or([~used, *(self.used[own] for own in within)])

    @_encode.register
    def _(self, agreement: Agreement) -> None:
        """Forbid the pairs that disagree. The solver tests each solution for disagreement along chains."""
        meeting: dict[tuple[int, int], list[Arc]] = defaultdict(list)
        for arc in self._live(agreement.equations):
            meeting[arc.dependent, arc.reading].append(arc)
            meeting[arc.head, arc.head_reading].append(arc)
        for arcs in meeting.values():
            for one, other in combinations(arcs, 2):
                self._deadline.check()
                if one.dependent != other.dependent and not agreement.satisfied((one, other)):
                    self.forbid((one, other))

    @_encode.register
    def _(self, valence: Valence) -> None:
        counted = self._literals(valence.counted)
        most = len(counted) + valence.least if valence.most is None else valence.most
        bounded = self.model.add_linear_constraint(cp_model.LinearExpr.sum(counted), valence.least, most)
        if valence.when is not None:
            bounded.only_enforce_if(self._any_of(self._literals(valence.when)))

    @_encode.register
    def _(self, order: SiblingOrder) -> None:
        for first in self._live(order.first):
            earlier = self._literals(arc for arc in order.second if arc.dependent < first.dependent)
            self.model.add_bool_and([~literal for literal in earlier]).only_enforce_if(self.used[first])

    @_encode.register
    def _(self, fallback: Fallback) -> None:
        for arc in self._live(fallback.fallbacks):
            later = self._literals(anchor for anchor in fallback.anchors if anchor.dependent > arc.dependent)
            self.model.add_bool_or([~self.used[arc], *later])

    @_encode.register
    def _(self, crossings: Crossings) -> None:
        self.model.add_linear_constraint(self._phrases.crossing_arcs(), crossings.least, crossings.most)

    @_encode.register
    def _(self, degree: GapDegree) -> None:
        for head in degree.heads:
            self.model.add_linear_constraint(self._phrases.pieces(head), 0, degree.most + 1)

    @_encode.register
    def _(self, contiguity: Contiguity) -> None:
        applies = self._any_of(self._literals(contiguity.when))
        for morpheme, in_gap in self._phrases.gaps(contiguity.head).items():
            for barred in self._literals(filter(contiguity.bars, self.domains[morpheme])):
                self.model.add_bool_or([~applies, ~barred]).only_enforce_if(in_gap)
