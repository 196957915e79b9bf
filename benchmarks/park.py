"""Tables 1 and 2 of Park et al. (2013), on klue-dev."""

from pathlib import Path
from tempfile import TemporaryDirectory

import korpar
from benchmarks.setting import Setting, table
from korpar.ranking.modelfile import write_model
from korpar.training.extraction import extract
from korpar.training.park import Lexical, clustered, estimate, noun_vectors

_TABLE_1 = {"NONE": 71.735, "PUNC": 73.714, "MERG": 76.993, "CONT": 81.515, "FUNC": 82.702}
_TABLE_2 = {"parses": ("CF-parsed + NoN", 86.037), "patterns": ("CF-pos + NoN", 86.433)}
_ANY_TREE = """input hangul
links first
category any-morpheme
rule top: any -> root
rule next: any -> any, inside
rule link: any -> any, precedes
"""


def tables(setting: Setting) -> str:
    job = setting.job
    examples = [example for treebank in job.read_treebanks() for example in treebank]
    corpus = job.read_corpus()
    similarity = noun_vectors(corpus, job.seed)
    with TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "any.rules").write_text(_ANY_TREE)
        (folder / "any.gulp").write_text("unknown(any-morpheme).")

        def row(title: str, theirs: float, level: str, lexical: Lexical) -> tuple[object, ...]:
            write_model(folder / "model", estimate(examples, level, lexical, {}))
            parsers = (korpar.Parser(grammar=own, scorer=folder / "model") for own in (folder, "korean"))
            scores = (korpar.evaluate(setting.treebank("klue-dev"), parser=parser).uas for parser in parsers)
            return title, theirs, *(f"{100 * score:.2f}" for score in scores)

        rows = [
            row(level.replace("NONE", "Baseline"), uas, level, Lexical({}, {}))
            for level, uas in _TABLE_1.items()
        ]
        for source, (title, uas) in _TABLE_2.items():
            rows.append(row(title, uas, "FUNC", clustered(extract(job, corpus, source), similarity, True)))
    return table("System | The paper, on Sejong | Any projective tree | Inside `korean`", rows)
