import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.conftest import cases
from tests.solvers.brute_force import is_tree


def check_tree(parser, text):
    parse = parser.parse(text).best
    assert [word.form for word in parse.words] == text.split()
    assert is_tree(parse.word_heads)
    assert is_tree(parse.heads)
    for word in parse.words:
        assert all(word.start <= part.start <= part.end <= word.end for part in word.morphemes)
    return parse


@pytest.mark.parametrize("case", cases("awkward-text"), ids=lambda case: case["kind"])
def test_awkward_text(korean, case):
    parse = check_tree(korean, case["text"])
    if "same_as" in case:
        assert parse.word_heads == korean.parse(case["same_as"]).best.word_heads


HARD_PIECES = "가 를 학교다 갔 ( ” , . 1 ㅋ a \u200b \u1100 \u1161 \u0301 \ud800 \0 😀"
pieces = st.sampled_from([*HARD_PIECES.split(" "), " ", " "])


@given(st.lists(pieces | st.characters(), min_size=1, max_size=12).map("".join).filter(str.strip))
def test_any_text_gets_a_tree(korean, text):
    check_tree(korean, text)


def test_offsets_index_decomposed_text(korean):
    text = unicodedata.normalize("NFD", "강아지를 쫓는다")
    written = [text[part.start : part.end] for part in korean.parse(text).best.morphemes]
    assert [unicodedata.normalize("NFC", part) for part in written] == ["강아지", "를", "쫓", "는다"]
