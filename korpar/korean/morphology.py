"""Morphological analysis of Hangul text with Kiwi, which loads on first use."""

import threading
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from operator import attrgetter
from typing import Any

from korpar.korean.dictionary import UserWords
from korpar.korean.jamo import LAST_SOUND
from korpar.korean.normalise import Normalised, normalise
from korpar.korean.tags import DERIVING
from korpar.sentence import WORD, Sentence, Token, WrittenWord

_UNANALYSED_TAG = "UN"
# With less, Kiwi still prefers to cut a new name into morphemes that it knows.
_USER_WORD_BONUS = 8.0
_FIELDS = attrgetter("form", "tag", "start", "end")
_LOADING = threading.Lock()


def kiwi(user_words: UserWords = ()) -> Any:
    """The process's Kiwi for a user dictionary."""
    with _LOADING:
        return _load(user_words)


@lru_cache(3)
def _load(user_words: UserWords) -> Any:
    from kiwipiepy import Kiwi

    loaded = Kiwi(num_workers=1, load_multi_dict=False)  # Multi-word entries would span spaces.
    for word, tag in user_words:
        loaded.add_user_word(word, tag, _USER_WORD_BONUS)
    loaded.tokenize("")
    return loaded


def analyse(text: str, user_words: UserWords = ()) -> Sentence:
    """Cut a text into its whitespace-separated words, and each word into morphemes."""
    return next(analyse_all([text], user_words))


def analyse_all(texts: Sequence[str], user_words: UserWords) -> Iterator[Sentence]:
    """Kiwi sees all the texts before any is assembled, which keeps its tables in the processor's cache."""
    plain = list(map(normalise, texts))
    found = [kiwi(user_words).tokenize(one.text, compatible_jamo=True) for one in plain]
    return map(assemble, texts, plain, found)


def assemble(text: str, plain: Normalised, found: Sequence[Any]) -> Sentence:
    """The sentence that Kiwi's tokens of `plain` make of `text`."""
    tokens = _tokens(plain, found)
    token = next(tokens, None)
    spans = [match.span() for match in WORD.finditer(text)]
    words = []
    for (start, end), (following, _) in zip(spans, [*spans[1:], (len(text) + 1, 0)], strict=False):
        own: list[Token] = []
        while token and token.start < following:
            own.append(_stemmed(token, own[-1]) if token.tag in DERIVING and own else token)
            token = next(tokens, None)
        morphemes = tuple(own) or (Token(text[start:end], start, end, _UNANALYSED_TAG),)
        words.append(tuple.__new__(WrittenWord, (start, end, morphemes)))
    return Sentence(text, tuple(words))


def with_stems(tokens: Iterable[Token]) -> tuple[Token, ...]:
    """The morphemes of one word, with the whole stem noted on each suffix that derives a predicate."""
    word: list[Token] = []
    for token in tokens:
        word.append(_stemmed(token, word[-1]) if token.tag in DERIVING and word else token)
    return tuple(word)


def _stemmed(suffix: Token, base: Token) -> Token:
    return Token(suffix.form, suffix.start, suffix.end, suffix.tag, base.form + suffix.form)


def _tokens(plain: Normalised, found: Sequence[Any]) -> Iterator[Token]:
    """Kiwi's morphemes, with offsets into the original text and none of them across a space."""
    text, starts, ends = plain
    size, unmoved = len(text), isinstance(starts, range)
    for form, tag, start, end in map(_FIELDS, found):
        if "-" in tag:
            tag = tag.partition("-")[0]
        written = text[start:end]
        if not written:
            # An unwritten morpheme, such as the copula in 학교다, stays with the word that it ends or splits.
            position = starts[start] if start < size and text[start] != " " else ends[min(start, size) - 1]
            yield Token(form, position, position, tag)
        elif " " not in written:
            after = LAST_SOUND.get(text[start - 1], "") if tag[0] == "J" and start and written == form else ""
            if not unmoved or end > size:
                start, end = starts[start], ends[start + len(written) - 1]
            yield tuple.__new__(Token, (form, start, end, tag, "", "", after))  # Twice as fast as Token().
        else:
            for piece in WORD.finditer(text, start, end):
                yield Token(piece.group(), starts[piece.start()], ends[piece.end() - 1], tag)
