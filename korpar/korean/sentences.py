"""Split running Korean text into sentences."""

from collections.abc import Iterator

from korpar.korean.morphology import kiwi
from korpar.korean.normalise import normalise

# Kiwi sees this much at a time: very long input has crashed it.
_WINDOW = 5000


def split_sentences(text: str) -> Iterator[str]:
    """The sentences of `text`, exactly as written. A sentence never ends inside a word."""
    start = 0
    while text[start : start + 1]:
        window = text[start : start + _WINDOW]
        starts = _later_starts(window)
        if start + _WINDOW >= len(text) or not starts:
            # Without a boundary in a whole window, the rest stays in one piece for the parser to refuse.
            starts.append(len(text) - start)
        for begin, end in zip([0, *starts], starts, strict=False):
            if sentence := text[start + begin : start + end].strip():
                yield sentence
        start += starts[-1]


def _later_starts(window: str) -> list[int]:
    plain = normalise(window)
    found = kiwi().split_into_sents(plain.text, return_sub_sents=False)[1:]
    return [plain.starts[sentence.start] for sentence in found if plain.text[sentence.start - 1] == " "]
