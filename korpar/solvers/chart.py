"""The chart solver: counting, ranking and listing as walks over one packed forest."""

import heapq
from collections.abc import Iterator
from itertools import count, islice
from typing import Any, NamedTuple, TypeAlias

from korpar.csp.constraints import Arc, Soft, Solution
from korpar.csp.discontinuity import Crossings
from korpar.csp.narrowing import Phrase
from korpar.csp.problem import Problem
from korpar.solvers.base import Deadline, Solutions, Solver
from korpar.solvers.chart_marginals import chart_marginals
from korpar.solvers.chart_spans import COUNTING, Chart, Spans, viterbi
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
        """Every solution: the first `ranked` best first, and the rest depth first in constant memory.

        A solution is finished by taking the best way at every node. Each such choice leaves its
        runner-up on the frontier, with the score that it loses.
        """
        whole = Chart(self.problem, viterbi(self.weight), deadline).whole
        if 1 not in whole.values:
            return
        known_ways: dict[_Node, list[_Way]] = {}
        ticket = count(1)
        frontier: list[tuple[float, int, _Agenda, int, Solution]] = [(0.0, 0, ((whole, 1), None), 0, ())]
        for listed in count():
            if not frontier:
                return
            deadline.check()
            loss, _, agenda, rank, so_far = heapq.heappop(frontier) if listed < ranked else frontier.pop()
            push = heapq.heappush if listed < ranked else list.append
            arcs = list(so_far)
            while agenda:
                node, rest = agenda
                if (ways := known_ways.get(node)) is None:
                    ways = known_ways[node] = sorted(self._ways(*node), key=lambda way: -way.score)
                if rank + 1 < len(ways):
                    lost = loss + (ways[rank].score - ways[rank + 1].score)
                    push(frontier, (lost, next(ticket), agenda, rank + 1, tuple(arcs)))
                _, arc, children = ways[rank]
                if arc:
                    arcs.append(arc)
                agenda, rank = rest, 0
                for child in children:
                    agenda = (child, agenda)
            yield tuple(sorted(arcs))

    def _ways(self, spans: Spans[float], start: int) -> Iterator["_Way"]:
        for part in spans.parts:
            if start in part.values:
                yield _Way(part.values[start], None, _unfinished((part, start)))
        for arc, dependent, shorter in spans.joins:
            if start in dependent.values:
                after = arc.dependent + 1
                score = dependent.values[start] + shorter.values[after] + self.weight(arc)
                yield _Way(score, arc, _unfinished((dependent, start), (shorter, after)))


_Node: TypeAlias = tuple[Spans[float], int]
_Agenda: TypeAlias = "tuple[_Node, _Agenda] | None"


class _Way(NamedTuple):
    score: float
    arc: Arc | None
    children: tuple[_Node, ...]


def _unfinished(*nodes: _Node) -> tuple[_Node, ...]:
    """The nodes that hold more than their head."""
    return tuple((spans, start) for spans, start in nodes if start != spans.head)
