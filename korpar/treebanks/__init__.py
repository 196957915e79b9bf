"""Read treebanks as trees over written words."""

import os
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from korpar.errors import InputError
from korpar.textfile import read_lines
from korpar.treebanks import conllu, klue
from korpar.treebanks.gold import GoldTree

__all__ = ["GoldTree", "is_treebank", "read_treebank"]

_BY_COLUMNS = {klue.COLUMNS: klue.load, conllu.COLUMNS: conllu.load}


def _first_row(path: Path) -> tuple[int, str] | None:
    rows = ((number, line) for number, line in read_lines(path) if line.strip() and line.lstrip()[0] != "#")
    return next(rows, None)


def is_treebank(path: Path) -> bool:
    """Whether the file starts like a treebank, as opposed to plain text."""
    row = _first_row(path)
    return row is not None and row[1].count("\t") >= 2 and row[1].lstrip()[0].isdigit()


def read_treebank(path: str | os.PathLike[str]) -> Iterator[GoldTree]:
    """The trees of a KLUE or CoNLL-U file. Its first row tells which it is."""
    path = Path(path)
    row = _first_row(path)
    if row is None:
        raise InputError(f"{path} holds no trees")
    columns = len(row[1].strip().split("\t"))
    if columns not in _BY_COLUMNS:
        raise InputError(
            f"{path}:{row[0]}: a treebank row has 6 tab-separated columns (KLUE) or 10 (CoNLL-U), "
            f"and this has {columns}"
        )
    for blank, block in groupby(read_lines(path), key=lambda numbered: not numbered[1].strip()):
        rows = [] if blank else [(n, line.strip()) for n, line in block if line.lstrip()[0] != "#"]
        if rows:
            yield _BY_COLUMNS[columns](path, rows)
