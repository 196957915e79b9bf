"""What a span of the chart remembers about its head, which meets its dependents from right to left."""

from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

from korpar.csp.constraints import Agreement, Arc, Equation, Fallback, SiblingOrder, Valence
from korpar.csp.problem import Problem
from korpar.grammar.features import Features, Unifier, canonical, scoped


class _Bounds(NamedTuple):
    """A valence. Its value is twice the count so far, plus 1 once it applies."""

    least: int
    most: int | None
    conditional: bool


class _Sequence(NamedTuple):
    """An order or a fallback. Its value turns 1 at an arc of one set, and bars the other set at `barred`."""

    barred: int


Checks = tuple[_Bounds | _Sequence, ...]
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
        # Two bits for each check of the head: whether the arc is in its first set, and in its second.
        self._entry_marks: dict[Arc, int] = defaultdict(int)
        self._exit_marks: dict[Arc, int] = defaultdict(int)
        for one in problem.constraints:
            if isinstance(one, Valence):
                bounds = _Bounds(one.least, one.most, one.when is not None)
                self._add(one.head, bounds, one.counted, one.when or frozenset())
            elif isinstance(one, SiblingOrder):
                self._add(one.head, _Sequence(barred=1), one.first, one.second)
            elif isinstance(one, Fallback):
                self._add(one.head, _Sequence(barred=0), one.anchors, one.fallbacks)
        self._equations = {
            arc: equation for one in problem.of_kind(Agreement) for arc, equation in one.equations.items()
        }

    def _add(self, head: int, check: _Bounds | _Sequence, *arc_sets: frozenset[Arc]) -> None:
        for bit, arcs in enumerate(arc_sets, 2 * len(self._checks[head])):
            for arc in arcs:
                (self._exit_marks if arc.dependent == head else self._entry_marks)[arc] |= 1 << bit
        self._checks[head] += (check,)

    def start(self, head: int, reading: int) -> State:
        applies = (isinstance(check, _Bounds) and not check.conditional for check in self._checks[head])
        return State(reading, tuple(map(int, applies)), None)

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
    for check, value in zip(checks, progress, strict=True):
        first, second, marks = marks & 1, marks >> 1 & 1, marks >> 2
        if isinstance(check, _Sequence):
            if second and value == check.barred:
                return None
            advanced.append(value | first)
        else:
            used, applies = value // 2 + first, value % 2 | second
            if applies and check.most is not None and used > check.most:
                return None
            advanced.append(2 * min(used, check.least if check.most is None else check.most + 1) + applies)
    return tuple(advanced)


@lru_cache(1 << 16)
def _complete(checks: Checks, progress: Progress, marks: int) -> bool:
    final = _advance(checks, progress, marks)
    return final is not None and all(
        isinstance(check, _Sequence) or value % 2 == 0 or value // 2 >= check.least
        for check, value in zip(checks, final, strict=True)
    )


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
