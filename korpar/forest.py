"""All the parses of one sentence."""

import math
from collections.abc import Iterator, Mapping
from functools import cached_property

from korpar.csp.constraints import Arc, Attachment, Constraint, Solution
from korpar.csp.discontinuity import Crossings, crossing_arcs
from korpar.csp.problem import Problem
from korpar.csp.relaxation import relax, restore
from korpar.errors import InputError, LimitError
from korpar.grammar.model import Grammar
from korpar.parse import Parse
from korpar.ranking.batch import ScoresFor
from korpar.ranking.scores import Scores
from korpar.solvers import AUTO, make_solver, solver_class

Marginals = dict[tuple[int, int], float]

_CONFIDENCE_SECONDS = 1.0


class Forest:
    """The solutions of one sentence's problem. Nothing is solved until it is asked for."""

    def __init__(
        self,
        grammar: Grammar,
        problem: Problem,
        scores: ScoresFor,
        solver: str,
        time_limit: float | None,
    ) -> None:
        self._grammar = grammar
        self._problem = problem
        self._get_scores = scores
        self._solver_name = solver
        self._time_limit = time_limit
        self._ranks_by_crossings = grammar.prefers_projective and not problem.projective
        self._solver = make_solver(solver, problem, self._weight, time_limit)

    @cached_property
    def _scores(self) -> Scores:
        return self._get_scores("tta")

    def _weight(self, arc: Arc) -> float:
        return self._scores.weight(arc)

    @property
    def text(self) -> str:
        return self._problem.sentence.text

    @property
    def problem(self) -> Problem:
        """The constraint problem. Print it to see its variables, domains and named constraints."""
        return self._problem

    @cached_property
    def count(self) -> int:
        """The exact number of parses; 0 if the grammar rejects the sentence."""
        return self._solver.count()

    def __iter__(self) -> Iterator[Parse]:
        """Every parse once, lazily. Only `top` promises an order."""
        return map(self._parse, self._solver.solutions())

    def top(self, k: int) -> list[Parse]:
        """The `k` best parses, best first; fewer if there are no more."""
        if not isinstance(k, int) or k < 0:
            raise InputError(f"top() takes a whole number, 0 or more, not {k!r}")
        found = self._solver.top(k)
        if self._ranks_by_crossings and any(map(crossing_arcs, found)):
            size, found, level = len(found), [], 0
            while len(found) < size:
                problem = self._problem.with_constraints(Crossings("preference", level, level))
                solver = make_solver(self._solver_name, problem, self._weight, self._time_limit)
                found += solver.top(size - len(found))
                level += 1
        return [self._parse(solution) for solution in found]

    @cached_property
    def best(self) -> Parse:
        """The best parse. If there is none, the tree that breaks the least, with its `violations`."""
        if found := self.top(1):
            return found[0]
        relaxed, penalised = relax(self._problem, self._weight, head_final=self._grammar.head_final)
        (tree,) = make_solver(AUTO, relaxed, penalised, self._time_limit).top(1)
        return self._parse(restore(self._problem, tree), solution=False)

    def marginals(self, *, morphemes: bool = False) -> dict[tuple[int, int], float]:
        """The probability of each (dependent, head) that some parse has, between words or morphemes.

        A parse's probability is proportional to the exponential of its arcs' weights.
        """
        return self._marginals(self._time_limit)[morphemes]

    @cached_property
    def _confidences(self) -> tuple[Marginals, Marginals]:
        """The marginals by word and by morpheme, as a by-product: empty if they are not quick to compute."""
        has_chart = not solver_class("chart").refusal(self._problem)
        try:
            return self._marginals(self._time_limit if has_chart else _CONFIDENCE_SECONDS)
        except LimitError:
            return {}, {}

    def _marginals(self, time_limit: float | None) -> tuple[Marginals, Marginals]:
        word_of = self._problem.sentence.word_of
        by_word: Marginals = {}
        by_morpheme: Marginals = {}
        for arc, share in sorted(
            make_solver(AUTO, self._problem, self._weight, time_limit).marginals().items()
        ):
            links = (
                (by_morpheme, (arc.dependent, arc.head)),
                (by_word, (word_of[arc.dependent], word_of[arc.head])),
            )
            for table, link in links:
                if link[0] != link[1]:
                    table[link] = min(table.get(link, 0.0) + share, 1.0)
        return by_word, by_morpheme

    def where(
        self, *, word_heads: Mapping[int, int] | None = None, heads: Mapping[int, int] | None = None
    ) -> "Forest":
        """The parses in which the given words, or morphemes, have the given heads."""
        last_of = self._problem.sentence.last_of
        attachments = []
        for word, head in _checked(word_heads, "word", len(last_of) - 1):
            morphemes = range(last_of[head - 1] + 1, last_of[head] + 1) if head else [0]
            attachments.append(Attachment(f"word-{word}-head", last_of[word], frozenset(morphemes)))
        for morpheme, head in _checked(heads, "morpheme", last_of[-1]):
            attachments.append(Attachment(f"morpheme-{morpheme}-head", morpheme, frozenset([head])))
        return self._narrowed(*attachments)

    def _narrowed(self, *constraints: Constraint) -> "Forest":
        problem = self._problem.with_constraints(*constraints)
        return Forest(self._grammar, problem, self._get_scores, self._solver_name, self._time_limit)

    def _parse(self, arcs: Solution, *, solution: bool = True) -> Parse:
        score = math.fsum(map(self._scores.weight, arcs))
        if self._ranks_by_crossings:
            score -= self._crossing_cost * len(crossing_arcs(arcs))
        return Parse(self._grammar, self._problem, self._scores, arcs, score, solution=solution)

    @cached_property
    def _crossing_cost(self) -> int:
        """More than any two parses' weights differ by, so that scores follow `prefer projective`."""
        weights = [list(map(self._weight, domain)) for domain in self._problem.domains if domain]
        return 1 + math.ceil(sum(max(own) - min(own) for own in weights))

    def __repr__(self) -> str:
        return f"<Forest {self.text!r}>"


def _checked(heads: Mapping[int, int] | None, unit: str, size: int) -> Iterator[tuple[int, int]]:
    if heads is not None and not isinstance(heads, Mapping):
        raise InputError(f"where() takes a dict from {unit} numbers to their heads, such as {{2: 3}}")
    for dependent, head in (heads or {}).items():
        if dependent not in range(1, size + 1):
            raise InputError(f"there is no {unit} {dependent!r}; the {unit}s are numbered 1 to {size}")
        if head not in range(size + 1):
            raise InputError(
                f"{head!r} cannot be the head of {unit} {dependent}; give 1 to {size}, or 0 for the root"
            )
        yield int(dependent), int(head)
