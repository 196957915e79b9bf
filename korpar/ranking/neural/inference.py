"""The trained network's forward pass. `korpar/training/network.py` defines the same network in PyTorch."""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from korpar.ranking.modelfile import Model
from korpar.ranking.neural.vocabulary import CONTENT_SLOTS, SLOTS, UNKNOWN, Vocabulary, describe
from korpar.ranking.scores import Allowed, Scores, WordScores
from korpar.sentence import Sentence, WrittenWord

Array = NDArray[Any]

_LONGEST_IN_BIN = np.array([1, 2, 3, 4, 5, 6, 8, 10, 13, 17, 24])
DISTANCE_BINS = len(_LONGEST_IN_BIN) + 1
UD_SUBJECT = "nsubj"
"""A convention with this label is taken to be that of Universal Dependencies."""
_BATCH_WORDS = 1000


@lru_cache(64)
def distance_bins(width: int) -> Array:
    """The bin of the distance from each dependent to each head."""
    steps = np.arange(width)
    return np.searchsorted(_LONGEST_IN_BIN, steps - steps[:, None])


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
    def __init__(self, sentence: Sentence, weights: Array, roles: Array, convention: _Convention) -> None:
        super().__init__(sentence, weights.tolist())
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
        lengths = np.array([len(sentence.words) for sentence in sentences])
        width = int(lengths.max())
        rows = np.zeros((len(sentences), width, SLOTS), np.intp)
        for own, sentence in zip(rows, sentences, strict=True):
            own[: len(sentence.words)] = [self._vocabulary.encode(describe(w.tokens)) for w in sentence.words]

        states = self._embed(rows) + convention.input
        for depth in range(self._depth):
            states = self._two_way_lstm(f"layers.{depth}", states, lengths)
        size = self._weights["bilinear.weight"].shape[1]
        dependent, head, label_roles = np.split(self._linear("roles", states), [size, 2 * size], axis=2)
        query, by_distance = np.split(self._linear("bilinear", np.maximum(dependent, 0)), [size], axis=2)
        steps = np.arange(width)
        arcs = (
            query @ np.maximum(head, 0).transpose(0, 2, 1)
            + by_distance[:, steps[:, None], distance_bins(width)]
        )
        arcs = np.where((steps[:, None] < steps) & (steps < lengths[:, None, None]), arcs, -1e4)
        arcs -= arcs.max(2, keepdims=True)
        arcs -= np.log(np.exp(arcs).sum(2, keepdims=True))
        for sentence, length, weights, roles in zip(sentences, lengths, arcs, label_roles, strict=True):
            yield NeuralScores(sentence, weights[:length, :length], roles[:length].copy(), convention)

    def _linear(self, name: str, states: Array) -> Array:
        flat: Array = states.reshape(-1, states.shape[-1]) @ self._weights[f"{name}.weight"].T
        return (flat + self._weights[f"{name}.bias"]).reshape(*states.shape[:-1], -1)

    def _embed(self, rows: Array) -> Array:
        content_rows = rows[..., :CONTENT_SLOTS]
        content = self._content[content_rows] * self._weights["input.scale"][content_rows, None]
        other = self._weights["input.other"][rows[..., CONTENT_SLOTS:]].sum(2)
        return self._linear("input.project", np.concatenate([content.reshape(*rows.shape[:2], -1), other], 2))

    def _two_way_lstm(self, name: str, states: Array, lengths: Array) -> Array:
        """Both directions step together; the backward one reads each sentence reversed, padding last."""
        size, width = states.shape[:2]
        steps = np.arange(width)
        flip = (
            np.arange(size)[:, None],
            np.where(steps < lengths[:, None], lengths[:, None] - 1 - steps, steps),
        )
        ahead, back = np.split(self._linear(name, states), 2, axis=2)
        inputs = np.stack([ahead, back[flip]])
        recurrent = self._weights[f"{name}.recurrent"]
        units = recurrent.shape[1]
        hidden = cell = np.zeros((2, size, units), np.float32)
        outputs = np.empty((2, size, width, units), np.float32)
        for step in steps:
            # The three gates' weights are stored halved, so one tanh serves: σ(x) = (1 + tanh(x/2)) / 2.
            squashed = np.tanh(inputs[:, :, step] + hidden @ recurrent)
            gates = 0.5 + 0.5 * squashed[..., : 3 * units]
            cell = gates[..., units : 2 * units] * cell + gates[..., :units] * squashed[..., 3 * units :]
            outputs[:, :, step] = hidden = gates[..., 2 * units :] * np.tanh(cell)
        return np.concatenate([outputs[0], outputs[1][flip]], 2)


def _batches(lengths: list[int]) -> Iterator[list[int]]:
    """The sentences' numbers, grouped by length so that little is padded."""
    batch: list[int] = []
    for index in sorted(range(len(lengths)), key=lengths.__getitem__):
        if batch and (len(batch) + 1) * lengths[index] > _BATCH_WORDS:
            yield batch
            batch = []
        batch.append(index)
    if batch:
        yield batch
