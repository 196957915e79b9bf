"""What the network sees of a word."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from korpar.korean.tags import CONTENT, PUNCTUATION
from korpar.sentence import Token

UNKNOWN = 0
CONTENT_SLOTS = 2
"""The first and the last content morpheme come first, and share one table."""
SLOTS = 13
ENDING_SLOT = 2

_DIGITS = re.compile(r"\d")
_MOST_SHAPES = 50_000


def content_key(token: Token) -> str:
    form = _DIGITS.sub("0", token.form) if token.tag == "SN" else token.form.lower()
    return f"{form}/{token.tag}"


def _letters_and_content(tokens: Sequence[Token]) -> tuple[list[int], list[int]]:
    """Which of the morphemes are no punctuation, and which are content. There is always some content."""
    letters = [index for index, token in enumerate(tokens) if token.tag not in PUNCTUATION]
    return letters, [index for index in letters if tokens[index].tag in CONTENT] or letters[:1] or [0]


def describe(tokens: Sequence[Token]) -> tuple[str, ...]:
    """A string for each slot. All but the content slots start with their slot's own letter."""
    letters, content = _letters_and_content(tokens)
    first, last = tokens[content[0]], tokens[content[-1]]
    start, end = (letters[0], letters[-1] + 1) if letters else (0, 0)
    suffixes = [f"{token.form}/{token.tag}" for token in tokens[content[-1] + 1 : end]]
    last_two = ["", "", *suffixes][-2:]
    return (
        content_key(first),
        content_key(last),
        "e" + " ".join(suffixes),
        "f" + last_two[1],
        "g" + last_two[0],
        "h" + "".join(suffixes[:1]),
        "t" + " ".join([token.tag for token in tokens[start:end]][-5:]),
        "a" + first.tag,
        "z" + last.tag,
        "o" + "".join(token.form for token in tokens[:start])[:2],
        "c" + "".join(token.form for token in tokens[end:])[-3:],
        _character_key("s", last.form[-1:]),
        _character_key("i", first.form[:1]),
    )


@lru_cache(1 << 13)
def _character_key(slot: str, character: str) -> str:
    return slot + _DIGITS.sub("0", character)


class Vocabulary:
    """Numbers for the strings of `describe`. Row 0 of each table stands for any unknown string."""

    def __init__(self, content: Sequence[str], other: Sequence[str]) -> None:
        self.content, self.other = list(content), list(other)
        self._content_rows = {key: row for row, key in enumerate(content, 1)}
        self._other_rows = {key: row for row, key in enumerate(other, 1)}
        self._shapes: dict[str, tuple[int, ...]] = {}

    def encode(self, described: Sequence[str]) -> list[int]:
        rows = [self._content_rows.get(key, UNKNOWN) for key in described[:CONTENT_SLOTS]]
        return rows + [self._other_rows.get(key, UNKNOWN) for key in described[CONTENT_SLOTS:]]

    def rows(self, words: Iterable[Sequence[Token]]) -> NDArray[np.intp]:
        """`encode` of `describe` for each word. The slots that its content leaves alone are looked up."""
        if len(self._shapes) > _MOST_SHAPES:
            self._shapes = {}
        shapes, content, other = self._shapes, self._content_rows.get, self._other_rows.get
        rows: list[int] = []
        for tokens in words:
            key = " ".join([t.tag if t.tag in CONTENT else f"{t.form}/{t.tag}" for t in tokens])
            if (shape := shapes.get(key)) is None:
                places = _letters_and_content(tokens)[1]
                shape = shapes[key] = (
                    places[0],
                    places[-1],
                    *self.encode(describe(tokens))[CONTENT_SLOTS:-2],
                )
            first, last = tokens[shape[0]], tokens[shape[1]]
            row = content(content_key(first), UNKNOWN)
            rows += (
                row,
                row if last is first else content(content_key(last), UNKNOWN),
                *shape[2:],
                other(_character_key("s", last.form[-1:]), UNKNOWN),
                other(_character_key("i", first.form[:1]), UNKNOWN),
            )
        return np.fromiter(rows, np.intp, len(rows)).reshape(-1, SLOTS)
