"""Progress bars for long jobs."""

import sys
from collections.abc import Iterable
from typing import TypeVar

Item = TypeVar("Item")


def tracked(
    items: Iterable[Item], description: str, *, show: bool, total: int | None = None
) -> Iterable[Item]:
    """The items, with a bar on standard error if `show` is set and that is a terminal."""
    if not (show and sys.stderr.isatty()):
        return items
    from rich.console import Console
    from rich.progress import track

    return track(items, description, total=total, console=Console(stderr=True), transient=True)
