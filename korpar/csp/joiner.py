"""`analyse_word` as an automaton, so that a new kind of word mostly takes steps that are already known."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from korpar.csp.words import MOST_ANALYSES, Analysis, analyse_word, apply_rule, fill_defaults, may_fit
from korpar.grammar.features import Unifier, canonical, scoped
from korpar.grammar.model import Grammar, Order, Reading, Rule

_CACHE_SIZE = 1 << 14
_LONGEST_WORD = 12
"""A state can grow with the word, and so would make a very long one slow."""


@dataclass(frozen=True, eq=False)
class _State:
    """The readings that later morphemes can still change: the last, and those that share variables."""

    readings: tuple[Reading, ...]


class _Step(NamedTuple):
    rule: Rule | None
    finished: tuple[Reading, ...]
    state: _State


class Joiner:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._rules = [rule for rule in grammar.rules if rule.order is Order.INSIDE]
        self._state = lru_cache(_CACHE_SIZE)(_State)
        self._next = lru_cache(_CACHE_SIZE)(self._new_next)
        self._steps = lru_cache(_CACHE_SIZE)(self._new_steps)
        self._finished = lru_cache(_CACHE_SIZE)(self._new_finished)

    def analyses(self, entries: Sequence[Sequence[Reading]]) -> tuple[Analysis, ...]:
        paths = [(Analysis((), ()), self._state((entry,))) for entry in entries[0]]
        for choices in entries[1:]:
            steps = [
                (done, step) for done, state in paths for one in choices for step in self._steps(state, one)
            ]
            if len(steps) > MOST_ANALYSES or len(entries) > _LONGEST_WORD:
                return analyse_word(self._grammar, entries)
            done, state = paths[0]
            steps = steps or [(done, _Step(None, self._finished(state), self._state((choices[0],))))]
            paths = [
                (Analysis(done.readings + step.finished, (*done.rules, step.rule)), step.state)
                for done, step in steps
            ]
        return tuple(Analysis(done.readings + self._finished(state), done.rules) for done, state in paths)

    def _new_steps(self, state: _State, entry: Reading) -> tuple[_Step, ...]:
        reading, rules = self._next(entry)
        steps: dict[str, _Step] = {}
        for rule in rules:
            unifier = Unifier()
            if rule.relation not in steps and apply_rule(rule, state.readings[-1], reading, unifier, "rule"):
                *earlier, last = _resolved((*state.readings, reading), unifier)
                if any(not isinstance(value, str) for _, value in last.features.pairs):
                    steps[rule.relation] = _Step(rule, (), self._state((*earlier, last)))
                else:
                    following = self._state(_resolved([last], Unifier()))
                    steps[rule.relation] = _Step(rule, self._finished(self._state(tuple(earlier))), following)
                if self._grammar.first_link_only:
                    break
        return tuple(steps.values())

    def _new_next(self, entry: Reading) -> tuple[Reading, list[Rule]]:
        """The entry with variables of its own, and the rules that it may head."""
        rules = [rule for rule in self._rules if any(may_fit(shape, entry) for shape in rule.head or ())]
        return entry._replace(features=scoped(entry.features, "next")), rules

    def _new_finished(self, state: _State) -> tuple[Reading, ...]:
        unifier = Unifier()
        fill_defaults(self._grammar, state.readings, unifier)
        return tuple(_resolved([reading], unifier)[0] for reading in state.readings)


def _resolved(readings: Sequence[Reading], unifier: Unifier) -> tuple[Reading, ...]:
    features = canonical(*(unifier.resolve(reading.features) for reading in readings))
    return tuple(Reading(one.category, own, one.form) for one, own in zip(readings, features, strict=True))
