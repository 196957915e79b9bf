"""KLUE's dependency format: index, word, morphemes, tags, head and label, one row a word."""

from korpar.formats import Place
from korpar.parse import Morpheme, Parse

# Kiwi's additions to the Sejong tags that KLUE uses.
_SEJONG_TAGS = {
    **{"SSO": "SS", "SSC": "SS", "SB": "SN", "XSM": "XSA", "UN": "NA", "Z_CODA": "NA", "Z_SIOT": "NA"},
    **{
        "W_URL": "SL",
        "W_EMAIL": "SL",
        "W_HASHTAG": "SL",
        "W_MENTION": "SL",
        "W_SERIAL": "SN",
        "W_EMOJI": "SW",
    },
}


def dumps(parse: Parse, place: Place) -> str:
    name = f"{place.sentence}" if place.parse is None else f"{place.sentence}.{place.parse}"
    lines = [f"## {name}\t{' '.join(word.form for word in parse.words)}"]
    lines += [f"## not a parse: breaks {fault.rule}: {fault.message}" for fault in parse.violations]
    for word in parse.words:
        forms = " ".join(morpheme.form for morpheme in word.morphemes)
        tags = "+".join(map(_tag, word.morphemes))
        lines.append(f"{word.index}\t{word.form}\t{forms}\t{tags}\t{word.head}\t{word.label}")
    return "\n".join(lines) + "\n\n"


def _tag(morpheme: Morpheme) -> str:
    return _SEJONG_TAGS.get(morpheme.tag, morpheme.tag) or morpheme.category
