"""Options that several commands share, and the sentences that they select."""

import os
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Annotated

import typer

from korpar import Forest, InputError, KorparError, Parser
from korpar.ranking import SCORERS
from korpar.solvers import AUTO, SOLVERS
from korpar.textfile import read_lines, source_name

ERROR_STATUS = 2
_SETTINGS = ("grammar", "solver", "scorer", "time_limit")

Text = Annotated[
    str | None,
    typer.Argument(help="The text. Without it or -i, standard input is read.", show_default=False),
]
InputFile = Annotated[
    Path | None, typer.Option("--input", "-i", metavar="FILE", help="Read the text from this file.")
]
Lines = Annotated[
    bool, typer.Option("--lines", help="Take each non-blank line as one sentence, without splitting it.")
]
GrammarName = Annotated[
    str, typer.Option("--grammar", "-g", metavar="G", help="A built-in grammar, or the path of your own.")
]
SolverName = Annotated[str, typer.Option("--solver", metavar="S", help=f"{', '.join((AUTO, *SOLVERS))}.")]
ScorerName = Annotated[
    str, typer.Option("--scorer", metavar="S", help=f"{', '.join(SCORERS)}, or a model file.")
]
NonProjective = Annotated[bool, typer.Option("--non-projective", help="Allow crossing arcs.")]
MaxCrossings = Annotated[int | None, typer.Option(metavar="K", help="Allow at most K crossing arcs.")]
MaxGapDegree = Annotated[int | None, typer.Option(metavar="K", help="Allow at most K gaps in a phrase.")]
MaxDistance = Annotated[int | None, typer.Option(metavar="N", help="Keep heads within N words.")]
TimeLimit = Annotated[
    float, typer.Option(metavar="SECONDS", help="Give up a search after this long; 'inf' never does.")
]
MaxWords = Annotated[int, typer.Option(metavar="N", help="Refuse a sentence with more words.")]
MaxCharacters = Annotated[int, typer.Option(metavar="N", help="Refuse a sentence with more characters.")]


def report(message: str, kind: str = "error") -> None:
    print(f"korpar: {kind}: {message}", file=sys.stderr)


def parser_for(context: typer.Context) -> Parser:
    """The parser that the command's options describe."""
    given = context.params
    settings = {name: value for name, value in given.items() if name in _SETTINGS or name.startswith("max_")}
    crossing = given["non_projective"] or given["max_crossings"] or given["max_gap_degree"]
    return Parser(projective=not crossing, **settings)


def sentences(parser: Parser, text: str | None, file: Path | None, lines: bool) -> Iterator[tuple[str, str]]:
    """Each sentence of the input, after the place where it stands."""
    if text is not None and file is not None:
        raise InputError("give either TEXT or -i FILE, not both")
    if text is None:
        path = None if file == Path("-") else file
        numbered = ((f"{source_name(path)}:{number}: ", line) for number, line in read_lines(path))
    else:
        numbered = (("", line) for line in as_typed(text).splitlines())
    empty = True
    for place, line in numbered:
        if line.strip():
            empty = False
            for sentence in [line.strip()] if lines else parser._split(line):
                yield place, sentence
    if empty:
        raise InputError("the text is empty; give a sentence as TEXT, with -i FILE, or on standard input")


def as_typed(argument: str) -> str:
    """Undo the damage that a non-UTF-8 locale does to a UTF-8 argument."""
    try:
        return os.fsencode(argument).decode()
    except UnicodeError:
        return argument


def each_forest(
    parser: Parser, inputs: Iterator[tuple[str, str]], write: Callable[[int, Forest], None], gap: str = ""
) -> None:
    """Write every sentence's result. One that fails is reported and leaves `gap`, and the rest go on."""
    failed = False
    for number, (place, sentence) in enumerate(inputs, 1):
        try:
            write(number, parser.parse(sentence))
        except KorparError as error:
            failed = True
            report(f"{place}{error}")
            sys.stdout.write(gap if place else "")
        sys.stdout.flush()
    if failed:
        raise typer.Exit(ERROR_STATUS)
