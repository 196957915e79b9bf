import pytest

import korpar
from tests.conftest import suite_sentences


@pytest.fixture(scope="package")
def data(tmp_path_factory, korean):
    """A small treebank, labelled by the shipped model, and its text as a corpus."""
    folder, texts = tmp_path_factory.mktemp("data"), suite_sentences()
    trees = "".join(korpar.dumps(forest.best, "klue") for forest in korean.parse_many(texts))
    (folder / "trees.tsv").write_text(trees, encoding="utf-8")
    (folder / "corpus.txt").write_text("\n".join(texts * 3), encoding="utf-8")
    return {"treebanks": folder / "trees.tsv", "corpus": folder / "corpus.txt"}
