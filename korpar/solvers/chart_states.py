"""What a span of the chart remembers about its head, which meets its dependents from right to left."""

from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

from korpar.csp.constraints import Agreement, Arc, Equation, Local
from korpar.csp.problem import Problem
from korpar.grammar.features import Features, Unifier, canonical, scoped
from korpar.solvers.checks import FIRST, SECOND, Check, check_for

Checks = tuple[Check, ...]
Progress = tuple[int, ...]
"""The value of each of a head's checks."""


class State(NamedTuple):
    reading: int
    progress: Progress
    features: Features | None
    """The head's features as its dependents have bound them; None if they have bound nothing."""


class HeadStates:
    """The automaton that checks the valence, order and agreement of every head."""

    def __init__(self, problem: Problem) -> None:
        self._checks: dict[int, Checks] = defaultdict(tuple)
        # An arc's marks for each check of the morpheme, two bits apiece.
        self._entry_marks: dict[Arc, int] = defaultdict(int)
        self._exit_marks: dict[Arc, int] = defaultdict(int)
        for constraint in problem.constraints:
            if isinstance(constraint, Local):
                self._add(constraint)
        self._equations = {
            arc: equation for one in problem.of_kind(Agreement) for arc, equation in one.equations.items()
        }

    def _add(self, constraint: Local) -> None:
        head = constraint.head
        check, marks = check_for(constraint)
        shift = 2 * len(self._checks[head])
        for arc, mark in marks.items():
            (self._exit_marks if arc.dependent == head else self._entry_marks)[arc] |= mark << shift
        self._checks[head] += (check,)

    def start(self, head: int, reading: int) -> State:
        return State(reading, tuple(check.start() for check in self._checks[head]), None)

    def exit_of(self, arc: Arc) -> tuple[int, int]:
        """Arcs of a dependent with the same exit can leave from the same states."""
        return arc.reading, self._exit_marks.get(arc, 0)

    def may_leave(self, state: State, arc: Arc) -> bool:
        """Whether a morpheme in `state` has all that it needs to take `arc` as its own."""
        reading, marks = self.exit_of(arc)
        return state.reading == reading and _complete(self._checks[arc.dependent], state.progress, marks)

    def agrees(self, arc: Arc, features: Features | None) -> bool:
        """Whether a dependent with these features can take `arc`, whatever else its head takes."""
        return arc not in self._equations or _agree(self._equations[arc], features, None)[0]

    def attach(self, state: State, arc: Arc, dependent: Features | None) -> State | None:
        """The head's state after it takes `arc`; None if it cannot."""
        if state.reading != arc.head_reading:
            return None
        if marks := self._entry_marks.get(arc):
            progress = _advance(self._checks[arc.head], state.progress, marks)
            if progress is None:
                return None
            state = State(state.reading, progress, state.features)
        if self._equations and arc in self._equations:
            agreed, features = _agree(self._equations[arc], dependent, state.features)
            return State(state.reading, state.progress, features) if agreed else None
        return state


@lru_cache(1 << 16)
def _advance(checks: Checks, progress: Progress, marks: int) -> Progress | None:
    advanced = []
    for index, (check, value) in enumerate(zip(checks, progress, strict=True)):
        if (moved := check.advance(value, marks >> 2 * index & (FIRST | SECOND))) is None:
            return None
        advanced.append(moved)
    return tuple(advanced)


@lru_cache(1 << 16)
def _complete(checks: Checks, progress: Progress, marks: int) -> bool:
    final = _advance(checks, progress, marks)
    return final is not None and all(check.accepts(value) for check, value in zip(checks, final, strict=True))


@lru_cache(1 << 14)
def _agree(
    equation: Equation, dependent: Features | None, head: Features | None
) -> tuple[bool, Features | None]:
    """Whether both ends fit the equation, and the head's features then."""
    unifier = Unifier()
    sides = ((equation.dependent, dependent, "dependent"), (equation.head, head, "head"))
    if not unifier.unify(*((side, scoped(known, scope)) for side, known, scope in sides if side and known)):
        return False, None
    return True, equation.head and canonical(unifier.resolve(equation.head))[0]
