"""JSON Lines: one object for each parse."""

import json

from korpar.formats import Place
from korpar.parse import Parse


def dumps(parse: Parse, place: Place) -> str:
    words = [vars(word) | {"morphemes": [part.index for part in word.morphemes]} for word in parse.words]
    record = {
        "sentence": place.sentence,
        "parse": place.parse or 1,
        "text": parse.text,
        "score": round(parse.score, 6),
        "word_heads": parse.word_heads,
        "word_labels": parse.word_labels,
        "heads": parse.heads,
        "words": words,
        "morphemes": [vars(morpheme) for morpheme in parse.morphemes],
        "violations": [vars(violation) for violation in parse.violations],
    }
    return json.dumps(record, ensure_ascii=False) + "\n"
