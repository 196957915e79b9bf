"""A sentence cut into words and morphemes, before any grammar has seen it."""

import re
import unicodedata
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from korpar.lazy import cached_property

WORD = re.compile(r"\S+")
_PUNCTUATION = '.,;:!?"«»“”\u200b\ufeff'


class Token(NamedTuple):
    """One morpheme. `start` and `end` index the sentence's text."""

    form: str
    start: int
    end: int
    tag: str = ""
    stem: str = ""
    """For a suffix that derives a predicate, the whole stem (공부하 for 하), which is looked up first."""
    plain: str = ""
    """For a ready-made token, its form without capitals or punctuation, which is looked up second."""
    after: str = ""
    """For a particle right after Hangul, the sound before it: `vowel`, `rieul` or `consonant`."""


class WrittenWord(NamedTuple):
    """One whitespace-separated word and its morphemes, of which there is at least one."""

    start: int
    end: int
    tokens: tuple[Token, ...]


@dataclass(frozen=True)
class Sentence:
    text: str
    words: tuple[WrittenWord, ...]
    offset: int = 0
    """Where `text` starts in a longer text."""

    @cached_property
    def tokens(self) -> tuple[Token, ...]:
        return tuple(token for word in self.words for token in word.tokens)

    @cached_property
    def word_of(self) -> tuple[int, ...]:
        """The word number of each morpheme number. Both count from 1, and 0 stays 0."""
        return (0, *[number for number, word in enumerate(self.words, 1) for _ in word.tokens])

    @cached_property
    def last_of(self) -> tuple[int, ...]:
        """The number of the last morpheme of each word number."""
        return (0, *accumulate([len(word.tokens) for word in self.words]))


def split_tokens(text: str) -> Sentence:
    """Read a text as ready-made morphemes with white space between them."""
    return Sentence(text, tuple(map(_one_token, WORD.finditer(text))))


def _one_token(match: re.Match[str]) -> WrittenWord:
    plain = unicodedata.normalize("NFC", match.group()).lower().strip(_PUNCTUATION)
    return WrittenWord(*match.span(), (Token(match.group(), *match.span(), plain=plain),))
