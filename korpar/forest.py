"""All the parses of one sentence."""

import math
from collections.abc import Iterator, Mapping
from functools import cached_property

from korpar.csp.constraints import Attachment, Constraint, Solution
from korpar.csp.discontinuity import Crossings, crossing_arcs
from korpar.csp.problem import Problem
from korpar.csp.relaxation import relax, restore
from korpar.errors import InputError
from korpar.grammar.model import Grammar
from korpar.parse import Parse
from korpar.ranking.nearest import nearest_attachment
from korpar.solvers import AUTO, make_solver


class Forest:
    """The solutions of one sentence's problem. Nothing is solved until it is asked for."""

    def __init__(self, grammar: Grammar, problem: Problem, solver: str, time_limit: float | None) -> None:
        self._grammar = grammar
        self._problem = problem
        self._solver_name = solver
        self._time_limit = time_limit
        self._ranks_by_crossings = grammar.prefers_projective and not problem.projective
        self._weight = nearest_attachment(problem)
        self._solver = make_solver(solver, problem, self._weight, time_limit)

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
        return Forest(self._grammar, problem, self._solver_name, self._time_limit)

    def _parse(self, arcs: Solution, *, solution: bool = True) -> Parse:
        score = math.fsum(map(self._weight, arcs))
        if self._ranks_by_crossings:
            # A crossing arc costs more than all the arcs of a tree can, so that scores follow the ranking.
            score -= len(self._problem.sentence.words) ** 2 * len(crossing_arcs(arcs))
        return Parse(self._grammar, self._problem, arcs, score, solution=solution)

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
