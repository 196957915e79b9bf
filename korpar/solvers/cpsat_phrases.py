"""CP-SAT literals that say which morphemes belong to which phrase. The arcs fix every one of them."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate, pairwise
from typing import Any

from ortools.sat.python import cp_model

from korpar.csp.constraints import Arc
from korpar.solvers.base import Deadline

Literal = Any
"""A Boolean variable, its negation, True or False."""


def _not(literal: Literal) -> Literal:
    return not literal if isinstance(literal, bool) else ~literal


class Phrases:
    def __init__(
        self,
        model: cp_model.CpModel,
        domains: Mapping[int, Sequence[Arc]],
        used: Mapping[Arc, cp_model.IntVar],
        head_final: bool,
        deadline: Deadline,
    ) -> None:
        self._model = model
        self._domains = domains
        self._used = used
        self._head_final = head_final
        self._deadline = deadline
        self._members: dict[int, list[Literal]] = {}

    def members(self, head: int) -> list[Literal]:
        """For each morpheme number, whether it is in the phrase of `head`. Number 0 never is."""
        if head in self._members:
            return self._members[head]
        self._deadline.check()
        member: list[Literal] = [False] * (len(self._domains) + 1)
        member[head] = True
        undecided = []
        for morpheme in range(head - 1 if self._head_final else len(self._domains), 0, -1):
            heads = {arc.head for arc in self._domains[morpheme]}
            if morpheme == head:
                continue
            if len(heads) == 1 and min(heads) > morpheme:
                member[morpheme] = member[min(heads)]
            else:
                member[morpheme] = self._model.new_bool_var("")
                undecided.append(morpheme)
        for morpheme in undecided:
            for arc in self._domains[morpheme]:
                own, above = member[morpheme], member[arc.head]
                self._model.add_bool_or([~self._used[arc], _not(own), above])
                self._model.add_bool_or([~self._used[arc], own, _not(above)])
        self._members[head] = member
        return member

    def crossing_arcs(self) -> cp_model.LinearExpr:
        """The number of arcs that pass over a morpheme from outside their head's phrase."""
        crossing = []
        for arc, used in self._used.items():
            left, right = sorted((arc.dependent, arc.head))
            if arc.head and right - left > 1:
                interrupted = _not(self._all(self.members(arc.head)[left + 1 : right]))
                crossing.append(self._all([used, interrupted]))
        return cp_model.LinearExpr.sum(crossing)

    def pieces(self, head: int) -> cp_model.LinearExpr:
        """The number of unbroken stretches that the phrase of `head` consists of."""
        neighbours = pairwise(self.members(head))
        return cp_model.LinearExpr.sum([self._all([_not(a), b]) for a, b in neighbours if a is not b])

    def gaps(self, head: int) -> dict[int, Literal]:
        """For each morpheme, whether it interrupts the phrase of `head`."""
        member = self.members(head)
        outside = [_not(literal) for literal in member]
        none_before = list(accumulate(outside, lambda *both: self._all(both)))
        none_after = list(accumulate(outside[::-1], lambda *both: self._all(both)))[::-1]
        return {i: self._all([outside[i], _not(none_before[i]), _not(none_after[i])]) for i in self._domains}

    def _all(self, literals: Iterable[Literal]) -> Literal:
        unknown = {}
        for literal in literals:
            if literal is False:
                return False
            if literal is not True:
                unknown[literal.index] = literal
        if len(unknown) < 2:
            return next(iter(unknown.values()), True)
        every = self._model.new_bool_var("")
        self._model.add_bool_and(unknown.values()).only_enforce_if(every)
        self._model.add_bool_or([every, *map(_not, unknown.values())])
        return every
