"""The commands that parse text: `parse`, `count` and `problem`."""

import sys
from collections.abc import Callable, Iterable
from functools import partial
from typing import Annotated

import typer

from korpar import Forest, InputError, Parse
from korpar.cli import options
from korpar.cli.options import each_forest, parser_for, report, sentences
from korpar.formats import Place, json, klue, trace, tree

_FORMATS = ("tree", "json", "klue", "trace")


def _writer(name: str, forest: Forest, morphemes: bool) -> Callable[[Parse, Place], str]:
    if name == "tree":
        return partial(tree.dumps, morphemes=morphemes)
    if name == "json":
        return partial(json.dumps, forest=forest)
    return klue.dumps if name == "klue" else trace.dumps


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
    scorer: options.ScorerName = "auto",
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

    def write(number: int, forest: Forest) -> None:
        dumps = _writer(output_format, forest, morphemes)
        if not every and k is None:
            sys.stdout.write(dumps(forest.best, Place(number)))
            return
        parses: Iterable[Parse] = forest if k is None else forest.top(k)
        rank = 0
        for rank, found in enumerate(parses, 1):
            sys.stdout.write(dumps(found, Place(number, rank)))
        if not rank:
            report(f"sentence {number} has no parse; without --all or -n you get its nearest tree", "note")

    parser = parser_for(context)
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
    parser = parser_for(context)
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
    parser = parser_for(context)
    each_forest(parser, sentences(parser, text, file, lines), lambda _, forest: print(f"{forest.problem}\n"))
