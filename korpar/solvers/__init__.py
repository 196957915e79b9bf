"""Solvers of a Problem. Each is one module, imported only when it is chosen."""

from importlib import import_module

from korpar.csp.problem import Problem
from korpar.errors import SolverError
from korpar.solvers.base import Solver, Weight

__all__ = ["AUTO", "SOLVERS", "Solver", "check_name", "make_solver", "solver_class"]

AUTO = "auto"
_CLASSES = {"chart": "ChartSolver", "cpsat": "CpSatSolver", "backtrack": "BacktrackSolver"}
SOLVERS = tuple(_CLASSES)


def check_name(name: str) -> None:
    if name != AUTO and name not in SOLVERS:
        raise SolverError(f"unknown solver {name!r}; choose from {', '.join((AUTO, *SOLVERS))}")


def solver_class(name: str) -> type[Solver]:
    found: type[Solver] = getattr(import_module(f"korpar.solvers.{name}"), _CLASSES[name])
    return found


def make_solver(name: str, problem: Problem, weight: Weight, time_limit: float | None = None) -> Solver:
    """The named solver, set to `problem`. `auto` is `chart` where that applies, and `cpsat` elsewhere."""
    check_name(name)
    if name == AUTO:
        name = "cpsat" if solver_class("chart").refusal(problem) else "chart"
    elif reason := solver_class(name).refusal(problem):
        raise SolverError(
            f"the {name} solver cannot take this problem: {reason}; use auto, cpsat or backtrack"
        )
    return solver_class(name)(problem, weight, time_limit)
