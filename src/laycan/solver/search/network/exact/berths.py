"""Rule 9: no more vessels work at once in a port than it has berths."""

from collections.abc import Sequence
from itertools import combinations

from laycan.solver.model.problem import Problem
from laycan.solver.search.mip.linear import Linear, total
from laycan.solver.search.mip.milp import Model
from laycan.solver.search.network.exact.work import Operation


def share_berths(model: Model, problem: Problem, operations: Sequence[Operation]) -> None:
    """Intervals that never overlap more than n at a time can always be dealt out to n berths."""
    for index, port in enumerate(problem.ports):
        here = [(op, works) for op in operations if (works := _works_at(problem, op, index)).terms]
        if port.berths is None or len({op.vessel for op, _ in here}) <= port.berths:
            continue
        berthed = [(op, _berth(model, op, works, port.berths)) for op, works in here]
        for (first, first_at), (second, second_at) in combinations(berthed, 2):
            if first.vessel == second.vessel:
                continue
            leads, follows = model.binary(), model.binary()
            model.add_if(leads, first.end <= second.start)
            model.add_if(follows, second.end <= first.start)
            for one, other in zip(first_at, second_at, strict=True):
                model.add(leads + follows >= one + other - 1)


def _works_at(problem: Problem, operation: Operation, port: int) -> Linear:
    return total(does for (s, _), does in operation.does.items() if problem.storages[s].port == port)


def _berth(model: Model, operation: Operation, works: Linear, berths: int) -> list[Linear]:
    """An operation that takes no time needs none."""
    at = [model.binary() for _ in range(berths)]
    model.add(total(at) <= works)
    model.add_if(works - total(at), operation.end <= operation.start)
    return at
