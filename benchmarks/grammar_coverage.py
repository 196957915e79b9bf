"""How well the `korean` grammar covers and constrains a treebank, starting from raw text.

python benchmarks/grammar_coverage.py klue-dev.tsv
"""

import argparse
import math
from pathlib import Path
from statistics import geometric_mean

from korpar import Parser
from korpar.treebanks import read_treebank


def all_trees(words: int) -> int:
    """The number of projective head-final trees: the Catalan number of the arcs."""
    return math.comb(2 * (words - 1), words - 1) // words


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("treebanks", type=Path, nargs="+")
    parser = Parser()
    print("| Treebank | Sentences | Gold tree in forest | Rejected | Parses | All trees | Ratio |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for path in arguments.parse_args().treebanks:
        trees = list(read_treebank(path))
        covered, counts, bounds = 0, [], []
        for tree, forest in zip(trees, parser.parse_many(tree.text for tree in trees), strict=True):
            covered += forest.where(word_heads=dict(enumerate(tree.heads, 1))).count > 0
            # A rejected sentence is left out of both means, so that rejecting never looks like constraining.
            if forest.count:
                counts.append(forest.count)
                bounds.append(all_trees(len(tree.words)))
        parses, unconstrained = geometric_mean(counts), geometric_mean(bounds)
        print(
            f"| {path.name.partition('.')[0]} | {len(trees):,} | {covered / len(trees):.1%} "
            f"| {len(trees) - len(counts)} | {parses:,.0f} | {unconstrained:,.0f} "
            f"| {unconstrained / parses:.1f} |"
        )


if __name__ == "__main__":
    main()
