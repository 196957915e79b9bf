"""The data and the settings that training either scorer starts from."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from korpar.training.corpus import Corpus, read_corpus
from korpar.training.gold import Example, read_examples


@dataclass(frozen=True)
class Job:
    treebank_files: list[Path]
    corpus_files: list[Path]
    seed: int
    work_dir: Path | None
    progress: bool

    def read_treebanks(self) -> list[list[Example]]:
        return [read_examples(path, self.progress) for path in self.treebank_files]

    def read_corpus(self) -> Corpus:
        return read_corpus(self.corpus_files, self.work_dir, self.progress)

    def about(self, **settings: object) -> dict[str, Any]:
        """A record of how a model was made, for its header."""
        files = {"treebanks": self.treebank_files, "corpus": self.corpus_files}
        return {key: [path.name for path in paths] for key, paths in files.items()} | {
            "seed": self.seed,
            **settings,
        }
