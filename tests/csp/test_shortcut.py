"""The fast path to the best parse gives what the whole problem gives."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from korpar.csp.compiler import Compiler
from korpar.csp.word_tree import WordTree
from korpar.ranking.scores import WordScores
from korpar.solvers import make_solver
from korpar.solving import Settings
from tests.conftest import suite_sentences
from tests.solvers.random_grammars import examples


def check(own, entries, generator):
    size = len(entries.words)
    scores = WordScores(
        entries.sentence, [[-4 * generator.random() for _ in range(size)] for _ in range(size)]
    )
    quick = own.quick_best(entries, scores)
    if isinstance(quick, WordTree):
        heads, quick = quick.heads, quick.arcs()
        assert heads == [
            entries.sentence.word_of[quick[last - 1].head] for last in entries.sentence.last_of[1:]
        ]
    if quick is not None:
        problem = own.problem(entries, ())
        chart = make_solver("chart", problem, scores.weight)
        assert all(constraint.satisfied(quick) for constraint in problem.constraints)
        assert all(arc in domain for arc, domain in zip(quick, problem.domains, strict=True))
        assert chart.score(quick) == pytest.approx(chart.score(chart.top(1)[0]))
    return quick is not None


@settings(max_examples=300)
@given(examples(head_final=True, compound_words=True), st.integers(0, 9))
def test_random_grammars(example, seed):
    compiler = Compiler(example.grammar())
    own = Settings(compiler, True, "auto", "tta", None, None, None, None)
    check(own, compiler.entries(example.sentence()), random.Random(seed))


def test_korean_with_random_weights(korean):
    generator, texts = random.Random(0), suite_sentences()
    texts += [" ".join(generator.sample(texts, 3)).replace(".", "") for _ in range(150)]
    taken = [check(korean._settings, forest._entries, generator) for forest in korean.parse_many(texts)]
    assert sum(taken) > len(taken) / 2


def test_best_is_the_first_of_top(korean):
    for forest in korean.parse_many(suite_sentences()):
        assert not forest.count or forest.best == forest.top(1)[0]
