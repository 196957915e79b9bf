"""Compare the solvers on the same problems, and time counting against sentence length.

python benchmarks/solvers.py klue-dev.tsv
"""

import argparse
import time
from collections.abc import Callable, Iterable
from itertools import islice
from pathlib import Path
from statistics import median

from korpar import Parser
from korpar.csp.problem import Problem
from korpar.ranking.nearest import NearestScores
from korpar.solvers import SOLVERS, Solver, make_solver
from korpar.treebanks import read_treebank

TASKS: dict[str, Callable[[Solver], object]] = {
    "Count": lambda solver: solver.count(),
    "List all": lambda solver: list(solver.solutions()),
    "Best": lambda solver: solver.top(1),
}


def milliseconds(name: str, task: Callable[[Solver], object], problems: list[Problem]) -> float:
    start = time.perf_counter()
    for problem in problems:
        task(make_solver(name, problem, NearestScores(problem.sentence).weight))
    return (time.perf_counter() - start) * 1000 / len(problems)


def compare_solvers(parser: Parser, texts: Iterable[str]) -> None:
    forests = list(islice((forest for forest in parser.parse_many(texts) if 300 <= forest.count <= 5000), 40))
    problems = [forest.problem for forest in forests]
    for name in SOLVERS:
        counts = [
            make_solver(name, problem, NearestScores(problem.sentence).weight).count() for problem in problems
        ]
        if counts != [forest.count for forest in forests]:
            raise SystemExit(f"{name} disagrees with the chart")
    times = {name: [milliseconds(name, task, problems) for task in TASKS.values()] for name in SOLVERS}
    print(f"{len(forests)} sentences with a median of {median(counts):,.0f} parses.\n")
    print(f"| Solver | {' | '.join(f'{task}, ms (× chart)' for task in TASKS)} |\n|---|--:|--:|--:|")
    for name, row in times.items():
        cells = (f"{own:.1f} ({own / chart:.1f})" for own, chart in zip(row, times["chart"], strict=True))
        print(f"| {name} | {' | '.join(cells)} |")


def time_counting(parser: Parser, texts: list[str]) -> None:
    """Long sentences are made by running the treebank's sentences together, without their full stops."""
    words = [word.rstrip(".") or word for text in texts for word in text.split()]
    print("\n| Words | Parses | Analyse and compile, ms | Count, ms |\n|--:|--:|--:|--:|")
    for length in (10, 20, 40, 80):
        rows = []
        for start in range(0, min(30 * length, len(words) - length), length):
            before = time.perf_counter()
            forest = parser.parse(words[start : start + length])
            compiled = time.perf_counter()
            if forest.count:
                rows.append((forest.count, compiled - before, time.perf_counter() - compiled))
        count, compiling, counting = map(median, zip(*rows, strict=True))
        print(f"| {length} | {count:.0e} | {compiling * 1000:.1f} | {counting * 1000:.1f} |")


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("treebank", type=Path)
    texts = [tree.text for tree in read_treebank(arguments.parse_args().treebank)]
    parser = Parser()
    compare_solvers(parser, texts)
    time_counting(parser, texts)


if __name__ == "__main__":
    main()
