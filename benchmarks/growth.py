"""How time and memory grow with the number of sentences, and with their length."""

import multiprocessing
import re
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from functools import cache
from itertools import islice
from pathlib import Path

from benchmarks.setting import WARM_UP, Setting, label, label_all, one_core, seconds, table
from korpar import Forest, Parser

_COUNTS = (5000, 50_000)
_TURNS = 20


def tables(setting: Setting) -> str:
    with one_core():
        return f"{_by_size(setting)}\n\n{_by_length(setting)}"


@cache
def _forests(setting: Setting, count: int) -> Iterator[Forest]:
    """The one stream of this process, which each turn continues."""
    parser = Parser()
    label_all(parser, setting.sentences(0, WARM_UP))
    return parser.parse_many(setting.sentences(WARM_UP, count))


def _turn(setting: Setting, count: int) -> float:
    return seconds(label, islice(_forests(setting, count), count // _TURNS))


def _peak_megabytes() -> int:
    """Unlike getrusage, this does not count the process that started this one."""
    return int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]) // 1024


def _by_size(setting: Setting) -> str:
    """The sizes take turns, so that a change in the machine's speed reaches both."""
    spawn = multiprocessing.get_context("spawn")
    with ExitStack() as stack:
        pools = {count: stack.enter_context(ProcessPoolExecutor(1, spawn)) for count in _COUNTS}
        turns = [
            [pool.submit(_turn, setting, count).result() for count, pool in pools.items()]
            for _ in range(_TURNS)
        ]
        peaks = [pool.submit(_peak_megabytes).result() for pool in pools.values()]
    times = list(map(sum, zip(*turns, strict=True)))
    return table(
        "Sentences | Seconds | Ratio | Peak memory, MB | Ratio",
        [
            (f"{count:,}", f"{taken:.1f}", f"{taken / times[0]:.1f}", peak, f"{peak / peaks[0]:.2f}")
            for count, taken, peak in zip(_COUNTS, times, peaks, strict=True)
        ],
    )


def _by_length(setting: Setting) -> str:
    """Long sentences are made by running sentences together, without their full stops."""
    parser, rows = Parser(), []
    label_all(parser, setting.sentences(0, WARM_UP))
    words = (word.rstrip(".") or word for text in setting.sentences(WARM_UP, 5000) for word in text.split())
    for length in (15, 50, 150):
        best, count = ([[next(words) for _ in range(length)] for _ in range(30)] for _ in range(2))
        finding = sum(seconds(lambda own: parser.parse(own).best.word_labels, own) for own in best) / 30
        counting = sum(seconds(lambda own: parser.parse(own).count, own) for own in count) / 30
        rows.append((length, finding, counting))
    shortest, first_finding, first_counting = rows[0]
    return table(
        "Words | Best tree, ms | Ratio | Count, ms | Ratio | Ratio of cubes",
        [
            (
                length,
                f"{1000 * finding:.1f}",
                f"{finding / first_finding:.0f}",
                f"{1000 * counting:.1f}",
                f"{counting / first_counting:.0f}",
                length**3 // shortest**3,
            )
            for length, finding, counting in rows
        ],
    )
