"""The commands that parse text: `parse`, `count` and `problem`."""

import sys
from collections.abc import Callable, Iterable
from functools import partial
from typing import Annotated, Any

import typer

from korpar import Forest, InputError, Parse, Parser
from korpar.cli import options
from korpar.cli.options import each_forest, report, sentences
from korpar.formats import Place, json, klue, trace, tree

_FORMATS: dict[str, Callable[[Parse, Place], str]] = {
    "tree": tree.dumps,
    "json": json.dumps,
    "klue": klue.dumps,
    "trace": trace.dumps,
}
_SETTINGS = ("grammar", "solver", "time_limit")


def _parser(context: typer.Context) -> Parser:
    """The parser that the command's options describe."""
    given: dict[str, Any] = context.params
    settings = {name: value for name, value in given.items() if name in _SETTINGS or name.startswith("max_")}
    crossing = given["non_projective"] or given["max_crossings"] or given["max_gap_degree"]
    return Parser(projective=not crossing, **settings)


def parse(
    context: typer.Context,
    text: options.Text = None,
    file: options.InputFile = None,
    lines: options.Lines = False,
    every: Annotated[bool, typer.Option("--all", help="Stream every parse.")] = False,
    k: Annotated[int | None, typer.Option("-n", metavar="K", help="Write the K best parses.")] = None,
    output_format: Annotated[
        str, typer.Option("--format", "-f", metavar="F", help=f"{', '.join(_FORMATS)}.")
    ] = "tree",
    morphemes: Annotated[
        bool, typer.Option("--morphemes", help="In the tree format, show morphemes and their features.")
    ] = False,
    grammar: options.GrammarName = "korean",
    solver: options.SolverName = "auto",
    non_projective: options.NonProjective = False,
    max_crossings: options.MaxCrossings = None,
    max_gap_degree: options.MaxGapDegree = None,
    max_distance: options.MaxDistance = None,
    time_limit: options.TimeLimit = 30,
    max_words: options.MaxWords = 300,
    max_characters: options.MaxCharacters = 5000,
) -> None:
    """Write the best parse of each sentence, the K best, or all of them."""
    if output_format not in _FORMATS:
        raise InputError(f"unknown format {output_format!r}; choose from {', '.join(_FORMATS)}")
    if every and k is not None:
        raise InputError("give either --all or -n K, not both")
    if k is not None and k < 1:
        raise InputError(f"-n takes a number of parses, 1 or more, not {k}")
    dumps = partial(tree.dumps, morphemes=morphemes) if output_format == "tree" else _FORMATS[output_format]

    def write(number: int, forest: Forest) -> None:
        if not every and k is None:
            sys.stdout.write(dumps(forest.best, Place(number)))
            return
        parses: Iterable[Parse] = forest if k is None else forest.top(k)
        rank = 0
        for rank, found in enumerate(parses, 1):
            sys.stdout.write(dumps(found, Place(number, rank)))
        if not rank:
            report(f"sentence {number} has no parse; without --all or -n you get its nearest tree", "note")

    parser = _parser(context)
    each_forest(parser, sentences(parser, text, file, lines), write)


def count(
    context: typer.Context,
    text: options.Text = None,
    file: options.InputFile = None,
    lines: options.Lines = False,
    grammar: options.GrammarName = "korean",
    solver: options.SolverName = "auto",
    non_projective: options.NonProjective = False,
    max_crossings: options.MaxCrossings = None,
    max_gap_degree: options.MaxGapDegree = None,
    max_distance: options.MaxDistance = None,
    time_limit: options.TimeLimit = 30,
    max_words: options.MaxWords = 300,
    max_characters: options.MaxCharacters = 5000,
) -> None:
    """Write the exact number of parses, one line for each sentence."""
    parser = _parser(context)
    each_forest(parser, sentences(parser, text, file, lines), lambda _, forest: print(forest.count), "?\n")


def problem(
    context: typer.Context,
    text: options.Text = None,
    file: options.InputFile = None,
    lines: options.Lines = False,
    grammar: options.GrammarName = "korean",
    non_projective: options.NonProjective = False,
    max_crossings: options.MaxCrossings = None,
    max_gap_degree: options.MaxGapDegree = None,
    max_distance: options.MaxDistance = None,
) -> None:
    """Write the constraint problem of each sentence: variables, domains and constraints."""
    parser = _parser(context)
    each_forest(parser, sentences(parser, text, file, lines), lambda _, forest: print(f"{forest.problem}\n"))
