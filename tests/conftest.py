import json
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from korpar import Parser
from korpar.solvers import SOLVERS

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

ROOT = Path(__file__).parent.parent
TREEBANKS = ROOT.parent / "shared" / "data" / "treebanks"

needs_treebanks = pytest.mark.skipif(
    not TREEBANKS.is_dir(), reason="needs the treebanks in ../shared/data/treebanks"
)


def cases(name):
    lines = (ROOT / "tests" / "cases" / f"{name}.jsonl").read_text(encoding="utf-8").split("\n")
    return [json.loads(line) for line in lines if line]


def noun_chain(length):
    """kwon2006 tokens with Catalan(length - 1) parses: any noun may modify any later one."""
    return ["sagwa"] * length


@pytest.fixture(params=SOLVERS)
def solver(request):
    return request.param


@pytest.fixture(scope="session")
def korean():
    return Parser()


@pytest.fixture(scope="session")
def kwon2006():
    return Parser(grammar="kwon2006")


@pytest.fixture
def write_grammar(tmp_path):
    def write(rules, lexicon="", name="own"):
        folder = tmp_path / name
        folder.mkdir(exist_ok=True)
        (folder / "own.rules").write_text(rules, encoding="utf-8")
        (folder / "own.gulp").write_text(lexicon, encoding="utf-8")
        return folder

    return write
