"""Run a function on batches of work, with one parser for each worker, and give the results in order."""

import os
import pickle
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from typing import Protocol

from korpar.bulk.remote import Batch, Result
from korpar.errors import InputError
from korpar.parser import Parser


class Workers(Protocol):
    def map(
        self, function: Callable[[Parser, Batch], Result], batches: Iterable[Batch]
    ) -> Iterator[Result]: ...


class Here:
    def __init__(self, parser: Parser) -> None:
        self._parser = parser

    def map(self, function: Callable[[Parser, Batch], Result], batches: Iterable[Batch]) -> Iterator[Result]:
        return (function(self._parser, batch) for batch in batches)


def workers(parser: Parser, jobs: int = 1, scheduler: str | None = None) -> AbstractContextManager[Workers]:
    if not isinstance(jobs, int) or jobs < 1:
        raise InputError(f"jobs is a number of processes, 1 or more, not {jobs!r}")
    if scheduler is not None and jobs > 1:
        raise InputError("give either jobs or a scheduler, not both")
    if scheduler is not None:
        from korpar.bulk.cluster import connect

        return connect(scheduler, os.urandom(8).hex(), pickle.dumps(parser))
    if jobs > 1:
        from korpar.bulk.pool import pooled

        return pooled(jobs, pickle.dumps(parser))
    return nullcontext(Here(parser))
