"""The projectivity experiment on the papers' examples, and the storage that packing saves.

python benchmarks/papers.py [klue-dev.tsv]
"""

import argparse
import json
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from statistics import median

from korpar import Forest, Parser, compare_projectivity
from korpar.solvers.base import Deadline
from korpar.solvers.chart_spans import COUNTING, Chart
from korpar.treebanks import read_treebank

CASES = Path(__file__).parent.parent / "tests" / "cases" / "paper-cases.jsonl"


def storage(forest: Forest) -> tuple[int, int]:
    """The constructions that the parses are built from: without packing, and with it.

    Both share structure. Without packing, each way to build a span is a construction of its own for
    every combination of its parts' own ways. With packing, it is one, whatever its parts hold.
    """
    chart = Chart(forest.problem, COUNTING, Deadline(None, "counting"))
    pending = [(dependent, 1) for _, dependent, _ in chart.whole.joins if 1 in dependent.values]
    seen = set(pending)
    plain = packed = 0
    while pending:
        spans, start = pending.pop()
        children = [(part, start) for part in spans.parts if start in part.values]
        if not spans.parts:
            joins = [join for join in spans.joins if start in join[1].values]
            plain += spans.values[start]
            packed += max(len(joins), 1)
            for arc, dependent, shorter in joins:
                children += [(dependent, start), (shorter, arc.dependent + 1)]
        pending += set(children) - seen
        seen.update(children)
    return plain, packed


def report_packing(name: str, forests: Iterable[Forest]) -> None:
    sizes = [storage(forest) for forest in forests if forest.count]
    plain, packed = map(sum, zip(*sizes, strict=True))
    typical = median(1 - small / large for large, small in sizes)
    print(f"| {name} | {len(sizes)} | {plain:,} | {packed:,} | {1 - packed / plain:.1%} | {typical:.1%} |")


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("treebanks", type=Path, nargs="*")
    treebanks = arguments.parse_args().treebanks
    sentences: dict[str, dict[str, None]] = defaultdict(dict)
    for case in map(json.loads, CASES.read_text(encoding="utf-8").splitlines()):
        sentences[case["grammar"]][" ".join(case["tokens"])] = None

    for grammar, texts in sentences.items():
        print(f"{grammar}\n{compare_projectivity(list(texts), grammar=grammar, time_limit=60)}\n")
    print("| Sentences | Parsed | Without packing | With packing | Saved in all | Saved, median |")
    print("|---|--:|--:|--:|--:|--:|")
    for grammar in ("kwon1991", "kwon2006"):
        report_packing(f"{grammar} examples", Parser(grammar=grammar).parse_many(sentences[grammar]))
    for path in treebanks:
        report_packing(path.stem, Parser().parse_many(tree.text for tree in read_treebank(path)))


if __name__ == "__main__":
    main()
