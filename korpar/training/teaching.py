"""Teachers learn from the treebanks' trees."""

from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor
from torch.nn.functional import cross_entropy

from korpar.training.encoding import Numbers
from korpar.training.layers import optimise
from korpar.training.material import Material, repeated
from korpar.training.network import IMPOSSIBLE, Teacher, arc_marginals

_GENERAL_EPOCHS = 4
_OWN_EPOCHS = 18
_MOST_OWN_SENTENCES = 100_000


class _Course(NamedTuple):
    rate: float
    dropout: float
    whole_trees: bool
    """Whether trees compete, as opposed to each word's heads. It is slower, and more accurate."""


_GENERAL = _Course(2.5e-3, 0.25, whole_trees=False)
_OWN = _Course(2e-3, 0.33, whole_trees=True)


def learn_others(
    teacher: Teacher, material: Material, effort: float, random: np.random.Generator, progress: bool
) -> None:
    """Learn syntax from every treebank but the first."""
    if others := material.treebanks[1:]:
        sentences = repeated(np.concatenate(others), _GENERAL_EPOCHS * effort, random)
        _learn(teacher, material, material.encoded.batches(sentences, 800, random), _GENERAL, progress)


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
    _learn(teacher, material, material.encoded.batches(sentences, 600, random), _OWN, progress)


def _learn(
    teacher: Teacher, material: Material, batches: list[Numbers], course: _Course, progress: bool
) -> None:
    masks = material.label_masks

    def loss(sentences: Numbers) -> Tensor:
        places, lengths = material.encoded.places(sentences)
        source, heads = material.source[sentences], material.heads[places]
        output = teacher(material.encoded.rows_at(places), lengths, source, course.dropout)
        # One softmax over every treebank's labels would make them compete, and wreck the first's.
        labels = teacher.labels(output, heads).masked_fill(~masks[source, None], IMPOSSIBLE)
        remaining = lengths[:, None] - torch.arange(places.shape[1])
        arcs, wanted = output.arcs[remaining > 1], heads[remaining > 1]
        if course.whole_trees:  # This has the gradient of the tree's log probability.
            expected = (arc_marginals(output.arcs, lengths)[remaining > 1] * arcs).sum(1)
            arc_loss = (expected - arcs.gather(1, wanted[:, None])[:, 0]).mean()
        else:
            arc_loss = cross_entropy(arcs, wanted)
        return arc_loss + 0.5 * cross_entropy(labels[remaining > 0], material.labels[places][remaining > 0])

    factors = {"reader": 0.4, "classify": 4.0, "treebank": 4.0}
    groups = [
        {"params": part.parameters(), "lr": course.rate * factors.get(name, 1.0)}
        for name, part in teacher.named_children()
    ]
    optimise(groups, batches, loss, "Training a teacher", progress)
