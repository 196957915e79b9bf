from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from korpar.grammar.features import Unifier, canonical, gulp, scoped, subsumes
from korpar.grammar.model import Grammar
from korpar.grammar.notation import read_features
from korpar.grammar.scanner import Cursor, Source

GRAMMAR = Grammar("test", features={"a": (), "b": (), "c": (), "case": ("nom", "acc", "gen")})


def features(text, scope):
    source = Source(Path("test"), f"({text})")
    return scoped(read_features(Cursor(source, list(source.lexemes())), GRAMMAR), scope)


def unified(*texts):
    structures = [features(text, str(number)) for number, text in enumerate(texts)]
    unifier = Unifier()
    if not unifier.unify(*((structures[0], other) for other in structures[1:])):
        return None
    return canonical(unifier.resolve(structures[0]))[0]


@pytest.mark.parametrize(
    ("left", "right", "result"),
    [
        ("a:x", "b:y", "a:x..b:y"),
        ("a:x", "a:y", None),
        ("a:X..b:X", "a:x", "a:x..b:x"),
        ("a:X..b:X", "a:x..b:y", None),
        ("a:b:x", "a:c:y", "a:(b:x..c:y)"),
        ("a:b:x..a:c:y", "a:(b:x)", "a:(b:x..c:y)"),
        ("a:X..b:X", "a:c:x..b:a:y", "a:(a:y..c:x)..b:(a:y..c:x)"),
        ("a:x", "a:b:x", None),
        ("case:nom|acc", "case:~nom", "case:acc"),
        ("case:nom|acc", "case:gen", None),
        ("case:X..a:X", "case:nom|acc..a:gen", None),
        ("a:F(Y, Z)..b:Y", "a:sees(_, cat)..b:dog", "a:sees(dog, cat)..b:dog"),
        ("a:f(x)", "a:f(x, y)", None),
        ("a:X..b:X", "a:Y..b:c:Y", None),
    ],
)
def test_unification(left, right, result):
    for found in (unified(left, right), unified(right, left)):
        assert (found and gulp(found)) == result


def test_failure_binds_nothing():
    unifier, left = Unifier(), features("a:X..b:x", "left")
    assert not unifier.unify((left, features("a:y..b:y..c:y", "right")))
    assert unifier.resolve(left) == left


def test_an_open_feature_unifies_but_is_not_subsumed():
    assert unified("a:x", "b:y")
    assert not subsumes(features("a:x", "pattern"), features("b:y", "word"))
    assert subsumes(features("case:~gen", "pattern"), features("case:nom..b:y", "word"))


values = st.recursive(
    st.sampled_from(["x", "X", "Y", "X", "_", "x|y"]),
    lambda inner: st.dictionaries(st.sampled_from("ab"), inner, min_size=1).map(
        lambda pairs: "(" + "..".join(f"{name}:{value}" for name, value in pairs.items()) + ")"
    ),
    max_leaves=4,
)
structures = st.tuples(values, values).map(lambda pair: "a:{}..b:{}".format(*pair))


@given(st.lists(structures, min_size=3, max_size=3))
def test_the_order_of_unification_does_not_matter(texts):
    assert unified(*texts) == unified(*reversed(texts)) == unified(*texts[1:], texts[0])
