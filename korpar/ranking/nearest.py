"""Nearest attachment first."""

import math
from collections.abc import Callable

from korpar.csp.constraints import Arc
from korpar.csp.problem import Problem

# Small enough to decide only between parses with the same total distance.
_NESTING_BONUS = 1e-3
_READING_COST = 1e-5


def nearest_attachment(problem: Problem) -> Callable[[Arc], float]:
    """An arc costs its length in words. Ties go to nested arcs, then to the lexicon's earlier readings."""
    word_of = problem.sentence.word_of
    costs = [distance + _NESTING_BONUS * math.log(distance or 1) for distance in range(word_of[-1])]

    def weight(arc: Arc) -> float:
        distance = abs(word_of[arc.head] - word_of[arc.dependent]) if arc.head else 0
        return -costs[distance] - _READING_COST * arc.reading

    return weight
