"""Indented trees for people to read."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from korpar.formats import Place
from korpar.formats.terminal import heading, table, visible
from korpar.parse import Parse


def dumps(parse: Parse, place: Place, *, morphemes: bool = False) -> str:
    """The word tree of Hangul text; for tokens, or with `morphemes`, the dissertation's tree."""
    by_word = parse.morphemes[0].tag and not morphemes
    return visible(
        [*heading(parse, place), *(table(_word_rows(parse)) if by_word else _morpheme_lines(parse))]
    )


def _outline(heads: Sequence[int], *, last_first: bool) -> Iterator[tuple[int, tuple[bool, ...]]]:
    """Each node below its head, with whether each step down to it took the last branch."""
    dependents = defaultdict(list)
    for index, head in enumerate(heads, 1):
        dependents[head].append(index)
    pending: list[tuple[int, tuple[bool, ...]]] = [(root, ()) for root in dependents[0]]
    while pending:
        node, path = pending.pop()
        yield node, path
        below = dependents[node] if last_first else dependents[node][::-1]
        pending += [(child, (*path, child == below[0])) for child in below]


def _gulp(features: Mapping[str, Any]) -> str:
    return "..".join(
        f"{name}:({_gulp(value)})" if isinstance(value, dict) else f"{name}:{value}"
        for name, value in features.items()
    )


def _morpheme_lines(parse: Parse) -> Iterator[str]:
    for index, path in _outline(parse.heads, last_first=True):
        morpheme = parse.morphemes[index - 1]
        parts = filter(None, (morpheme.form, morpheme.category, _gulp(morpheme.features)))
        yield f"{'   ' * len(path)}{index} [{', '.join(parts)}]"


def _word_rows(parse: Parse) -> Iterator[tuple[str, ...]]:
    for index, path in _outline(parse.word_heads, last_first=False):
        word = parse.words[index - 1]
        trunk = "".join("   " if last else "│  " for last in path[:-1])
        branch = "" if not path else "└─ " if path[-1] else "├─ "
        analysis = " ".join(f"{morpheme.form}/{morpheme.tag}" for morpheme in word.morphemes)
        yield f"{trunk}{branch}{index} {word.form}", word.label, word.relation, analysis
