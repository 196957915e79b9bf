"""Everything that the networks learn from, as arrays."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import torch

from korpar.ranking.neural.inference import UD_SUBJECT
from korpar.ranking.neural.vocabulary import Vocabulary
from korpar.training.corpus import Corpus, spell
from korpar.training.encoding import Encoded, Numbers, encode
from korpar.training.gold import Example, is_learnable


@dataclass(frozen=True)
class Material:
    """The raw sentences and then each treebank's. `heads` and `labels` run parallel to `encoded.text`."""

    vocabulary: Vocabulary
    encoded: Encoded
    raw: Numbers
    treebanks: list[Numbers]
    """The sentences of each treebank whose trees can be learnt."""
    source: torch.Tensor
    """The number of each sentence's treebank."""
    heads: torch.Tensor
    """The index of each word's head in its sentence; for the root, its own."""
    labels: torch.Tensor
    label_names: list[list[str]]
    """Each treebank's labels. They are numbered through, one treebank after another."""

    @property
    def conventions(self) -> list[int]:
        """The treebanks whose conventions the model offers: the first, and the first with UD's labels."""
        return sorted({0, next((n for n, own in enumerate(self.label_names) if UD_SUBJECT in own), 0)})

    @property
    def label_masks(self) -> torch.Tensor:
        """For each treebank, which label numbers are its own."""
        owners = torch.tensor([number for number, own in enumerate(self.label_names) for _ in own])
        return owners == torch.arange(len(self.label_names))[:, None]


def gather(corpus: Corpus, treebanks: Sequence[Sequence[Example]]) -> Material:
    """Add the treebanks' sentences to `corpus`, and encode it all."""
    bounds, raw_words = [len(corpus)], len(corpus.text)
    heads: list[int] = []
    labels: list[int] = []
    names: list[list[str]] = []
    for treebank in treebanks:
        examples = [example for example in treebank if is_learnable(example.tree)]
        own = sorted({label for example in examples for label in example.tree.labels})
        numbers = {label: number for number, label in enumerate(own, sum(map(len, names)))}
        for tree, sentence in examples:
            corpus.add(spell(sentence))
            heads += [(head or word) - 1 for word, head in enumerate(tree.heads, 1)]
            labels += [numbers[label] for label in tree.labels]
        names.append(own)
        bounds.append(len(corpus))
    vocabulary, encoded = encode(corpus)
    return Material(
        vocabulary,
        encoded,
        raw=np.flatnonzero(encoded.lengths[: bounds[0]] > 1),
        treebanks=[np.arange(start, end) for start, end in pairwise(bounds)],
        source=torch.from_numpy(np.searchsorted(bounds[1:], np.arange(len(corpus)), side="right")),
        heads=torch.nn.functional.pad(torch.tensor(heads), (raw_words, 0)),
        labels=torch.nn.functional.pad(torch.tensor(labels), (raw_words, 0)),
        label_names=names,
    )


def repeated(sentences: Numbers, times: float, random: np.random.Generator) -> Numbers:
    """The sentences in random order, `times` times over; at least one, if there is one."""
    return np.resize(random.permutation(sentences), max(round(times * len(sentences)), bool(len(sentences))))
