"""JSON Lines: one object for each parse."""

import json
from typing import Any

from korpar.forest import Forest, Marginals
from korpar.formats import Place
from korpar.parse import Morpheme, Parse, Word


def dumps(parse: Parse, place: Place, forest: Forest) -> str:
    by_word, by_morpheme = ({}, {}) if parse.violations else forest._confidences
    words = [
        _unit(word, by_word) | {"morphemes": [part.index for part in word.morphemes]} for word in parse.words
    ]
    record = {
        "sentence": place.sentence,
        "parse": place.parse or 1,
        "text": parse.text,
        "score": round(parse.score, 6),
        "word_heads": parse.word_heads,
        "word_labels": parse.word_labels,
        "heads": parse.heads,
        "words": words,
        "morphemes": [_unit(morpheme, by_morpheme) for morpheme in parse.morphemes],
        "violations": [vars(violation) for violation in parse.violations],
    }
    return json.dumps(record, ensure_ascii=False) + "\n"


def _unit(unit: Word | Morpheme, marginals: Marginals) -> dict[str, Any]:
    confidence = marginals.get((unit.index, unit.head))
    return vars(unit) | {"confidence": confidence and round(confidence, 6)}
