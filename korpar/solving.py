"""A parser's settings, and the solving that they call for."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from korpar.collector import collector_paused
from korpar.csp.compiler import Compiler
from korpar.csp.constraints import Constraint, Distance, Solution
from korpar.csp.discontinuity import Crossings, GapDegree
from korpar.csp.lookup import Entries
from korpar.csp.problem import Problem
from korpar.csp.shortcut import Choice, as_tree, favourites, within
from korpar.csp.word_tree import WordTree
from korpar.lazy import cached_property
from korpar.ranking.scores import Scores, WordScores
from korpar.sentence import Sentence
from korpar.solvers import AUTO, make_solver

_FIRST_MARGIN = 1.5


@dataclass(frozen=True)
class Settings:
    compiler: Compiler
    projective: bool
    solver: str
    scheme: str
    max_crossings: int | None
    max_gap_degree: int | None
    max_distance: int | None
    time_limit: float | None

    def problem(self, entries: Entries, more: Sequence[Constraint]) -> Problem:
        problem = self.compiler.compile(entries, projective=self.projective)
        return problem.with_constraints(*self._limits(entries.sentence), *more)

    def _limits(self, sentence: Sentence) -> Iterator[Constraint]:
        if self.max_crossings is not None:
            yield Crossings("max-crossings", self.max_crossings)
        if self.max_gap_degree is not None:
            yield GapDegree("max-gap-degree", self.max_gap_degree, sentence.last_of[1:])
        if self.max_distance is not None:
            yield Distance("max-distance", self.max_distance, sentence.word_of)

    @cached_property
    def _has_shortcut(self) -> bool:
        grammar = self.compiler.grammar
        plain = self.projective and self.solver == AUTO and self.max_distance is None
        return plain and grammar.head_final and grammar.first_link_only

    def quick_best(self, entries: Entries, scores: Scores) -> Solution | WordTree | None:
        """The best parse, if it can be proved best without the whole problem; see `csp/shortcut.py`."""
        if not (self._has_shortcut and isinstance(scores, WordScores)):
            return None
        if (chosen := favourites(self.compiler, entries, scores.likeliest(), lambda: scores.weights)) is None:
            return None
        if tree := as_tree(self.compiler, entries, chosen):
            return tree
        with collector_paused():
            return self._best_nearby(entries, scores, chosen)

    def _best_nearby(self, entries: Entries, scores: WordScores, chosen: list[Choice]) -> Solution | None:
        weights = scores.weights
        ideal = math.fsum(row[head] for row, (head, _) in zip(weights, chosen, strict=False))
        margin = _FIRST_MARGIN
        for _ in range(2):
            problem = self.compiler.compile(entries, heads=within(margin, weights, chosen))
            solver = make_solver("chart", problem, scores.weight, self.time_limit)
            found = solver.top(1)
            # A parse with any other arc loses more than the margin.
            loss = ideal - solver.score(found[0]) if found else 3 * margin
            if found and loss <= margin:
                return found[0]
            margin = loss + 1e-6
        return None
