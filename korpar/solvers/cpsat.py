"""OR-Tools CP-SAT, for any problem."""

import atexit
import threading
from collections import deque
from contextlib import closing
from typing import Any

from ortools.sat.python import cp_model

from korpar.csp.constraints import Agreement, Arc, Soft, Solution
from korpar.errors import SolverError
from korpar.solvers.base import Deadline, Solutions, Solver
from korpar.solvers.cpsat_model import Encoding
from korpar.solvers.cpsat_numbering import Numbering
from korpar.solvers.measures import Measure
from korpar.solvers.sweep import can_sweep, sweep_count, sweep_marginals

_WEIGHT_SCALE = 1e6
_POLL_SECONDS = 0.02
_BUFFERED_SOLUTIONS = 256


class _Run(cp_model.CpSolverSolutionCallback):
    """One solve on its own thread. CP-SAT pushes solutions, and waits for the reader when many are unread.

    Waking the reader for each would cost more than finding it, so the reader takes them in lots.
    """

    def __init__(self, encoding: Encoding, *, enumerate_all: bool) -> None:
        super().__init__()
        self._model = encoding.model
        self._numbering = Numbering(encoding)
        self._solver = cp_model.CpSolver()
        self._solver.parameters.num_workers = 1
        self._solver.parameters.catch_sigint_signal = False
        self._solver.parameters.enumerate_all_solutions = enumerate_all
        if enumerate_all:
            self._solver.parameters.linearization_level = 0
        self._found: deque[list[int]] = deque()
        self._ready, self._taken = threading.Event(), threading.Event()
        self._stopped = self._finished = False
        self._status = cp_model.UNKNOWN
        self._thread = threading.Thread(target=self._solve, daemon=True)

    def solutions(self, deadline: Deadline) -> Solutions:
        # A thread that is still inside CP-SAT when Python exits would abort the process.
        atexit.register(self._stop)
        self._thread.start()
        try:
            while not self._finished or self._found:
                deadline.check()
                self._ready.wait(_POLL_SECONDS)
                self._ready.clear()
                for _ in range(len(self._found)):
                    yield self._numbering.solution(self._found.popleft())
                self._taken.set()
        finally:
            self._stop()
            atexit.unregister(self._stop)
        if self._status not in (cp_model.OPTIMAL, cp_model.INFEASIBLE):
            raise SolverError(f"CP-SAT stopped early, with status {self._solver.status_name(self._status)}")

    def on_solution_callback(self) -> None:
        self._found.append(list(map(self.value, self._numbering.expressions)))
        while len(self._found) >= _BUFFERED_SOLUTIONS and not self._stopped:
            self._taken.clear()
            self._ready.set()
            self._taken.wait(_POLL_SECONDS)

    def _solve(self) -> None:
        try:
            self._status = self._solver.solve(self._model, self)
        finally:
            self._finished = True
            self._ready.set()

    def _stop(self) -> None:
        self._stopped = True
        self._taken.set()
        while self._thread.is_alive() and self._thread is not threading.current_thread():
            self._solver.stop_search()
            self._thread.join(_POLL_SECONDS)


class CpSatSolver(Solver):
    def _search(self, deadline: Deadline) -> Solutions:
        run = _Run(Encoding(self.problem, deadline), enumerate_all=True)
        with closing(run.solutions(deadline)) as solutions:
            yield from filter(self._agrees, solutions) if self.problem.of_kind(Agreement) else solutions

    def _top(self, k: int, deadline: Deadline) -> list[Solution]:
        """Maximise the score, forbid that solution, and maximise again."""
        encoding = Encoding(self.problem, deadline)
        terms = [(used, self.weight(arc)) for arc, used in encoding.used.items()]
        terms += [(encoding.guards[soft.inner], soft.cost) for soft in self.problem.of_kind(Soft)]
        weights = [round(weight * _WEIGHT_SCALE) for _, weight in terms]
        encoding.model.maximize(cp_model.LinearExpr.weighted_sum([literal for literal, _ in terms], weights))
        found: list[Solution] = []
        while len(found) < k:
            improving = list(_Run(encoding, enumerate_all=False).solutions(deadline))
            if not improving:
                break
            if self._agrees(improving[-1]):
                found.append(improving[-1])
                encoding.forbid(improving[-1])
            else:
                encoding.forbid(self.problem.of_kind(Agreement)[0].clash(improving[-1]))
        return sorted(found, key=self.score, reverse=True)

    def _agrees(self, arcs: Solution) -> bool:
        return all(agreement.satisfied(arcs) for agreement in self.problem.of_kind(Agreement))


class SweepingSolver(CpSatSolver):
    """What `auto` uses beyond the chart: CP-SAT, but counts and marginals by the sweep where it applies."""

    def _count(self, deadline: Deadline) -> int:
        return sweep_count(self.problem, deadline) if can_sweep(self.problem) else super()._count(deadline)

    def _marginals(self, measure: Measure, deadline: Deadline) -> dict[Arc, Any]:
        if can_sweep(self.problem):
            return sweep_marginals(self.problem, measure, deadline)
        return super()._marginals(measure, deadline)
