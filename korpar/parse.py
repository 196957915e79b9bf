"""One parse, seen by morpheme or by written word."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from korpar.csp.constraints import Agreement, Arc, Constraint, Local, Solution
from korpar.csp.problem import Problem
from korpar.csp.relaxation import UNLICENSED
from korpar.grammar.features import Features, Variable, gulp
from korpar.grammar.model import Grammar, Reading, describes
from korpar.ranking.scores import Scores


@dataclass(frozen=True, kw_only=True)
class Morpheme:
    """`index`, `head` and `word` count from 1, and head 0 is the root. `start` and `end` index the text."""

    index: int
    form: str
    tag: str
    """The analyser's part-of-speech tag; empty for ready-made tokens."""
    category: str
    features: dict[str, Any]
    head: int
    relation: str
    rule: str
    """The rule that licenses the arc to the head; empty if none does."""
    word: int
    start: int
    end: int


@dataclass(frozen=True, kw_only=True)
class Word:
    """A whitespace-separated word. Its features, relation and rule are those of its last morpheme."""

    index: int
    form: str
    features: dict[str, Any]
    head: int
    relation: str
    rule: str
    label: str
    morphemes: tuple[Morpheme, ...]
    start: int
    end: int


@dataclass(frozen=True, kw_only=True)
class Violation:
    """A constraint that a tree breaks, and the numbers of the words and morphemes involved."""

    rule: str
    message: str
    words: tuple[int, ...]
    morphemes: tuple[int, ...]


class Parse:
    """A dependency tree. Parses come from a `Forest`."""

    def __init__(
        self,
        grammar: Grammar,
        problem: Problem,
        scores: Scores,
        arcs: Solution,
        score: float,
        *,
        solution: bool,
    ):
        self._grammar = grammar
        self._problem = problem
        self._scores = scores
        self._arcs = arcs
        self._solution = solution
        self.score = score
        """Higher is better. Scores compare the parses of one sentence."""

    @property
    def text(self) -> str:
        return self._problem.sentence.text

    @property
    def heads(self) -> list[int]:
        """The head of each morpheme, counted from 1; 0 is the root."""
        return [arc.head for arc in self._arcs]

    @property
    def word_heads(self) -> list[int]:
        """The head of each whitespace-separated word, counted from 1; 0 is the root."""
        sentence = self._problem.sentence
        return [sentence.word_of[self._arcs[last - 1].head] for last in sentence.last_of[1:]]

    @property
    def word_labels(self) -> list[str]:
        """The label of each word (NP_SBJ, VP_MOD), or its relation if the grammar has no label for it."""
        arcs = [self._arcs[last - 1] for last in self._problem.sentence.last_of[1:]]
        allowed = [
            self._grammar.labels_for(self._reading(arc), arc.relation if arc.rule else None)
            or (arc.relation,)
            for arc in arcs
        ]
        return self._scores.labels(self.word_heads, allowed)

    @cached_property
    def morphemes(self) -> tuple[Morpheme, ...]:
        sentence = self._problem.sentence
        bound: dict[int, Features] = {}
        for agreement in self._problem.of_kind(Agreement):
            bound |= agreement.bind(self._arcs) or {}
        return tuple(
            Morpheme(
                index=arc.dependent,
                form=token.form,
                tag=token.tag,
                category=self._reading(arc).category,
                features=self._shown(self._reading(arc), bound.get(arc.dependent)),
                head=arc.head,
                relation=arc.relation,
                rule=arc.rule,
                word=sentence.word_of[arc.dependent],
                start=token.start,
                end=token.end,
            )
            for token, arc in zip(sentence.tokens, self._arcs, strict=True)
        )

    @cached_property
    def words(self) -> tuple[Word, ...]:
        sentence = self._problem.sentence
        words = []
        rows = zip(sentence.words, self.word_heads, self.word_labels, strict=True)
        for index, (word, head, label) in enumerate(rows, 1):
            own = self.morphemes[sentence.last_of[index - 1] : sentence.last_of[index]]
            words.append(
                Word(
                    index=index,
                    form=sentence.text[word.start : word.end],
                    features=own[-1].features,
                    head=head,
                    relation=own[-1].relation,
                    rule=own[-1].rule,
                    label=label,
                    morphemes=own,
                    start=word.start,
                    end=word.end,
                )
            )
        return tuple(words)

    @cached_property
    def violations(self) -> list[Violation]:
        """What the tree breaks; empty for a solution."""
        if self._solution:
            return []
        unlicensed = [self._unlicensed(arc) for arc in self._arcs if arc.rule == UNLICENSED]
        return unlicensed + [self._broken(constraint) for constraint in self._problem.broken_by(self._arcs)]

    def _unlicensed(self, arc: Arc) -> Violation:
        tokens = self._problem.sentence.tokens
        aim = f"depend on {tokens[arc.head - 1].form!r}" if arc.head else "be the root"
        message = f"no rule lets {tokens[arc.dependent - 1].form!r} {aim}"
        return self._violation("licence", message, {arc.dependent, arc.head} - {0})

    def _broken(self, constraint: Constraint) -> Violation:
        if not isinstance(constraint, Local):
            return self._violation(constraint.name, constraint.describe(), set(constraint.scope or ()))
        involved = {arc.dependent for arc in constraint.arcs.intersection(self._arcs)}
        message = constraint.message or constraint.describe()
        return self._violation(constraint.name, message, involved | {constraint.head})

    def _violation(self, rule: str, message: str, morphemes: set[int]) -> Violation:
        words = {self._problem.sentence.word_of[morpheme] for morpheme in morphemes}
        return Violation(
            rule=rule, message=message, words=tuple(sorted(words)), morphemes=tuple(sorted(morphemes))
        )

    def _reading(self, arc: Arc) -> Reading:
        return self._problem.readings[arc.dependent - 1][arc.reading]

    def _shown(self, reading: Reading, bound: Features | None) -> dict[str, Any]:
        shown = self._plain(bound or reading.features)
        for pattern, features in self._grammar.unfilled:
            if describes(pattern, reading):
                shown = self._plain(features) | shown
        return {name: shown[name] for name in self._grammar.features if name in shown}

    def _plain(self, features: Features) -> dict[str, Any]:
        """The features that have a value, as strings and dicts, in the order of their declaration."""
        values = dict(features.pairs)
        return {
            name: self._plain(value) if isinstance(value, Features) else gulp(value)
            for name in self._grammar.features
            if (value := values.get(name)) and not (isinstance(value, Variable) and not value.allowed)
        }

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Parse) and (self.text, self._arcs) == (other.text, other._arcs)

    def __hash__(self) -> int:
        return hash((self.text, self._arcs))

    def __repr__(self) -> str:
        return f"<Parse {self.text!r}: word_heads={self.word_heads}, score={self.score:.3f}>"
