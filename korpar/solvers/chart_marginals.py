"""The probability of each arc, from the chart."""

import math
from collections import defaultdict

from korpar.csp.constraints import Arc
from korpar.csp.problem import Problem
from korpar.solvers.base import Deadline, Weight, log_add
from korpar.solvers.chart_spans import Chart, Semiring, Spans


def _add_logs(total: dict[int, float], values: dict[int, float], bonus: float) -> None:
    for start, value in values.items():
        total[start] = log_add(total[start], value + bonus) if start in total else value + bonus


def chart_marginals(problem: Problem, weight: Weight, deadline: Deadline) -> dict[Arc, float]:
    """Fill the chart with log sums, then hand each span's probability down to the ways that build it."""
    whole = Chart(problem, Semiring(0.0, lambda value, arc: value + weight(arc), _add_logs), deadline).whole
    marginals: dict[Arc, float] = defaultdict(float)
    # Spans by head and start. One is built only from those with an earlier head or a later start, and
    # a finished one from its parts, so this order meets every span after all that it helps to build.
    waiting: dict[tuple[int, int, bool], dict[Spans[float], float]] = defaultdict(lambda: defaultdict(float))
    if 1 in whole.values:
        waiting[whole.head, 1, False][whole] = 1.0
    for head in range(whole.head, 0, -1):
        deadline.check()
        for start in range(1, head):
            for spans, mass in waiting.pop((head, start, True), {}).items():
                for part in spans.parts:
                    if start in part.values:
                        waiting[head, start, False][part] += mass * math.exp(
                            part.values[start] - spans.values[start]
                        )
            for spans, mass in waiting.pop((head, start, False), {}).items():
                for arc, dependent, shorter in spans.joins:
                    if start in dependent.values:
                        after = arc.dependent + 1
                        inside = dependent.values[start] + shorter.values[after] + weight(arc)
                        share = mass * math.exp(inside - spans.values[start])
                        marginals[arc] += share
                        waiting[arc.dependent, start, True][dependent] += share
                        waiting[head, after, False][shorter] += share
    return dict(marginals)
