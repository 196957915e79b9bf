"""A looser problem that always has a solution, for the sentences that the grammar rejects."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from korpar.csp.constraints import Arc, OneReading, Solution, Unary
from korpar.csp.problem import Problem
from korpar.grammar.model import ROOT

UNLICENSED = ""
"""The rule of an arc that no rule licenses."""

_ARC_PENALTY = 1e4
# An arc that a rule licenses and a constraint forbids makes the better diagnosis, so it costs a little less.
_TWIN_PENALTY = 9e3
_UNARY_PENALTY = 1e7


def relax(
    problem: Problem, weight: Callable[[Arc], float], *, head_final: bool
) -> tuple[Problem, Callable[[Arc], float]]:
    """Add unlicensed arcs, which no valence counts, and weights under which the fewest of them win."""
    domains = tuple(
        (*domain, *_unlicensed(problem, morpheme, head_final))
        for morpheme, domain in enumerate(problem.domains, 1)
    )
    licensed = {arc[:4] for domain in problem.domains for arc in domain}
    unaries = [one for one in problem.constraints if isinstance(one, Unary)]
    kept = [one for one in problem.constraints if not isinstance(one, Unary | OneReading)]

    def penalised(arc: Arc) -> float:
        missed = sum(not unary.allows(arc) for unary in unaries)
        penalty = 0 if arc.rule != UNLICENSED else _TWIN_PENALTY if arc[:4] in licensed else _ARC_PENALTY
        return weight(arc) - penalty - _UNARY_PENALTY * missed

    return replace(problem, domains=domains, constraints=(*kept, OneReading("one-reading"))), penalised


def restore(problem: Problem, relaxed: Solution) -> Solution:
    """Swap each unlicensed arc for a licensed one between the same readings, to show what it breaks."""
    return tuple(
        next((twin for twin in domain if twin[:4] == arc[:4]), arc) if arc.rule == UNLICENSED else arc
        for arc, domain in zip(relaxed, problem.domains, strict=True)
    )


def _unlicensed(problem: Problem, morpheme: int, head_final: bool) -> Iterator[Arc]:
    word_of, last_of, size = problem.sentence.word_of, problem.sentence.last_of, len(problem.domains)
    for reading in range(len(problem.readings[morpheme - 1])):
        if morpheme != last_of[word_of[morpheme]]:
            yield Arc(morpheme, reading, morpheme + 1, reading, "dep", UNLICENSED)
            continue
        if morpheme == size or not head_final:
            yield Arc(morpheme, reading, 0, 0, ROOT, UNLICENSED)
        for head in range(morpheme + 1 if head_final else 1, size + 1):
            if word_of[head] != word_of[morpheme]:
                for head_reading in range(len(problem.readings[head - 1])):
                    yield Arc(morpheme, reading, head, head_reading, "dep", UNLICENSED)
