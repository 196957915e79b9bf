"""The reference solver: python-constraint's backtracking, led by the constraints' plain definitions."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import constraint as engine

from korpar.csp.constraints import Arc, Constraint, OneReading, Projectivity
from korpar.solvers.base import Deadline, Leaders, PruningSolver, Solutions

Chosen = Mapping[int, Arc]
Domains = Mapping[int, Any]


class _Check(engine.Constraint):  # type: ignore[misc]
    """Refutes a partial parse where the definition can, and hides the arcs that clash with the newest."""

    def __init__(self, constraint: Constraint, forced: list[Arc], domains: Mapping[int, Sequence[Arc]]):
        self._constraint = constraint
        self._monotone = constraint.monotone
        self._pairwise = isinstance(constraint, Projectivity | OneReading)
        self._forced = forced
        self._domains = domains
        self._clashes: dict[Arc, dict[int, set[Arc]]] = {}

    def __call__(self, variables: Sequence[int], domains: Domains, chosen: Chosen, _: object = None) -> bool:
        if self._pairwise:
            return self._prune(next(reversed(list(chosen.values()))), domains, chosen)
        arcs = [chosen[variable] for variable in variables if variable in chosen]
        if self._monotone or len(arcs) == len(variables):
            return self._constraint.satisfied(self._forced + arcs)
        return True

    def preProcess(self, *_: object) -> None:
        """Leave the domains alone: they are already filtered by the forced arcs."""

    def _prune(self, newest: Arc, domains: Domains, chosen: Chosen) -> bool:
        if newest not in self._clashes:
            satisfied = self._constraint.satisfied
            clashes = {
                variable: {arc for arc in domain if not satisfied((newest, arc))}
                for variable, domain in self._domains.items()
            }
            self._clashes[newest] = {variable: arcs for variable, arcs in clashes.items() if arcs}
        for variable, arcs in self._clashes[newest].items():
            if variable not in chosen:
                for arc in arcs.intersection(domains[variable]):
                    domains[variable].hideValue(arc)
                if not domains[variable]:
                    return False
        return True


class _Guard(_Check):
    """Watches the clock, and cuts the branches that cannot lead anywhere worth going."""

    def __init__(self, deadline: Deadline, promising: Callable[[Domains, Chosen], bool] | None) -> None:
        self._deadline = deadline
        self._promising = promising

    def __call__(self, variables: Sequence[int], domains: Domains, chosen: Chosen, _: object = None) -> bool:
        self._deadline.check()
        return self._promising is None or self._promising(domains, chosen)


class BacktrackSolver(PruningSolver):
    def _search(self, deadline: Deadline, leaders: Leaders | None = None) -> Solutions:
        problem = self.problem
        forced = [domain[0] for domain in problem.narrowed_domains if len(domain) == 1]
        pairwise = [one for one in problem.constraints if isinstance(one, Projectivity | OneReading)]
        domains = {}
        for variable, domain in enumerate(problem.narrowed_domains, 1):
            deadline.check()
            fitting = [a for a in domain if all(one.satisfied((a, b)) for one in pairwise for b in forced)]
            if not fitting:
                return
            if len(domain) > 1:
                domains[variable] = sorted(fitting, key=self.weight)  # The engine tries the last one first.

        csp = engine.Problem(engine.BacktrackingSolver())
        for variable, fitting in domains.items():
            csp.addVariable(variable, fitting)
        for constraint in problem.open_constraints:
            scope = constraint.scope
            variables = [variable for variable in domains if scope is None or variable in scope]
            fixed = [arc for arc in forced if scope is None or arc.dependent in scope]
            if variables:
                csp.addConstraint(_Check(constraint, fixed, domains), variables)
            elif not constraint.satisfied(fixed):
                return
        if not domains:
            yield tuple(forced)
            return
        csp.addConstraint(_Guard(deadline, self._bound(forced, leaders) if leaders else None), list(domains))
        for chosen in csp.getSolutionIter():
            yield tuple(sorted([*forced, *chosen.values()]))

    def _bound(self, forced: list[Arc], leaders: Leaders) -> Callable[[Domains, Chosen], bool]:
        """A test of whether a branch's best remaining arcs could beat the leaders."""
        weights = {arc: self.weight(arc) for domain in self.problem.narrowed_domains for arc in domain}
        certain = sum(map(weights.__getitem__, forced))

        def promising(domains: Domains, chosen: Chosen) -> bool:
            possible = (
                weights[chosen[variable]] if variable in chosen else max(map(weights.__getitem__, domain))
                for variable, domain in domains.items()
            )
            return leaders.beaten_by(certain + sum(possible))

        return promising
