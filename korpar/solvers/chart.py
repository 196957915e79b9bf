"""The chart solver: counting, ranking and listing as walks over one packed forest."""

from itertools import islice
from typing import Any

from korpar.csp.constraints import Arc, Soft, Solution
from korpar.csp.discontinuity import Crossings
from korpar.csp.narrowing import Phrase
from korpar.csp.problem import Problem
from korpar.solvers.base import Deadline, Solutions, Solver
from korpar.solvers.chart_listing import Listing
from korpar.solvers.chart_marginals import chart_marginals
from korpar.solvers.chart_spans import COUNTING, Chart, viterbi
from korpar.solvers.measures import Measure

# Ranking needs memory for each parse listed, so iteration gives it up after this many.
RANKED_PARSES = 1000


class ChartSolver(Solver):
    """Counts and ranks in polynomial time, without enumerating."""

    @staticmethod
    def refusal(problem: Problem) -> str | None:
        if not problem.projective or any(crossings.least for crossings in problem.of_kind(Crossings)):
            return "it allows crossing arcs"
        if any(
            isinstance(one.inner if isinstance(one, Soft) else one, Phrase) for one in problem.constraints
        ):
            return "a phrase's head may precede its dependents"
        return None if problem.head_final else "a head may precede its dependent"

    def _count(self, deadline: Deadline) -> int:
        return Chart(self.problem, COUNTING, deadline).whole.values.get(1, 0)

    def _marginals(self, measure: Measure, deadline: Deadline) -> dict[Arc, Any]:
        return chart_marginals(self.problem, measure, deadline)

    def _search(self, deadline: Deadline) -> Solutions:
        return self._walk(RANKED_PARSES, deadline)

    def _top(self, k: int, deadline: Deadline) -> list[Solution]:
        return list(islice(self._walk(k, deadline), k))

    def _walk(self, ranked: int, deadline: Deadline) -> Solutions:
        whole = Chart(self.problem, viterbi(self.weight), deadline).whole
        yield from Listing(whole, self.weight).solutions(ranked, deadline)
