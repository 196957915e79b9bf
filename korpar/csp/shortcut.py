"""The best parse without the whole problem, for a projective, head-final grammar with `links first`.

Mostly, each word's best licensed head already makes a parse, and nothing can beat that. Otherwise the best
parse is among the arcs that lose little against those. `tests/csp/test_shortcut.py` holds this to the chart.
"""

from collections.abc import Sequence

from korpar.csp.compiler import ORDERS, Compiler
from korpar.csp.constraints import Arc, Solution
from korpar.csp.links import Links, Role
from korpar.csp.lookup import Entries
from korpar.grammar.model import Principle, Takes

Weights = Sequence[Sequence[float]]
"""By dependent and then head, as words counted from 0."""
Choice = tuple[int, Links]
"""A head word, and the links to it by the offset where they land."""

_ATTACHED = 2
_SLOTS = {Role.COUNTED: 0, Role.BESIDE: 1, Role.ATTACHED: _ATTACHED}


def favourites(compiler: Compiler, entries: Entries, weights: Weights) -> list[Choice] | None:
    """The best licensed head of each word but the last. None if a word has none, or several analyses."""
    if max(map(len, entries.words)) > 1:
        return None
    words, links = [kinds[0] for kinds in entries.words], compiler.linker.links
    last, chosen = len(words) - 1, []
    for index in range(last):
        row, kind = weights[index], words[index].kinds[-1]
        head = row.index(max(row[index + 1 :]), index + 1)
        found = links(kind, words[head].landings, ORDERS[1 if head == index + 1 else 2, head == last])
        if not found:
            for head in sorted(range(index + 1, last + 1), key=row.__getitem__, reverse=True):
                if found := links(kind, words[head].landings, ORDERS[min(head - index, 2), head == last]):
                    break
            else:
                return None
        chosen.append((head, found))
    return chosen


def as_solution(compiler: Compiler, entries: Entries, chosen: list[Choice]) -> Solution | None:
    """The parse with these heads; None if there is none, or if it takes the whole problem to tell."""
    words, last_of = [kinds[0] for kinds in entries.words], entries.sentence.last_of
    link = compiler.linker.root_link(words[-1].kinds[-1])
    arcs: list[Arc] = []
    tallies: dict[tuple[int, Principle], list[int]] = {}
    taken = [0] * len(words)
    open_heads: list[int] = []
    head = 0
    for index in range(len(words) - 1, -1, -1):
        if index < len(chosen):
            word, options = chosen[index]
            while open_heads and open_heads[-1] < word:
                open_heads.pop()
            if open_heads[-1] != word:
                return None
            offset, link = options[0]
            if offset < taken[word]:
                offset, link = taken[word], dict(options).get(taken[word])
            taken[word] = offset
            head = last_of[word] + 1 + offset
        open_heads.append(index)
        dependent = last_of[index + 1]
        for own in (link, *words[index].inner_links[::-1]):
            if own is None or own.equation:
                return None
            rule = own.rule
            arcs.append(tuple.__new__(Arc, (dependent, 0, head, 0, rule.relation, rule.name)))
            for principle, role in own.roles:
                if (slot := _SLOTS.get(role)) is None:
                    return None
                tallies.setdefault((dependent if slot == _ATTACHED else head, principle), [0, 0, 0])[
                    slot
                ] += 1
            dependent, head = dependent - 1, dependent
    if all(_holds(principle, *tally) for (_, principle), tally in tallies.items()):
        return tuple(reversed(arcs))
    return None


def _holds(principle: Principle, counted: int, beside: int, attached: int) -> bool:
    if not isinstance(principle, Takes):
        return False
    applies = beside if principle.beside else attached or not principle.attached
    return not applies or (
        counted >= principle.least and (principle.most is None or counted <= principle.most)
    )


def within(margin: float, weights: Weights, chosen: list[Choice]) -> list[list[int]]:
    """For each word, the heads that lose at most `margin` against its favourite."""
    near = []
    for index, (favourite, _) in enumerate(chosen):
        row = weights[index]
        least = row[favourite] - margin
        near.append([head for head in range(index + 1, len(weights)) if row[head] >= least])
    return [*near, []]
