"""The model of a distribution network, in as much detail as its outlines ask for."""

from collections.abc import Sequence
from dataclasses import dataclass

from laycan.solver.model.draft import Draft
from laycan.solver.model.problem import Problem
from laycan.solver.search.mip.linear import Linear, total
from laycan.solver.search.mip.milp import Model, Solution
from laycan.solver.search.mip.proving.stock import Margins, keep_within_limits, loss_cost
from laycan.solver.search.mip.proving.transfers import ALWAYS, Transfer
from laycan.solver.search.network.exact.berths import share_berths
from laycan.solver.search.network.exact.relaxed_tail import RelaxedTail
from laycan.solver.search.network.exact.voyage import Call, Voyage
from laycan.solver.search.network.exact.work import Batch, Crew, Operation

# For each vessel, the ports it calls after its open port.
Routes = tuple[tuple[int, ...], ...]


@dataclass(frozen=True)
class Outline:
    """One vessel's calls, the stay at its open port first: how many single `operations` each may have.

    With a `route` it makes exactly those calls. Without, it may call anywhere, stop early, or go on in a
    tail. With `batches`, a call that has used all its operations may go on with a batch.
    """

    operations: tuple[int, ...]
    route: tuple[int, ...] | None
    batches: bool


class NetworkModel:
    """A solution with no batch and no tail is a feasible plan."""

    def __init__(self, problem: Problem, outlines: Sequence[Outline]) -> None:
        self.problem, self.model = problem, Model()
        self.voyages: list[Voyage] = []
        # By vessel, and for batches then by call.
        self.operations: list[list[Operation]] = [[] for _ in outlines]
        self.batches: list[list[Batch]] = [[] for _ in outlines]
        self.tails: list[RelaxedTail] = []
        self._transfers: list[list[Transfer]] = [[] for _ in problem.storages]
        for vessel, outline in enumerate(outlines):
            self._add_vessel(vessel, outline)
        every_operation = [operation for own in self.operations for operation in own]
        self.delay = total(operation.start for operation in every_operation)
        batches = [batch for own in self.batches for batch in own]
        self.operation_count = total([*(op.count for op in every_operation), *(b.count for b in batches)])
        share_berths(self.model, problem, every_operation)
        for storage, transfers in zip(problem.storages, self._transfers, strict=True):
            keep_within_limits(self.model, storage, problem.horizon, transfers)
            if (
                loss_cost(storage) is None
                and Margins.of(storage).needed_by(problem.horizon) > 1e-6 * storage.max
            ):
                self.model.add(total(transfer.active for transfer in transfers) >= 1)

    def _add_vessel(self, vessel: int, outline: Outline) -> None:
        problem, route = self.problem, outline.route
        anywhere = sorted({s.port for s in problem.storages if problem.may_call[vessel, s.port]})
        ports = [anywhere] * (len(outline.operations) - 1) if route is None else [[port] for port in route]
        voyage, crew = Voyage(self.model, problem, vessel, ports), Crew(self.model, problem, vessel)
        self.voyages.append(voyage)
        for number, (call, operations) in enumerate(zip(voyage.calls, outline.operations, strict=True)):
            worked = self._add_call(crew, call, operations, batch=outline.batches)
            if number > 0:
                self.model.add(worked >= call.made)
            crew.holds.sail()
        if route is not None:
            self.model.add(voyage.calls[-1].made.equals(1))
            return
        self.tails.append(RelaxedTail(voyage, crew.holds, anywhere))
        self._record(self.tails[-1].transfers)

    def _add_call(self, crew: Crew, call: Call, operations: int, *, batch: bool) -> Linear:
        """Returns the number of operations done."""
        ready, goes_on, counts = call.ready, ALWAYS, []
        for _ in range(operations):
            operation = crew.operation(crew.jobs(call), call, ready)
            self.model.add(operation.count <= goes_on)
            ready, goes_on = operation.end, operation.count
            counts.append(operation.count)
            self.operations[crew.vessel].append(operation)
            self._record(operation.transfers)
        if batch:
            rest = crew.batch(call, ready, goes_on)
            ready = rest.end
            counts += [transfer.active for transfer in rest.transfers.values()]
            self.batches[crew.vessel].append(rest)
            self._record(rest.transfers)
        self.model.add(call.done >= ready)
        return total(counts)

    def _record(self, transfers: dict[int, Transfer]) -> None:
        for storage, transfer in transfers.items():
            self._transfers[storage].append(transfer)

    def exclude(self, routes: Routes) -> None:
        """Some vessel must call elsewhere than on these routes, or make more or fewer calls."""
        changes = []
        for voyage, tail, route in zip(self.voyages, self.tails, routes, strict=True):
            calls = voyage.calls[1:]
            changes += [1 - call.at.get(port, Linear()) for call, port in zip(calls, route, strict=False)]
            changes.append(calls[len(route)].made if len(route) < len(calls) else tail.happens)
        self.model.add(total(changes) >= 1)

    def routes(self, solution: Solution) -> Routes:
        return tuple(voyage.route(solution) for voyage in self.voyages)

    def batched(self, solution: Solution) -> list[list[int]]:
        """By vessel and call, the number of operations in its batch."""
        return [[round(solution[batch.count]) for batch in batches] for batches in self.batches]

    def further_calls(self, solution: Solution) -> list[int]:
        """By vessel, the number of calls in its tail."""
        return [round(solution[total(tail.passages.values())]) for tail in self.tails]

    def draft(self, solution: Solution) -> Draft | None:
        if any(map(any, self.batched(solution))) or any(self.further_calls(solution)):
            return None
        return [[step for op in own for step in op.steps(self.problem, solution)] for own in self.operations]
