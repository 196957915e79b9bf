"""Hand batches to workers in other processes, each of which holds one parser."""

import pickle
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeVar

from korpar.errors import KorparError
from korpar.parser import Parser

Batch = TypeVar("Batch")
Result = TypeVar("Result")

PARSERS: dict[str, Parser] = {}
"""In a worker, the parser of each job that is running."""


class _Sealed:
    """Dask searches lists and tuples among the arguments for tasks, and leaves other objects alone."""

    def __init__(self, batch: Any) -> None:
        self.batch = batch


class Elsewhere:
    """Only `ahead` batches are handed out at a time, so memory does not grow with the input."""

    def __init__(self, submit: Callable[..., Any], key: str, ahead: Callable[[], int]) -> None:
        self._submit, self._key, self._ahead = submit, key, ahead

    def map(self, function: Callable[[Parser, Batch], Result], batches: Iterable[Batch]) -> Iterator[Result]:
        pending: deque[Any] = deque()
        remaining = iter(batches)
        while True:
            try:
                batch = next(remaining)
            except StopIteration:
                break
            except KorparError:
                yield from (future.result() for future in pending)  # What was read before it is not lost.
                raise
            pending.append(self._submit(_call, self._key, function, _Sealed(batch)))
            while pending and (len(pending) > self._ahead() or pending[0].done()):
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()


def _call(key: str, function: Callable[[Parser, Batch], Result], sealed: _Sealed) -> Result:
    return function(PARSERS[key], sealed.batch)


def install(key: str, pickled: bytes) -> None:
    """Workers get the parser from the process that started the job, so the pickle is our own."""
    PARSERS[key] = pickle.loads(pickled)
