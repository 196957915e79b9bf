"""Run a function on batches of work, with one parser for each worker, and give the results in order."""

import multiprocessing
import os
import pickle
import secrets
import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Protocol

from korpar.bulk.remote import Batch, Elsewhere, Result, install
from korpar.errors import InputError, KorparError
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

        return connect(scheduler, secrets.token_hex(8), pickle.dumps(parser))
    return _pool(parser, jobs) if jobs > 1 else nullcontext(Here(parser))


@contextmanager
def _pool(parser: Parser, jobs: int) -> Iterator[Workers]:
    context = multiprocessing.get_context("spawn")
    pool = ProcessPoolExecutor(jobs, context, initializer=_start, initargs=(pickle.dumps(parser),))
    try:
        yield Elsewhere(pool.submit, "", lambda: 2 * jobs)
    except BrokenExecutor:
        raise KorparError("a worker process died, perhaps for lack of memory; try fewer jobs") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _start(pickled: bytes) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The main process handles Ctrl-C.
    threading.Thread(target=_end_with_parent, daemon=True).start()
    install("", pickled)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
