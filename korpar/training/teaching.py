"""Teachers learn from the treebanks' trees."""

import numpy as np
import torch
from torch import Tensor
from torch.nn.functional import cross_entropy

from korpar.training.encoding import Numbers
from korpar.training.layers import optimise
from korpar.training.material import Material, repeated
from korpar.training.network import IMPOSSIBLE, Teacher

_GENERAL_EPOCHS = 4
_OWN_EPOCHS = 12
_MOST_OWN_SENTENCES = 100_000
_DROPOUT = 0.25


def learn_others(
    teacher: Teacher, material: Material, effort: float, random: np.random.Generator, progress: bool
) -> None:
    """Learn syntax from every treebank but the first."""
    if others := material.treebanks[1:]:
        sentences = repeated(np.concatenate(others), _GENERAL_EPOCHS * effort, random)
        _learn(teacher, material, material.encoded.batches(sentences, 800, random), 2.5e-3, progress)


def learn_first(
    teacher: Teacher, material: Material, effort: float, random: np.random.Generator, progress: bool
) -> None:
    """Learn the first treebank's conventions, with as many other sentences again to keep theirs."""
    first, *others = material.treebanks
    epochs = min(_OWN_EPOCHS, _MOST_OWN_SENTENCES / len(first)) * effort
    sentences = repeated(first, epochs, random)
    if others:
        rest = np.concatenate(others)
        sentences = np.concatenate([sentences, repeated(rest, len(sentences) / len(rest), random)])
    _learn(teacher, material, material.encoded.batches(sentences, 600, random), 1.2e-3, progress)


def _learn(teacher: Teacher, material: Material, batches: list[Numbers], rate: float, progress: bool) -> None:
    masks = material.label_masks

    def loss(sentences: Numbers) -> Tensor:
        places, lengths = material.encoded.places(sentences)
        source, heads = material.source[sentences], material.heads[places]
        output = teacher(material.encoded.rows_at(places), lengths, source, _DROPOUT)
        # One softmax over every treebank's labels would make them compete, and wreck the first's.
        labels = teacher.labels(output, heads).masked_fill(~masks[source, None], IMPOSSIBLE)
        remaining = lengths[:, None] - torch.arange(places.shape[1])
        return cross_entropy(output.arcs[remaining > 1], heads[remaining > 1]) + 0.5 * cross_entropy(
            labels[remaining > 0], material.labels[places][remaining > 0]
        )

    factors = {"reader": 0.4, "classify": 4.0, "treebank": 4.0}
    groups = [
        {"params": part.parameters(), "lr": rate * factors.get(name, 1.0)}
        for name, part in teacher.named_children()
    ]
    optimise(groups, batches, loss, "Training a teacher", progress)
