"""The cost of parsing beside Kiwi's, and how it grows."""

import compileall
import multiprocessing
import re
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory

from kiwipiepy import Kiwi

import korpar
from benchmarks.setting import Setting, label, label_all, one_core, seconds, table
from korpar import Parser

_KORPAR = str(Path(sys.executable).with_name("korpar"))
_WARM_UP = 1000
_TURN = 250


def throughput(setting: Setting) -> str:
    with one_core():
        kiwi, parser = Kiwi(), Parser()

        def tokenise(texts: list[str]) -> None:
            for text in texts:
                kiwi.tokenize(text)

        warm_up, texts = list(setting.sentences(0, _WARM_UP)), list(setting.sentences(_WARM_UP, 5000))
        tokenise(warm_up)
        label_all(parser, warm_up)
        forests = parser.parse_many(texts)
        times = [
            (seconds(tokenise, texts[start : start + _TURN]), seconds(label, islice(forests, _TURN)))
            for start in range(0, len(texts), _TURN)
        ]
    words = sum(len(text.split()) for text in texts)
    floor, whole = map(sum, zip(*times, strict=True))
    rows = (("`Kiwi().tokenize`", floor), ("`parse_many`, best labelled tree", whole))
    return table(
        "Work | Words/s | Time, × Kiwi",
        [(name, f"{round(words / taken, -2):,.0f}", f"{taken / floor:.2f}") for name, taken in rows],
    )


def _time_and_memory(setting: Setting, count: int) -> tuple[float, int]:
    parser = Parser()
    label_all(parser, setting.sentences(0, _WARM_UP))
    taken = seconds(label_all, parser, setting.sentences(_WARM_UP, count))
    # Unlike getrusage, this does not count the process that started this one.
    return taken, int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]) // 1024


def growth(setting: Setting) -> str:
    spawn, counts = multiprocessing.get_context("spawn"), (5000, 50_000)
    with one_core(), ProcessPoolExecutor(1, spawn, max_tasks_per_child=1) as pool:
        runs = list(pool.map(_time_and_memory, [setting] * 2, counts))
    by_size = [
        (f"{count:,}", f"{taken:.1f}", f"{taken / runs[0][0]:.1f}", peak, f"{peak / runs[0][1]:.2f}")
        for count, (taken, peak) in zip(counts, runs, strict=True)
    ]
    return (
        table("Sentences | Seconds | Ratio | Peak memory, MB | Ratio", by_size) + "\n\n" + _by_length(setting)
    )


def _by_length(setting: Setting) -> str:
    """Long sentences are made by running sentences together, without their full stops."""
    parser, rows = Parser(), []
    label_all(parser, setting.sentences(0, _WARM_UP))
    words = (word.rstrip(".") or word for text in setting.sentences(_WARM_UP, 5000) for word in text.split())
    for length in (15, 50, 150):
        best, count = ([[next(words) for _ in range(length)] for _ in range(30)] for _ in range(2))
        finding = sum(seconds(lambda own: parser.parse(own).best.word_labels, own) for own in best) / 30
        counting = sum(seconds(lambda own: parser.parse(own).count, own) for own in count) / 30
        rows.append((length, finding, counting, length**3))
    return table(
        "Words | Best tree, ms | Ratio | Count, ms | Ratio | Ratio of cubes",
        [
            (
                n,
                f"{1000 * a:.1f}",
                f"{a / rows[0][1]:.0f}",
                f"{1000 * b:.1f}",
                f"{b / rows[0][2]:.0f}",
                cube // 15**3,
            )
            for n, a, b, cube in rows
        ],
    )


def _run(*command: str) -> float:
    return seconds(lambda: subprocess.run(command, stdout=subprocess.DEVNULL, check=True))


def start_up(setting: Setting) -> str:
    compileall.compile_dir(Path(korpar.__file__).parent, quiet=1)  # As installing it would.
    commands = {
        "Start Kiwi and analyse a word": (
            sys.executable,
            "-c",
            "import kiwipiepy as k; k.Kiwi().tokenize('비')",
        ),
        "`korpar --help`": (_KORPAR, "--help"),
        "A `kwon2006` parse": (_KORPAR, "parse", "-g", "kwon2006", "ge ga sagwa lul mek nun da"),
        "A Hangul parse": (_KORPAR, "parse", "존이 빌과 수잔을 보았다."),
    }
    with one_core():
        rounds = [[_run(*command) for command in commands.values()] for _ in range(5)]
    times = list(map(min, zip(*rounds, strict=True)))
    rows = [(name, f"{own:.2f}", f"{own / times[0]:.2f}") for name, own in zip(commands, times, strict=True)]
    return table("Process | Seconds | × Kiwi", rows)


def jobs(setting: Setting) -> str:
    with TemporaryDirectory() as folder:
        path = Path(folder, "text")
        path.write_text("\n".join(setting.sentences(0, 40_000)), encoding="utf-8")
        command = (_KORPAR, "parse", "--lines", "-i", str(path), "-f", "conllu")
        times = {1: 0.0, 2: 0.0}
        for n in (1, 2, 2, 1):  # A steady drift in the machine's speed cancels out.
            times[n] += _run(*command, "-o", f"{folder}/{n}", "--jobs", str(n)) / 2
        if Path(folder, "1").read_bytes() != Path(folder, "2").read_bytes():
            raise SystemExit("two jobs wrote other output than one")
    return table(
        "Jobs | Seconds | Speed-up", [(n, f"{t:.1f}", f"{times[1] / t:.2f}") for n, t in times.items()]
    )
