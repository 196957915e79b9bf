"""The parsing network: teachers that sit on the pre-trained reader, and the small student that ships."""

import copy
from typing import NamedTuple

import torch
from torch import Tensor, nn

from korpar.ranking.neural.inference import DISTANCE_BINS, distance_bins
from korpar.ranking.neural.vocabulary import Vocabulary
from korpar.training.language_model import WIDTH, Reader
from korpar.training.layers import TwoWayLstm, WordInput, dropout

IMPOSSIBLE = -1e4


class Sizes(NamedTuple):
    inputs: int
    hidden: int
    layers: int
    arc: int
    label: int


_TEACHER = Sizes(WIDTH, 192, 1, 128, 96)
_STUDENT = Sizes(112, 112, 2, 96, 64)


class Output(NamedTuple):
    arcs: Tensor
    """A score for each sentence, dependent and head; IMPOSSIBLE unless the head is a later word."""
    as_dependent: Tensor
    as_head: Tensor


class Network(nn.Module):
    """BiLSTM layers, a biaffine arc score with a distance term, and a label classifier."""

    def __init__(self, sizes: Sizes, labels: int) -> None:
        super().__init__()
        self.sizes = inputs, hidden, layers, arc, label = sizes
        self.layers = nn.ModuleList(
            TwoWayLstm(2 * hidden if depth else inputs, hidden) for depth in range(layers)
        )
        self.roles = nn.Linear(2 * hidden, 2 * arc + 2 * label)
        self.bilinear = nn.Linear(arc, arc + DISTANCE_BINS)
        self.classify = nn.Linear(label, labels)
        nn.init.zeros_(self.bilinear.weight)

    def score(self, states: Tensor, lengths: Tensor, rate: float) -> Output:
        for layer in self.layers:
            states = dropout(states, rate, self.training)
            states = torch.cat(layer(states, states, lengths), 2)
        roles = self.roles(dropout(states, rate, self.training))
        arc_roles, as_dependent, as_head = roles.split([2 * self.sizes.arc, *[self.sizes.label] * 2], 2)
        dependent, head = dropout(arc_roles.relu(), rate / 2, self.training).chunk(2, 2)
        query, by_distance = self.bilinear(dependent).split([self.sizes.arc, DISTANCE_BINS], 2)

        size, width = states.shape[:2]
        bins = torch.from_numpy(distance_bins(width)).expand(size, width, width)
        arcs = (query @ head.transpose(1, 2)).float() + by_distance.float().gather(2, bins)
        steps = torch.arange(width)
        possible = (steps[:, None] < steps) & (steps < lengths[:, None, None])
        return Output(arcs.masked_fill(~possible, IMPOSSIBLE), as_dependent, as_head)

    def labels(self, output: Output, heads: Tensor) -> Tensor:
        """Label scores, given each word's head by its index. The root is given its own index."""
        as_head = output.as_head.gather(1, heads[..., None].expand_as(output.as_head))
        scores: Tensor = self.classify((output.as_dependent + as_head).relu())
        return scores.float()


class Teacher(Network):
    """Learns from all treebanks at once, and is told whose conventions each sentence follows."""

    def __init__(self, reader: Reader, treebanks: int, labels: int) -> None:
        super().__init__(_TEACHER, labels)
        self.reader = copy.deepcopy(reader)
        self.mix = nn.Linear(3 * WIDTH, WIDTH)
        self.treebank = nn.Embedding(treebanks, WIDTH)
        nn.init.normal_(self.treebank.weight, std=0.1)

    def forward(self, rows: Tensor, lengths: Tensor, treebank: Tensor, rate: float = 0.0) -> Output:
        sides = [nn.functional.layer_norm(side, (WIDTH,)) for side in self.reader(rows, lengths, rate / 2)]
        mixed = self.mix(dropout(torch.cat(sides, 2), rate, self.training))
        return self.score(mixed + self.treebank(treebank)[:, None], lengths, rate)


class Student(Network):
    """The small network that ships. It too is told whose conventions to follow."""

    def __init__(self, vocabulary: Vocabulary, conventions: int, labels: int) -> None:
        super().__init__(_STUDENT, labels)
        self.input = WordInput(vocabulary, _STUDENT.inputs)
        self.convention = nn.Embedding(conventions, _STUDENT.inputs)
        nn.init.normal_(self.convention.weight, std=0.3)

    def forward(self, rows: Tensor, lengths: Tensor, convention: Tensor, rate: float = 0.0) -> Output:
        words = self.input(rows, word_dropout=rate / 2) + self.convention(convention)[:, None]
        return self.score(words, lengths, rate)


def log_partition(arcs: Tensor, lengths: Tensor, *, best_only: bool = False) -> Tensor:
    """The log of the summed weights of all projective head-final trees; its gradient is the marginals."""
    size, width = arcs.shape[:2]
    # by_start[:, i, w] and by_end[:, j, w] both hold the span of w + 1 words, by its start or by its end.
    by_start = by_end = arcs.new_zeros(size, width, 1)
    whole = [by_start[:, 0, 0]]
    starts = torch.arange(width)[:, None]
    for span in range(1, width):
        dependents = starts[: width - span] + torch.arange(span)
        splits = by_start[:, :-1] + by_end[:, 1:] + arcs[:, dependents, starts[span:]]
        spans = splits.amax(2, keepdim=True) if best_only else splits.logsumexp(2, keepdim=True)
        by_start, by_end = torch.cat([by_start[:, :-1], spans], 2), torch.cat([spans, by_end[:, 1:]], 2)
        whole.append(spans[:, 0, 0])
    return torch.stack(whole, 1).gather(1, lengths[:, None] - 1)[:, 0]


def arc_marginals(arcs: Tensor, lengths: Tensor, *, best_only: bool = False) -> Tensor:
    """The probability of each arc; with `best_only`, 1 for the arcs of the best tree."""
    with torch.enable_grad():
        scores = arcs.detach().requires_grad_()
        total = log_partition(scores, lengths, best_only=best_only).sum() + 0 * scores.sum()
        return torch.autograd.grad(total, scores)[0]
