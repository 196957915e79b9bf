"""Local constraints as small automata, which read a head's dependents from right to left."""

from typing import NamedTuple

from korpar.csp.constraints import Arc, Fallback, Local, SiblingOrder, Valence

FIRST, SECOND = 1, 2
"""The marks of an arc: whether it is in a check's first set of arcs, and in its second."""


class Bounds(NamedTuple):
    """A valence: first arcs are counted, and second arcs set it off.

    Its value is twice the count so far, plus 1 once it applies.
    """

    least: int
    most: int | None
    conditional: bool

    def start(self) -> int:
        return int(not self.conditional)

    def advance(self, value: int, marks: int) -> int | None:
        used, applies = value // 2 + bool(marks & FIRST), value % 2 | bool(marks & SECOND)
        if applies and self.most is not None and used > self.most:
            return None
        return 2 * min(used, self.least if self.most is None else self.most + 1) + applies

    def accepts(self, value: int) -> bool:
        return value % 2 == 0 or value // 2 >= self.least


class Sequence(NamedTuple):
    """An order or a fallback. Its value turns 1 at a first arc, and bars second arcs while it is `barred`."""

    barred: int

    def start(self) -> int:
        return 0

    def advance(self, value: int, marks: int) -> int | None:
        return None if marks & SECOND and value == self.barred else value | marks & FIRST

    def accepts(self, value: int) -> bool:
        return True


Check = Bounds | Sequence


def check_for(constraint: Local) -> tuple[Check, dict[Arc, int]]:
    """The constraint's automaton, and the marks of the arcs that move it."""
    check: Check
    match constraint:
        case Valence(least=least, most=most, counted=first, when=when):
            check, second = Bounds(least, most, when is not None), when or frozenset()
        case SiblingOrder(first=first, second=second):
            check = Sequence(barred=1)
        case Fallback(anchors=first, fallbacks=second):
            check = Sequence(barred=0)
        case _:
            raise NotImplementedError(type(constraint))
    marks = dict.fromkeys(first, FIRST)
    for arc in second:
        marks[arc] = marks.get(arc, 0) | SECOND
    return check, marks
