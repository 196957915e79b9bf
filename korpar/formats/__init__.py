"""Ways to write a parse. Each format's module has `dumps(parse, place)`, which ends in a newline."""

from typing import NamedTuple


class Place(NamedTuple):
    """Where a parse stands in the output. Both numbers count from 1."""

    sentence: int = 1
    parse: int | None = None
    """None if only the best parse of each sentence is written."""
