"""The cost of parsing and of starting beside Kiwi's, and the gain from a second core."""

import compileall
import subprocess
import sys
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory

from kiwipiepy import Kiwi

import korpar
from benchmarks.setting import WARM_UP, Setting, label, label_all, one_core, seconds, table
from korpar import Parser

_KORPAR = str(Path(sys.executable).with_name("korpar"))
_TURN = 250


def throughput(setting: Setting) -> str:
    with one_core():
        kiwi, parser = Kiwi(), Parser()

        def tokenise(texts: list[str]) -> None:
            for text in texts:
                kiwi.tokenize(text)

        warm_up, texts = list(setting.sentences(0, WARM_UP)), list(setting.sentences(WARM_UP, 5000))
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
