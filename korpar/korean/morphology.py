"""Morphological analysis of Hangul text with Kiwi, which loads on first use."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import Any

from korpar.korean.normalise import Normalised, normalise
from korpar.korean.tags import DERIVING
from korpar.sentence import WORD, Sentence, Token, WrittenWord

_UNANALYSED_TAG = "UN"


@cache
def kiwi() -> Any:
    """The process's one Kiwi. Its multi-word dictionary is off: those entries span spaces."""
    from kiwipiepy import Kiwi

    return Kiwi(num_workers=1, load_multi_dict=False)


def analyse(texts: Sequence[str]) -> list[Sentence]:
    """Cut each text into its whitespace-separated words, and each word into morphemes."""
    return [_analyse(text) for text in texts]


def _analyse(text: str) -> Sentence:
    spans = [match.span() for match in WORD.finditer(text)]
    starts = [start for start, _ in spans]
    tokens: list[list[Token]] = [[] for _ in spans]
    for token in _tokens(normalise(text)):
        tokens[max(bisect_right(starts, token.start) - 1, 0)].append(token)
    words = (
        WrittenWord(start, end, with_stems(own) or (Token(text[start:end], start, end, _UNANALYSED_TAG),))
        for (start, end), own in zip(spans, tokens, strict=True)
    )
    return Sentence(text, tuple(words))


def with_stems(tokens: Iterable[Token]) -> tuple[Token, ...]:
    """The morphemes of one word, with the whole stem noted on each suffix that derives a predicate."""
    word: list[Token] = []
    for token in tokens:
        word.append(
            token._replace(stem=word[-1].form + token.form) if token.tag in DERIVING and word else token
        )
    return tuple(word)


def _tokens(plain: Normalised) -> Iterator[Token]:
    """Kiwi's morphemes, with offsets into the original text and none of them across a space."""
    for found in kiwi().tokenize(plain.text, compatible_jamo=True):
        tag = found.tag.partition("-")[0]
        start, end = found.start, min(found.end, len(plain.text))
        if start >= end:
            # An unwritten morpheme, such as the copula in 학교다, stays with the word that it ends or splits.
            inside = start < len(plain.text) and plain.text[start] != " "
            position = plain.starts[start] if inside else plain.ends[min(start, end) - 1]
            yield Token(found.form, position, position, tag)
        elif " " not in plain.text[start:end]:
            yield Token(found.form, plain.starts[start], plain.ends[end - 1], tag)
        else:
            for piece in WORD.finditer(plain.text, start, end):
                yield Token(piece.group(), plain.starts[piece.start()], plain.ends[piece.end() - 1], tag)
