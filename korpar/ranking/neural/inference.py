"""The trained network's forward pass. `korpar/training/network.py` defines the same network in PyTorch.

The factors of each large product are rounded to a grid on which float32 adds without error. The order of
the additions then does not matter, so a sentence gets the very same scores in any batch.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache, reduce
from itertools import accumulate, groupby, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from korpar.ranking.modelfile import Model
from korpar.ranking.neural.vocabulary import CONTENT_SLOTS, UNKNOWN, Vocabulary, describe
from korpar.ranking.scores import Allowed, Scores, WordScores
from korpar.sentence import Sentence, WrittenWord

Array = NDArray[Any]

_LONGEST_IN_BIN = np.array([1, 2, 3, 4, 5, 6, 8, 10, 13, 17, 24])
DISTANCE_BINS = len(_LONGEST_IN_BIN) + 1
UD_SUBJECT = "nsubj"
"""A convention with this label is taken to be that of Universal Dependencies."""
_BATCH_WORDS = 1500
_STATE_STEPS, _WEIGHT_STEPS = 256, 512


@lru_cache(64)
def distance_bins(width: int) -> Array:
    """The bin of the distance from each dependent to each head."""
    steps = np.arange(width)
    return np.searchsorted(_LONGEST_IN_BIN, steps - steps[:, None])


def _on_grid(values: Array, steps: int = _STATE_STEPS) -> Array:
    """Round in place."""
    values *= steps
    np.rint(values, out=values)
    values *= 1 / steps
    return values


class _Convention:
    """One treebank's way to attach and label: a vector that is added to every word, and a classifier."""

    def __init__(self, labels: Sequence[str], weights: Mapping[str, Array], number: int) -> None:
        self.labels = list(labels)
        self.input, weight, self._bias = (
            weights[f"conventions.{number}.{part}"] for part in ("input", "weight", "bias")
        )
        self._weight = weight.T.copy()
        self._masks: dict[Allowed, Array] = {}
        if len(labels) != len(self._bias):
            raise ValueError("its labels do not match its weights")

    def choose(self, pairs: Array, allowed: Sequence[Allowed]) -> list[str]:
        masks = [self._masks[own] if own in self._masks else self._mask(own) for own in allowed]
        columns = (np.maximum(pairs, 0) @ self._weight + np.array(masks)).argmax(1).tolist()
        best = [self.labels[column] for column in columns]
        return [label if label in own else own[0] for label, own in zip(best, allowed, strict=True)]

    def _mask(self, allowed: Allowed) -> Array:
        mask = self._masks[allowed] = np.where(
            [label in allowed for label in self.labels], self._bias, -np.inf
        )
        return mask


class NeuralScores(WordScores):
    def __init__(self, sentence: Sentence, arcs: Array, roles: Array, convention: _Convention) -> None:
        super().__init__(sentence, arcs)
        self._roles = roles
        self._convention = convention

    def labels(self, heads: Sequence[int], allowed: Sequence[Allowed]) -> list[str]:
        size = self._roles.shape[1] // 2
        rows = [(head or word) - 1 for word, head in enumerate(heads, 1)]
        return self._convention.choose(self._roles[:, :size] + self._roles[rows, size:], allowed)


class NeuralScorer:
    """An arc's weight is the log probability of its head among the later words."""

    def __init__(self, model: Model) -> None:
        self._vocabulary = Vocabulary(model.header["content"], model.header["other"])
        self._content = model.arrays["input.content"]
        self._weights = {
            name: array.astype(np.float32) for name, array in model.arrays.items() if name != "input.content"
        }
        for name in self._weights:
            if name.endswith(("weight", "recurrent")) and not name.startswith("conventions"):
                _on_grid(self._weights[name], _WEIGHT_STEPS)
        conventions = [_Convention(own, self._weights, n) for n, own in enumerate(model.header["labels"])]
        universal = (convention for convention in conventions if UD_SUBJECT in convention.labels)
        self._conventions = {"tta": conventions[0], "ud": next(universal, conventions[0])}
        self._depth = model.header["layers"]
        sizes = [len(self._content), len(self._weights["input.scale"]), len(self._weights["input.other"])]
        if sizes != [len(self._vocabulary.content) + 1] * 2 + [len(self._vocabulary.other) + 1]:
            raise ValueError("its vocabulary does not match its weights")
        if not all(np.isfinite(array).all() for array in self._weights.values()):
            raise ValueError("some of its weights are not numbers")

    def knows(self, word: WrittenWord) -> bool:
        return UNKNOWN not in self._vocabulary.encode(describe(word.tokens))[:CONTENT_SLOTS]

    def score(self, sentences: Sequence[Sentence], scheme: str) -> list[Scores]:
        scores: dict[int, Scores] = {}
        for batch in _batches([len(sentence.words) for sentence in sentences]):
            scored = self._score([sentences[index] for index in batch], self._conventions[scheme])
            scores.update(zip(batch, scored, strict=True))
        return [scores[index] for index in range(len(sentences))]

    def _score(self, sentences: list[Sentence], convention: _Convention) -> Iterator[Scores]:
        """The sentences come longest first. Their words stand end to end in each array, with no padding."""
        lengths = [len(sentence.words) for sentence in sentences]
        rows = self._vocabulary.rows(word.tokens for sentence in sentences for word in sentence.words)
        states = _on_grid(self._embed(rows) + convention.input)
        schedule = _schedule(np.array(lengths))
        for depth in range(self._depth):
            states = self._two_way_lstm(f"layers.{depth}", states, *schedule)
        size = self._weights["bilinear.weight"].shape[1]
        roles = self._linear("roles", states)
        queries = self._linear("bilinear", _on_grid(np.maximum(roles[:, :size], 0)))
        heads, label_roles = np.maximum(roles[:, size : 2 * size], 0), roles[:, 2 * size :]
        start, remaining = 0, iter(sentences)
        for width, run in groupby(lengths):
            own = slice(start, start := start + width * len(list(run)))
            query, head, labelling = (
                a[own].reshape(-1, width, a.shape[1]) for a in (queries, heads, label_roles)
            )
            for arcs, own_roles in zip(_log_probabilities(query, head), labelling, strict=True):
                yield NeuralScores(next(remaining), arcs, own_roles.copy(), convention)

    def _linear(self, name: str, states: Array) -> Array:
        result: Array = states @ self._weights[f"{name}.weight"].T
        result += self._weights[f"{name}.bias"]
        return result

    def _embed(self, rows: Array) -> Array:
        content_rows = rows[:, :CONTENT_SLOTS]
        content = self._content[content_rows] * self._weights["input.scale"][content_rows, None]
        other = reduce(
            np.add, (self._weights["input.other"].take(slot, 0) for slot in rows.T[CONTENT_SLOTS:])
        )
        return self._linear("input.project", _on_grid(np.hstack([content.reshape(len(rows), -1), other])))

    def _two_way_lstm(self, name: str, states: Array, order: Array, ends: list[int]) -> Array:
        weight, bias, recurrent = (
            self._weights[f"{name}.{part}"] for part in ("weight", "bias", "recurrent")
        )
        units = recurrent.shape[1]
        # Both directions step together, and each gate has an array of its own.
        by_gate = recurrent.reshape(2, units, 4, units).transpose(2, 0, 1, 3)
        inputs = states[order] @ weight.reshape(2, 4, units, -1).transpose(1, 0, 3, 2)
        inputs += bias.reshape(2, 4, 1, units).transpose(1, 0, 2, 3)
        read = np.empty((2, len(states), units), np.float32)
        hidden = cell = np.zeros((2, ends[0], units), np.float32)
        for start, end in pairwise([0, *ends]):
            gates = hidden[:, : end - start] @ by_gate
            gates += inputs[:, :, start:end]
            # The three gates' weights are stored halved, so one tanh serves: σ(x) = (1 + tanh(x/2)) / 2.
            np.tanh(gates, out=gates)
            entering, forgetting, leaving = 0.5 + 0.5 * gates[:3]
            cell = forgetting * cell[:, : end - start] + entering * gates[3]
            read[:, start:end] = hidden = _on_grid(leaving * np.tanh(cell))
        outputs = np.empty((len(states), 2, units), np.float32)
        outputs[order, [[0], [1]]] = read
        return outputs.reshape(len(states), -1)


def _schedule(lengths: Array) -> tuple[Array, list[int]]:
    """The words in the order in which each direction reads them, and where each step ends in that order."""
    steps, sentences = np.nonzero(np.arange(lengths[0])[:, None] < lengths)
    ends = np.cumsum(lengths)[sentences]
    return np.stack([ends - lengths[sentences] + steps, ends - 1 - steps]), np.cumsum(
        np.bincount(steps)
    ).tolist()


def _log_probabilities(query: Array, head: Array) -> Array:
    """For sentences of one length, each word's distribution over the later words."""
    width, size = head.shape[1:]
    steps = np.arange(width)
    arcs = query[..., :size] @ head.transpose(0, 2, 1) + query[:, steps[:, None], size + distance_bins(width)]
    weights: Array = np.where(steps[:, None] < steps, arcs, -1e4)
    weights -= weights.max(2, keepdims=True)
    weights -= np.log(np.exp(weights).sum(2, keepdims=True))
    return weights


def _batches(lengths: list[int]) -> Iterator[list[int]]:
    """The sentences' numbers, longest first, in groups whose arrays fit the processor's cache."""
    order = sorted(range(len(lengths)), key=lengths.__getitem__, reverse=True)
    filled = dict(zip(order, accumulate(lengths[index] for index in order), strict=True))
    return (list(batch) for _, batch in groupby(order, key=lambda index: filled[index] // _BATCH_WORDS))
