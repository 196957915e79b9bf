"""Workers on this machine's cores."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import contextmanager

from korpar.bulk.remote import Elsewhere, install
from korpar.errors import KorparError


@contextmanager
def pooled(jobs: int, pickled: bytes) -> Iterator[Elsewhere]:
    context = multiprocessing.get_context("spawn")
    pool = ProcessPoolExecutor(jobs, context, initializer=_start, initargs=(pickled,))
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
