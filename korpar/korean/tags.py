"""Groups of Kiwi's part-of-speech tags."""

NOUNS = frozenset({"NNG", "NNP", "NNB", "NP", "NR", "SN", "SL", "SH", "XR"})
VERBS = frozenset({"VV", "VA", "VCN"})
DERIVING = frozenset({"XSV", "XSA"})
PREDICATES = VERBS | DERIVING | {"VCP"}
PARTICLES = frozenset({"JKS", "JKC", "JKG", "JKO", "JKB", "JKV", "JKQ", "JX", "JC"})
MARKS = frozenset({"SF", "SP", "SS", "SSO", "SSC", "SE", "SO"})
PUNCTUATION = MARKS | {"SW", "SB", "W_EMOJI"}
CONTENT = NOUNS | VERBS | {"VX", "MM", "MAG", "MAJ", "IC", "UN", "W_URL", "W_EMAIL", "W_HASHTAG", "W_SERIAL"}


def is_particle(tag: str) -> bool:
    return tag.startswith("J")


def is_ending(tag: str) -> bool:
    return tag.startswith("E")
