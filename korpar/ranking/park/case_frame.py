"""A case frame. It stands apart from its table so that naming it does not load NumPy."""

from dataclasses import dataclass

DUMMY_SUBJECT = "<someone>"


@dataclass(frozen=True, kw_only=True)
class CaseFrame:
    """One use of a verb: for each case marker, the nouns seen with it and how often, most frequent first."""

    verb: str
    count: int
    cases: dict[str, dict[str, int]]
