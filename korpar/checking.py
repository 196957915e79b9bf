"""Grammar checking: the faults of a text, as a compiler would report them."""

from collections.abc import Iterator
from dataclasses import dataclass

from korpar.forest import Forest
from korpar.parser import Parser


@dataclass(frozen=True, kw_only=True)
class Fault:
    """Something that a sentence breaks."""

    sentence: str
    offset: int
    """Where the sentence starts in the text."""
    spans: tuple[tuple[int, int], ...]
    """Where each word that is involved starts and ends in the sentence."""
    rule: str
    message: str
    fix: str | None
    """What to write in place of the last of `spans`, where that is certain."""


def check(text: str, *, parser: Parser | None = None) -> list[Fault]:
    """The faults of each sentence of running text that the grammar rejects, in order."""
    return [fault for forest in (parser or Parser()).parse_text(text) for fault in faults_of(forest)]


def faults_of(forest: Forest) -> Iterator[Fault]:
    words = forest._entries.sentence.words
    for violation in forest.best.violations:
        yield Fault(
            sentence=forest.text,
            offset=forest.offset,
            spans=tuple((words[number - 1].start, words[number - 1].end) for number in violation.words),
            rule=violation.rule,
            message=violation.message,
            fix=violation.fix,
        )
