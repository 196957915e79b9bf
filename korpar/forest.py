"""All the parses of one sentence."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from korpar.csp.constraints import Agreement, Arc, Constraint, Solution
from korpar.csp.discontinuity import Crossings, crossing_arcs
from korpar.csp.lookup import Entries
from korpar.csp.narrowing import Heads, Pairs, attachments, phrase_spans, prohibitions
from korpar.csp.problem import Problem
from korpar.csp.relaxation import UNLICENSED, Relaxation
from korpar.diagnosis import Diagnosis, Violation
from korpar.errors import InputError, LimitError
from korpar.parse import Marginals, Parse
from korpar.ranking.batch import ScoresFor
from korpar.ranking.scores import Scores
from korpar.refutation import refute
from korpar.solvers import AUTO, Solver, make_solver, solver_class
from korpar.solvers.measures import COUNTS, Measure, probabilities
from korpar.solving import Settings

_CONFIDENCE_SECONDS = 1.0


@dataclass(frozen=True, kw_only=True)
class Choice:
    """A head that a word has in `count` parses, whose probabilities add up to `probability`."""

    head: int
    count: int
    probability: float


@dataclass(frozen=True, kw_only=True)
class Ambiguity:
    """A word whose head differs between parses, with its heads from the likeliest down."""

    word: int
    choices: tuple[Choice, ...]


class Forest:
    """The solutions of one sentence's problem. Nothing is solved until it is asked for."""

    def __init__(
        self, settings: Settings, entries: Entries, scores: ScoresFor, narrowing: Sequence[Constraint] = ()
    ) -> None:
        self._settings = settings
        self._grammar = settings.compiler.grammar
        self._entries = entries
        self._scores_for = scores
        self._narrowing = narrowing
        if settings.solver == "chart":
            _ = self._solver  # It refuses some problems, and has to say so at once.

    @property
    def text(self) -> str:
        return self._entries.sentence.text

    @property
    def offset(self) -> int:
        """Where `text` starts in the text that `Parser.parse_text` was given; otherwise 0."""
        return self._entries.sentence.offset

    @cached_property
    def problem(self) -> Problem:
        """The constraint problem. Print it to see its variables, domains and named constraints."""
        return self._settings.problem(self._entries, self._narrowing)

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
                found += self._narrowed(Crossings("preference", level, level))._solver.top(size - len(found))
                level += 1
        return [self._parse(solution) for solution in found]

    @cached_property
    def best(self) -> Parse:
        """The best parse. If there is none, the best tree among those with the fewest `violations`."""
        if not self._narrowing and (arcs := self._settings.quick_best(self._entries, self._scores)):
            return self._parse(arcs)
        return next(iter(self.top(1)), None) or self._nearest_tree()

    def marginals(self, *, morphemes: bool = False) -> dict[tuple[int, int], float]:
        """The probability of each (dependent, head) that some parse has, between words or morphemes.

        A parse's probability is proportional to the exponential of its arcs' weights.
        """
        return self._marginals(self._settings.time_limit)[morphemes]

    def ambiguities(self) -> list[Ambiguity]:
        """The words whose heads separate the parses, in order. The parses are not listed to find them."""
        probability = self.marginals()
        by_word: dict[int, list[Choice]] = defaultdict(list)
        for (word, head), count in self._shares(COUNTS, self._settings.time_limit)[0].items():
            by_word[word].append(Choice(head=head, count=count, probability=probability[word, head]))
        return [
            Ambiguity(word=word, choices=tuple(sorted(choices, key=lambda choice: -choice.probability)))
            for word, choices in by_word.items()
            if len(choices) > 1
        ]

    def where(
        self,
        *,
        word_heads: Heads | None = None,
        heads: Heads | None = None,
        forbid: Pairs = (),
        phrases: Pairs = (),
    ) -> "Forest":
        """The parses that meet more constraints.

        Args:
            word_heads: Heads that words must have, as `{word: head}` or as a whole tree.
            heads: The same for morphemes.
            forbid: Arcs between words that must be absent, as `(word, head)`.
            phrases: Spans `(first word, last word)` in which only one word is linked to the rest.
        """
        sentence = self._entries.sentence
        return self._narrowed(
            *attachments(sentence, word_heads, heads),
            *prohibitions(sentence, forbid),
            *phrase_spans(sentence, phrases, head_final=self._grammar.head_final),
        )

    def why_not(self, *, word_heads: Heads | None = None, heads: Heads | None = None) -> list[Violation]:
        """Constraints that together exclude these arcs, and none of which can be left out.

        The arcs are given as for `where`. The list is empty if some parse has them all.
        """
        expected = list(attachments(self._entries.sentence, word_heads, heads))
        diagnosis = Diagnosis(self._grammar, self._entries)
        return refute(self.problem, expected, diagnosis, self._grammar.head_final, self._settings.time_limit)

    def __repr__(self) -> str:
        return f"<Forest {self.text!r}>"

    @cached_property
    def _scores(self) -> Scores:
        return self._scores_for(self._settings.scheme)

    def _weight(self, arc: Arc) -> float:
        return self._scores.weight(arc)

    @cached_property
    def _solver(self) -> Solver:
        return make_solver(self._settings.solver, self.problem, self._weight, self._settings.time_limit)

    def _narrowed(self, *constraints: Constraint) -> "Forest":
        forest = Forest(self._settings, self._entries, self._scores_for, (*self._narrowing, *constraints))
        forest.problem = self.problem.with_constraints(*constraints)
        return forest

    def _parse(self, arcs: Solution, violations: Sequence[Violation] = ()) -> Parse:
        cost = self._crossing_cost * len(crossing_arcs(arcs)) if self._ranks_by_crossings else 0
        return Parse(
            self._settings, self._entries, self._scores_for, arcs, cost, violations, self._confidences
        )

    def _nearest_tree(self) -> Parse:
        relaxation = Relaxation(self.problem, self._scores.weight, head_final=self._grammar.head_final)
        (arcs,) = make_solver(AUTO, relaxation.problem, relaxation.weight, self._settings.time_limit).top(1)
        diagnosis = Diagnosis(self._grammar, self._entries)
        violations = [diagnosis.broken(constraint, arcs) for constraint in relaxation.broken_by(arcs)]
        for arc in arcs:
            if arc.rule == UNLICENSED:
                twins = [own for own in self.problem.domains[arc.dependent - 1] if own[:5] == arc[:5]]
                disagreement = twins and diagnosis.broken(self.problem.of_kind(Agreement)[0], [*arcs, *twins])
                violations.append(disagreement or diagnosis.unlicensed(arc))
        return self._parse(arcs, sorted(violations, key=lambda violation: violation.morphemes))

    def _confidences(self) -> tuple[Marginals, Marginals]:
        return self._quick_marginals

    @cached_property
    def _quick_marginals(self) -> tuple[Marginals, Marginals]:
        """The marginals by word and by morpheme, as a by-product: empty if they are not quick to compute."""
        has_chart = not solver_class("chart").refusal(self.problem)
        try:
            return self._marginals(self._settings.time_limit if has_chart else _CONFIDENCE_SECONDS)
        except LimitError:
            return {}, {}

    def _marginals(self, time_limit: float | None) -> tuple[Marginals, Marginals]:
        by_word, by_morpheme = (
            {link: min(share, 1.0) for link, share in table.items()}
            for table in self._shares(probabilities(self._scores.weight), time_limit)
        )
        return by_word, by_morpheme

    def _shares(self, measure: Measure, time_limit: float | None) -> list[dict[tuple[int, int], Any]]:
        """Each arc's count or probability, by word and by morpheme."""
        word_of = self._entries.sentence.word_of
        by_word: dict[tuple[int, int], Any] = defaultdict(int)
        by_morpheme: dict[tuple[int, int], Any] = defaultdict(int)
        for arc, share in self._arc_shares(measure, time_limit).items():
            by_morpheme[arc.dependent, arc.head] += share
            if word_of[arc.dependent] != word_of[arc.head]:
                by_word[word_of[arc.dependent], word_of[arc.head]] += share
        return [dict(sorted(table.items())) for table in (by_word, by_morpheme)]

    def _arc_shares(self, measure: Measure, time_limit: float | None) -> dict[Arc, Any]:
        return make_solver(AUTO, self.problem, self._weight, time_limit).marginals(measure)

    @property
    def _ranks_by_crossings(self) -> bool:
        return self._grammar.prefers_projective and not self._settings.projective

    @cached_property
    def _crossing_cost(self) -> int:
        """More than any two parses' weights differ by, so that scores follow `prefer projective`."""
        weights = [list(map(self._weight, domain)) for domain in self.problem.domains if domain]
        return 1 + math.ceil(sum(max(own) - min(own) for own in weights))
