"""What the network sees of a word."""

import re
from collections.abc import Sequence

from korpar.korean.tags import CONTENT, PUNCTUATION
from korpar.sentence import Token

UNKNOWN = 0
CONTENT_SLOTS = 2
"""The first and the last content morpheme come first, and share one table."""
SLOTS = 13
ENDING_SLOT = 2

_DIGITS = re.compile(r"\d")


def content_key(token: Token) -> str:
    form = _DIGITS.sub("0", token.form) if token.tag == "SN" else token.form.lower()
    return f"{form}/{token.tag}"


def describe(tokens: Sequence[Token]) -> tuple[str, ...]:
    """A string for each slot. All but the content slots start with their slot's own letter."""
    letters = [index for index, token in enumerate(tokens) if token.tag not in PUNCTUATION]
    content = [index for index in letters if tokens[index].tag in CONTENT] or letters[:1] or [0]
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
        "s" + _DIGITS.sub("0", last.form[-1:]),
        "i" + _DIGITS.sub("0", first.form[:1]),
    )


class Vocabulary:
    """Numbers for the strings of `describe`. Row 0 of each table stands for any unknown string."""

    def __init__(self, content: Sequence[str], other: Sequence[str]) -> None:
        self.content, self.other = list(content), list(other)
        self._content_rows = {key: row for row, key in enumerate(content, 1)}
        self._other_rows = {key: row for row, key in enumerate(other, 1)}

    def encode(self, described: Sequence[str]) -> list[int]:
        rows = [self._content_rows.get(key, UNKNOWN) for key in described[:CONTENT_SLOTS]]
        return rows + [self._other_rows.get(key, UNKNOWN) for key in described[CONTENT_SLOTS:]]
