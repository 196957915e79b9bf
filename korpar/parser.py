"""Text in, forests out."""

import os
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, partial

from korpar.csp.compiler import Compiler
from korpar.errors import InputError, KorparError, LimitError, SolverError
from korpar.forest import Forest
from korpar.grammar.loader import built_in_grammars, load_grammar
from korpar.korean.dictionary import Dictionary, read_dictionary
from korpar.korean.morphology import analyse_all, kiwi
from korpar.korean.particles import Misspellings
from korpar.ranking import choose_scorer
from korpar.ranking.batch import ScoresFor, read_ahead
from korpar.ranking.scores import SCHEMES
from korpar.reading import read_passages
from korpar.reading.passage import Passage
from korpar.search import Search
from korpar.sentence import Sentence, split_tokens
from korpar.solvers import check_name
from korpar.solving import Settings
from korpar.textfile import Piece, pieces


@cache
def _built_in_compiler(name: str) -> Compiler:
    return Compiler(load_grammar(name))


class Parser:
    """A grammar and the settings to parse with it. Picklable.

    Args:
        grammar: The name of a built-in grammar, or the path of your own.
        projective: Whether crossing arcs are forbidden.
        solver: `auto`, `chart`, `cpsat`, `backtrack` or `incremental`.
        scorer: What ranks the parses: `auto`, `neural`, `park`, `nearest`, or the path of a model file.
        scheme: `tta` or `ud`: whose conventions rank the parses, and which trees `dumps` writes.
        dictionary: Your own names and terms: a file, a list of words, or a dict from words to tags.
        max_crossings: With `projective=False`, the most crossing arcs in a parse.
        max_gap_degree: With `projective=False`, the most gaps in any word's phrase.
        max_distance: The most words from a dependent to its head.
        time_limit: Seconds for each count, each `top` and each wait for a next parse, after which
            `LimitError` is raised. None sets no limit.
        max_words: The most words in a sentence; a longer one raises `LimitError`.
        max_characters: The most characters in a sentence.
    """

    def __init__(
        self,
        *,
        grammar: str | os.PathLike[str] = "korean",
        projective: bool = True,
        solver: str = "auto",
        scorer: str | os.PathLike[str] = "auto",
        scheme: str = "tta",
        dictionary: Dictionary | None = None,
        max_crossings: int | None = None,
        max_gap_degree: int | None = None,
        max_distance: int | None = None,
        time_limit: float | None = 30.0,
        max_words: int = 300,
        max_characters: int = 5000,
    ) -> None:
        check_name(solver)
        if solver == "chart" and not projective:
            raise SolverError(
                "the chart solver cannot allow crossing arcs; use auto, cpsat, backtrack or incremental"
            )
        if time_limit is not None and not (isinstance(time_limit, int | float) and time_limit > 0):
            raise InputError(f"the time limit is a number of seconds above 0, not {time_limit!r}")
        if not isinstance(grammar, str | os.PathLike):
            raise InputError(f"grammar is a name or a path, not {type(grammar).__name__}")
        if projective and (max_crossings or max_gap_degree):
            raise InputError(
                "max_crossings and max_gap_degree limit crossing arcs; they need projective=False"
            )
        if scheme not in SCHEMES:
            raise InputError(f"unknown scheme {scheme!r}; choose from {', '.join(SCHEMES)}")
        built_in = isinstance(grammar, str) and grammar in built_in_grammars()
        compiler = _built_in_compiler(str(grammar)) if built_in else Compiler(load_grammar(grammar))
        self._grammar = compiler.grammar
        if not self._grammar.hangul and (scheme != "tta" or dictionary is not None):
            wanted = "a dictionary" if scheme == "tta" else f"the scheme {scheme}"
            raise InputError(f"{wanted} needs a grammar with 'input hangul', and {grammar} reads tokens")
        self._settings = Settings(
            compiler,
            projective,
            solver,
            scheme,
            _optional("max_crossings", max_crossings, least=0),
            _optional("max_gap_degree", max_gap_degree, least=0),
            _optional("max_distance", max_distance, least=1),
            time_limit,
        )
        self._max_words = _whole("max_words", max_words, least=1)
        self._max_characters = _whole("max_characters", max_characters, least=1)
        self._user_words = () if dictionary is None else read_dictionary(dictionary)
        self._misspellings = Misspellings(self._grammar.misspellings())
        self._scorer = choose_scorer(scorer, hangul=self._grammar.hangul)

    def parse(self, sentence: str | Sequence[str]) -> Forest:
        """All the parses of one sentence, given as text or as a list of its words or tokens."""
        return next(self.parse_many([sentence]))

    def parse_many(self, sentences: Iterable[str | Sequence[str]]) -> Iterator[Forest]:
        """The forest of each sentence, lazily and in order. Sentences are read ahead and scored together.

        A sentence that is refused raises when its turn comes, and the iterator can go on after it.
        """
        if isinstance(sentences, str) or not isinstance(sentences, Iterable):
            raise InputError("parse_many() takes a list or iterator of sentences; use parse() for one")
        return map(self._forest, read_ahead(sentences, self._analyse, self._scorer))

    def parse_text(self, text: str) -> Iterator[Forest]:
        """Split running text into sentences, and parse them as `parse_many` does.

        A heading is a sentence of its own, and a hard-wrapped line is not. See `Forest.offset`.
        """
        if not isinstance(text, str):
            raise InputError(f"parse_text() takes a string, not {type(text).__name__}")
        return self._parse_passages(self._split(self._read(pieces([text]), "text")))

    def _read(self, lines: Iterable[Piece], kind: str) -> Iterator[Passage]:
        return read_passages(lines, kind, self._user_words if self._grammar.hangul else None)

    def _split(self, passages: Iterable[Passage]) -> Iterator[Passage]:
        for passage in passages:
            yield from [passage] if passage.is_sentence else passage.sentences(kiwi(self._user_words))

    def _parse_passages(self, passages: Iterable[Passage], *, eager: bool = False) -> Iterator[Forest]:
        def analysed(batch: list[Passage]) -> Iterator[Sentence | KorparError]:
            found = self._analyse([passage.text for passage in batch if not passage.fault])
            for passage in batch:
                one = InputError(passage.fault) if passage.fault else next(found)
                yield one if isinstance(one, KorparError) else Sentence(one.text, one.words, passage.offset)

        return map(self._forest, read_ahead(passages, analysed, self._scorer, eager=eager))

    def _parse_analysed(self, sentences: Iterable[Sentence]) -> Iterator[Forest]:
        return map(self._forest, read_ahead(sentences, iter, self._scorer))

    def _forest(self, item: tuple[Sentence, ScoresFor] | KorparError) -> Forest:
        if isinstance(item, KorparError):
            raise item
        return Forest(Search(self._settings, self._settings.compiler.entries(item[0]), item[1]))

    def _analyse(self, sentences: Sequence[str | Sequence[str]]) -> Iterator[Sentence | KorparError]:
        outcomes: list[str | KorparError] = []
        for sentence in sentences:
            try:
                outcomes.append(self._checked(sentence))
            except KorparError as error:
                outcomes.append(error)
        texts = [outcome for outcome in outcomes if isinstance(outcome, str)]
        analysed: Iterator[Sentence] = map(split_tokens, texts)
        if self._grammar.hangul and texts:
            reopen = partial(self._misspellings.reopen, kiwi=kiwi(self._user_words))
            analysed = map(reopen, analyse_all(texts, self._user_words))
        return (next(analysed) if isinstance(outcome, str) else outcome for outcome in outcomes)

    def _checked(self, sentence: str | Sequence[str]) -> str:
        text = _text_of(sentence)
        if len(text) > self._max_characters:
            raise _too_long(len(text), "characters", self._max_characters)
        words = len(text.split())
        if not words:
            raise InputError("the sentence is empty; give at least one word")
        if words > self._max_words:
            raise _too_long(words, "words", self._max_words)
        return text


def _whole(name: str, value: int, *, least: int) -> int:
    if not isinstance(value, int) or value < least:
        raise InputError(f"{name} is a whole number, {least} or more, not {value!r}")
    return value


def _optional(name: str, value: int | None, *, least: int) -> int | None:
    return None if value is None else _whole(name, value, least=least)


def _too_long(size: int, unit: str, limit: int) -> LimitError:
    return LimitError(
        f"the sentence has {size:,} {unit} and the limit is {limit:,}; split it, or raise max_{unit}"
    )


def _text_of(sentence: str | Sequence[str]) -> str:
    if isinstance(sentence, str):
        return sentence
    if not isinstance(sentence, Sequence) or isinstance(sentence, bytes | bytearray):
        raise InputError(f"a sentence is a string or a list of strings, not {type(sentence).__name__}")
    for position, token in enumerate(sentence, 1):
        if not isinstance(token, str) or token.split() != [token]:
            raise InputError(f"token {position} is {token!r}; each must be a string without white space")
    return " ".join(sentence)
