"""Look a sentence's words up in the grammar: the part of compiling that can fail."""

from dataclasses import dataclass
from functools import cache, lru_cache

from korpar.csp.links import Linker, WordKind
from korpar.errors import InputError, LimitError, suggestion
from korpar.grammar.features import Features
from korpar.grammar.model import SOUND, Grammar, Reading
from korpar.lazy import cached_property
from korpar.sentence import Sentence


@dataclass(frozen=True, eq=False)
class Entries:
    """A sentence with the analyses of each of its words."""

    sentence: Sentence
    words: list[tuple[WordKind, ...]]

    @cached_property
    def readings(self) -> tuple[tuple[Reading, ...], ...]:
        """The readings of each morpheme: one in each analysis of its word."""
        return tuple(
            own for kinds in self.words for own in zip(*(word.readings for word in kinds), strict=True)
        )


@dataclass(frozen=True, eq=False)
class _Choices:
    """A morpheme's readings, which are slow to hash, in a wrapper that is hashed by its identity."""

    readings: tuple[Reading, ...]


class _Unlisted(Exception):
    """The lexicon is closed, and lacks this form."""


class Lookup:
    def __init__(self, grammar: Grammar, linker: Linker) -> None:
        self._grammar = grammar
        self._linker = linker
        self._interned: dict[tuple[Reading, ...], _Choices] = {}
        self._listed = {form for form, _ in grammar.lexicon.entries if form} | grammar.named_forms
        self._closed = ("", "") not in grammar.lexicon.entries
        self._choices = lru_cache(1 << 15)(self._new_choices)
        self._unnamed = cache(lambda tag: self._new_choices("", tag, "", "", ""))
        self._word = lru_cache(1 << 16)(self._new_word)

    def entries(self, sentence: Sentence) -> Entries:
        choices, unnamed, listed, closed = self._choices, self._unnamed, self._listed, self._closed
        words = []
        try:
            for word in sentence.words:
                # Morphemes that the grammar does not name are all alike but for their tags.
                own = [
                    choices(form, tag, stem, plain, after)
                    if form in listed or stem in listed or not tag or closed
                    else unnamed(tag)
                    for form, _, _, tag, stem, plain, after in word.tokens
                ]
                words.append(self._word(*own))
        except LimitError as error:
            raise LimitError(f"word {len(words) + 1} is too ambiguous: {error}") from None
        except _Unlisted as error:
            form, plain = error.args
            nearest = suggestion(plain or form, {form for form, _ in self._grammar.lexicon.entries}, most=3)
            raise InputError(
                f"word {len(words) + 1}, {form!r}, is not in the lexicon of {self._grammar.name}{nearest}"
            ) from None
        return Entries(sentence, words)

    def _new_word(self, *morphemes: _Choices) -> tuple[WordKind, ...]:
        return self._linker.word_kinds(tuple(choices.readings for choices in morphemes))

    def _new_choices(self, form: str, tag: str, stem: str, plain: str, after: str) -> _Choices:
        readings = self._grammar.lexicon.readings(form, tag, stem, plain)
        if not readings:
            raise _Unlisted(form, plain)
        if name := next((own for own in (stem, form, plain) if own in self._grammar.named_forms), ""):
            readings = tuple(reading._replace(form=name) for reading in readings)
            if after in self._grammar.features.get(SOUND, ()):
                readings = tuple(_sounded(reading, after) for reading in readings)
        return self._interned.setdefault(readings, _Choices(readings))


def _sounded(reading: Reading, sound: str) -> Reading:
    pairs = dict(reading.features.pairs) | {SOUND: sound}
    return reading._replace(features=Features(tuple(sorted(pairs.items())), reading.features.rest))
