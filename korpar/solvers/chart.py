"""A packed forest for projective, head-final problems (Kwon and Yoon 1991).

A span [i, j] has head j. It is j alone, or a finished span [i, k] and a span [k+1, j] joined by the
arc k -> j. Spans with the same ends and the same state of their head are packed into one node.
"""

import heapq
from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import count, islice
from typing import Any, Generic, NamedTuple, TypeAlias, TypeVar

from korpar.csp.constraints import Arc, Solution
from korpar.csp.problem import Problem
from korpar.grammar.features import Features
from korpar.solvers.base import Deadline, Search, Solver, Weight
from korpar.solvers.chart_states import HeadStates, State

Number = TypeVar("Number", int, float)
Column: TypeAlias = dict[int, Number]
"""A value for each start of a span."""

# Ranking needs memory for each parse listed, so iteration gives it up after this many.
RANKED_PARSES = 1000


class Semiring(NamedTuple, Generic[Number]):
    one: Number
    extend: Callable[[Number, Arc], Number]
    add_product: Callable[[Column[Number], Column[Number], Number], None]
    """Add each value of the second column, times a factor, into the first."""


def _add_product(total: Column[Any], column: Column[Any], factor: Any) -> None:
    for start, value in column.items():
        total[start] = total.get(start, 0) + value * factor


def _keep_best(best: Column[float], column: Column[float], bonus: float) -> None:
    for start, value in column.items():
        value += bonus
        if start not in best or value > best[start]:
            best[start] = value


COUNTING = Semiring(1, lambda value, _: value, _add_product)


def viterbi(weight: Weight) -> Semiring[float]:
    return Semiring(0.0, lambda value, arc: value + weight(arc), _keep_best)


class Spans(Generic[Number]):
    """All the spans with one head in one state, or all the finished spans with one head and one exit."""

    __slots__ = ("head", "joins", "parts", "values")

    def __init__(self, head: int) -> None:
        self.head = head
        self.values: Column[Number] = {}
        self.joins: list[tuple[Arc, Spans[Number], Spans[Number]]] = []
        """The ways to build them: an arc, its dependent's finished spans, and the spans that it extends."""
        self.parts: list[Spans[Number]] = []
        """For finished spans, the states that they unite."""


def build_chart(problem: Problem, semiring: Semiring[Number], deadline: Deadline) -> Spans[Number]:
    """Fill the chart. The result's span that starts at 1, if it has one, packs every solution."""
    domains = problem.narrowed_domains
    size = len(domains)
    automaton = HeadStates(problem)
    one, extend, add_product = semiring
    # For each head, the arcs that reach it with their finished spans, from left to right.
    arriving: dict[int, list[tuple[Arc, Features | None, Spans[Number]]]] = defaultdict(list)
    furthest = [size + 1, *(max((arc.head for arc in domain), default=0) for domain in domains)]

    for head, domain in enumerate(domains, 1):
        deadline.check()
        by_state: dict[State, Spans[Number]] = {}
        for reading in dict.fromkeys(arc.reading for arc in domain):
            by_state[automaton.start(head, reading)] = alone = Spans(head)
            alone.values[head] = one
        for arc, features, dependent in reversed(arriving.pop(head, ())):
            after = arc.dependent + 1
            for state, spans in [item for item in by_state.items() if after in item[1].values]:
                if (target := automaton.attach(state, arc, features)) is not None:
                    longer = by_state.get(target) or by_state.setdefault(target, Spans(head))
                    longer.joins.append((arc, dependent, spans))
                    add_product(longer.values, dependent.values, extend(spans.values[after], arc))

        finished: dict[tuple[int, int], dict[Features | None, Spans[Number]]] = {}
        for arc in domain:
            if (key := automaton.exit_of(arc)) not in finished:
                finished[key] = defaultdict(lambda head=head: Spans(head))  # type: ignore[misc]
                for state, spans in by_state.items():
                    # A finished span is of use only if the morpheme before it can reach past it.
                    useful = {i: value for i, value in spans.values.items() if furthest[i - 1] > head}
                    if useful and automaton.may_leave(state, arc):
                        finished[key][state.features].parts.append(spans)
                        add_product(finished[key][state.features].values, useful, one)
            if arc.head or head == size:
                arriving[arc.head] += [(arc, features, spans) for features, spans in finished[key].items()]

    whole: Spans[Number] = Spans(size + 1)
    nothing: Spans[Number] = Spans(size + 1)
    nothing.values[size + 1] = one
    for arc, features, dependent in arriving[0]:
        if automaton.agrees(arc, features):
            whole.joins.append((arc, dependent, nothing))
            add_product(whole.values, dependent.values, extend(one, arc))
    return whole


class ChartSolver(Solver):
    """Counts and ranks in polynomial time, without enumerating."""

    @staticmethod
    def refusal(problem: Problem) -> str | None:
        if not problem.projective:
            return "it allows crossing arcs"
        return None if problem.head_final else "a head may precede its dependent"

    def _count(self, deadline: Deadline) -> int:
        return build_chart(self.problem, COUNTING, deadline).values.get(1, 0)

    def _search(self, deadline: Deadline) -> Search:
        return self._walk(RANKED_PARSES, deadline)

    def _top(self, k: int, deadline: Deadline) -> list[Solution]:
        return list(islice(self._walk(k, deadline), k))

    def _walk(self, ranked: int, deadline: Deadline) -> Search:
        """Every solution: the first `ranked` best first, and the rest depth first in constant memory.

        A solution is finished by taking the best way at every node. Each such choice leaves its
        runner-up on the frontier, with the score that it loses.
        """
        whole = build_chart(self.problem, viterbi(self.weight), deadline)
        if 1 not in whole.values:
            return
        known_ways: dict[_Node, list[_Way]] = {}
        ticket = count(1)
        frontier: list[tuple[float, int, _Agenda, int, Solution]] = [(0.0, 0, ((whole, 1), None), 0, ())]
        for listed in count():
            if not frontier:
                return
            deadline.check()
            loss, _, agenda, rank, so_far = heapq.heappop(frontier) if listed < ranked else frontier.pop()
            push = heapq.heappush if listed < ranked else list.append
            arcs = list(so_far)
            while agenda:
                node, rest = agenda
                if (ways := known_ways.get(node)) is None:
                    ways = known_ways[node] = sorted(self._ways(*node), key=lambda way: -way.score)
                if rank + 1 < len(ways):
                    lost = loss + (ways[rank].score - ways[rank + 1].score)
                    push(frontier, (lost, next(ticket), agenda, rank + 1, tuple(arcs)))
                _, arc, children = ways[rank]
                if arc:
                    arcs.append(arc)
                agenda, rank = rest, 0
                for child in children:
                    agenda = (child, agenda)
            yield tuple(sorted(arcs))

    def _ways(self, spans: Spans[float], start: int) -> Iterator["_Way"]:
        for part in spans.parts:
            if start in part.values:
                yield _Way(part.values[start], None, _unfinished((part, start)))
        for arc, dependent, shorter in spans.joins:
            if start in dependent.values:
                after = arc.dependent + 1
                score = dependent.values[start] + shorter.values[after] + self.weight(arc)
                yield _Way(score, arc, _unfinished((dependent, start), (shorter, after)))


_Node: TypeAlias = tuple[Spans[float], int]
_Agenda: TypeAlias = "tuple[_Node, _Agenda] | None"


class _Way(NamedTuple):
    score: float
    arc: Arc | None
    children: tuple[_Node, ...]


def _unfinished(*nodes: _Node) -> tuple[_Node, ...]:
    """The nodes that hold more than their head."""
    return tuple((spans, start) for spans, start in nodes if start != spans.head)
