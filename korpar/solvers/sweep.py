"""Count the parses of a head-final problem that allows crossing arcs, without enumerating them.

Every choice of heads is then a tree, and only local constraints tie the variables together. The sweep
assigns them from right to left, and merges the partial parses that leave those constraints in one state.
"""

from collections import Counter, defaultdict

from korpar.csp.constraints import Arc, Local
from korpar.csp.problem import Problem
from korpar.errors import LimitError
from korpar.solvers.base import Deadline
from korpar.solvers.checks import SECOND, Bounds, Check, check_for

_MOST_STATES = 2_000_000
_Effect = tuple[tuple[int, int], ...]
"""The checks that an arc moves, by their place in a state, each with the arc's marks."""


def can_sweep(problem: Problem) -> bool:
    local = all(isinstance(constraint, Local) for constraint in problem.open_constraints)
    return problem.head_final and local


def sweep(problem: Problem, deadline: Deadline) -> int:
    checks: list[Check] = []
    effects: dict[Arc, _Effect] = defaultdict(tuple)
    ending: dict[int, list[int]] = defaultdict(list)
    last_trigger: dict[int, int] = {}
    for place, constraint in enumerate(one for one in problem.constraints if isinstance(one, Local)):
        check, marks = check_for(constraint)
        checks.append(check)
        for arc, mark in marks.items():
            effects[arc] += ((place, mark),)
        ending[min(constraint.scope, default=1)].append(place)
        if isinstance(check, Bounds) and check.conditional:
            last_trigger[place] = min((arc.dependent for arc in marks if marks[arc] & SECOND), default=1)

    states = {tuple(check.start() for check in checks): 1}
    for variable in range(len(problem.domains), 0, -1):
        following: dict[tuple[int, ...], int] = defaultdict(int)
        idle = [place for place, trigger in last_trigger.items() if trigger >= variable]
        for effect, arcs in Counter(effects[arc] for arc in problem.narrowed_domains[variable - 1]).items():
            for state, parses in states.items():
                deadline.check()
                if (moved := _moved(checks, state, effect, ending[variable], idle)) is not None:
                    following[moved] += parses * arcs
            if len(following) > _MOST_STATES:
                raise LimitError(
                    "counting the parses did not finish: it needs too much memory; narrow the problem"
                )
        states = following
    return sum(states.values())


def _moved(
    checks: list[Check], state: tuple[int, ...], effect: _Effect, ending: list[int], idle: list[int]
) -> tuple[int, ...] | None:
    """The state after an arc. Checks that have ended, or that nothing can set off any more, read 0."""
    values = list(state)
    for place, marks in effect:
        if (value := checks[place].advance(values[place], marks)) is None:
            return None
        values[place] = value
    for place in ending:
        if not checks[place].accepts(values[place]):
            return None
        values[place] = 0
    for place in idle:
        if values[place] % 2 == 0:
            values[place] = 0
    return tuple(values)
