"""Work in port: single operations, which are exact, and batches, which stand for any number of them."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import ceil

from laycan.solver.model.draft import Step
from laycan.solver.model.problem import Problem, Storage
from laycan.solver.search.mip.linear import Linear, total
from laycan.solver.search.mip.milp import Model, Solution
from laycan.solver.search.mip.proving.stock import Margins
from laycan.solver.search.mip.proving.timing import stay_on_hire
from laycan.solver.search.mip.proving.transfers import Transfer
from laycan.solver.search.mip.rounding import in_time
from laycan.solver.search.network.exact.holds import Holds
from laycan.solver.search.network.exact.voyage import Call

# A storage and a compartment.
Job = tuple[int, int]


@dataclass(frozen=True)
class Operation:
    """At most one of its jobs, from `start` to `end`."""

    vessel: int
    does: dict[Job, Linear]
    quantity: dict[Job, Linear]
    start: Linear
    end: Linear
    transfers: dict[int, Transfer]

    @property
    def count(self) -> Linear:
        return total(self.does.values())

    def steps(self, problem: Problem, solution: Solution) -> list[Step]:
        start = solution[self.start]
        return [
            Step(
                problem.storages[s].supplies,
                max(0.0, solution[self.quantity[s, c]]),
                start,
                storage=s,
                compartment=c,
            )
            for (s, c), does in self.does.items()
            if solution[does] > 0.5
        ]


@dataclass(frozen=True)
class Batch:
    """At least `count` operations, in an order and at moments that are left open: a relaxation."""

    count: Linear
    end: Linear
    transfers: dict[int, Transfer]


def passes_through(problem: Problem, storage: Storage) -> bool:
    """Whether a vessel could move the product between two storages without leaving the port."""
    return any(
        (other.port, other.product) == (storage.port, storage.product) and other.supplies != storage.supplies
        for other in problem.storages
    )


def most_moved(problem: Problem, storage: Storage) -> float:
    """No plan moves more than the storage allows, or than the other end and the fleet can match."""
    others = (s for s in problem.storages if s.product == storage.product and s.supplies != storage.supplies)
    other_end = sum(Margins.of(other).allowed_by(problem.horizon) for other in others)
    fleet = sum(vessel.capacity for vessel in problem.vessels)
    return max(0.0, min(Margins.of(storage).allowed_by(problem.horizon), other_end + fleet))


def work_cost(problem: Problem, vessel: int, storage: Storage, count: Linear, quantity: Linear) -> Linear:
    """Of so many operations, with their fuel, and less what the storage pays for deliveries."""
    fuel, at = problem.port_fuel, (vessel, storage.port)
    transferring = (fuel.working if storage.supplies else fuel.discharging)[at]
    each = storage.setup_cost + storage.setup_hours * fuel.working[at]
    per_unit = storage.cost_per_unit + storage.hours_per_unit * transferring - storage.price_per_unit
    return count * float(each) + quantity * float(per_unit)


class Crew:
    """Adds one vessel's work to the model, in the order in which it is done.

    Everything ends by the horizon: what runs past it earns nothing in a network, so no best plan needs it.
    """

    def __init__(self, model: Model, problem: Problem, vessel: int) -> None:
        self.model, self.problem, self.vessel = model, problem, vessel
        self.ship = problem.vessels[vessel]
        self.holds = Holds(model, problem, vessel)

    def jobs(self, call: Call) -> list[Job]:
        return [
            (s, c)
            for s, storage in enumerate(self.problem.storages)
            if storage.port in call.at and self.problem.may_call[self.vessel, storage.port]
            if in_time(call.earliest[storage.port] + storage.setup_hours, self.problem.horizon)
            for c in range(len(self.ship.compartments))
        ]

    def operation(self, jobs: Iterable[Job], call: Call, ready: Linear) -> Operation:
        model, problem = self.model, self.problem
        does = {job: model.binary() for job in jobs}
        quantity = {job: self._quantity(job, flag) for job, flag in does.items()}
        start, end = (model.variable(0, problem.horizon) for _ in range(2))
        transfers = {}
        for s, (active, moved) in _by_storage(does, quantity).items():
            storage = problem.storages[s]
            model.add(active <= call.at[storage.port])
            model.add(start >= storage.known_at * active)
            transfers[s] = Transfer(active, start + storage.setup_hours, end, moved, self.vessel)
        made = total(does.values())
        model.add(made <= 1)
        model.add(start >= ready)
        model.add(end.equals(start + self._work(does, quantity)))
        stay_on_hire(model, self.ship.off_hire, made, start, end)
        self.holds.transfer(quantity, does)
        self.holds.count_drop({s: transfer.active for s, transfer in transfers.items()})
        return Operation(self.vessel, does, quantity, start, end, transfers)

    def batch(self, call: Call, ready: Linear, allowed: Linear) -> Batch:
        model, problem = self.model, self.problem
        rounds = {job: self._rounds(job) for job in self.jobs(call)}
        # One more than the quantity needs is the price of a pause.
        counts = {job: model.variable(0, most + 1, integer=True) for job, most in rounds.items()}
        quantity = {job: self._quantity(job, count, rounds[job]) for job, count in counts.items()}
        end = model.variable(0, problem.horizon)
        model.add(end >= ready + self._work(counts, quantity))
        transfers = {}
        for s, (count, moved) in _by_storage(counts, quantity).items():
            storage, active = problem.storages[s], model.binary()
            model.add(active <= call.at[storage.port])
            model.add(active <= allowed)
            model.add(active <= count)
            for job in (job for job in counts if job[0] == s):
                model.add(counts[job] <= (rounds[job] + 1) * active)
                model.add(quantity[job] <= model.span(quantity[job])[1] * active)
            begins, ends = (model.variable(0, problem.horizon) for _ in range(2))
            pause = ends - begins - storage.hours_per_unit * moved
            model.add(begins >= ready + storage.setup_hours * active)
            model.add(begins >= (storage.known_at + storage.setup_hours) * active)
            model.add(ends <= end)
            model.add(pause >= 0)
            model.add(pause <= problem.horizon * (count - active))
            transfers[s] = Transfer(active, begins, ends, moved, self.vessel)
        self.holds.transfer(quantity, {})
        self.holds.count_drop({s: transfer.active for s, transfer in transfers.items()})
        return Batch(total(counts.values()), end, transfers)

    def _rounds(self, job: Job) -> int:
        """How many times over the compartment could be filled or emptied in one call."""
        storage, capacity = self.problem.storages[job[0]], self.ship.compartments[job[1]].capacity
        return (
            max(1, ceil(most_moved(self.problem, storage) / capacity))
            if passes_through(self.problem, storage)
            else 1
        )

    def _quantity(self, job: Job, count: Linear, rounds: int = 1) -> Linear:
        storage = self.problem.storages[job[0]]
        at_once = min(self.ship.compartments[job[1]].capacity, most_moved(self.problem, storage))
        quantity = self.model.variable(0, at_once * rounds)
        self.model.add(quantity <= at_once * count)
        self.model.pay(work_cost(self.problem, self.vessel, storage, count, quantity))
        return quantity

    def _work(self, counts: dict[Job, Linear], quantity: dict[Job, Linear]) -> Linear:
        storages = self.problem.storages
        return total(
            storages[s].setup_hours * count + storages[s].hours_per_unit * quantity[s, c]
            for (s, c), count in counts.items()
        )


def _by_storage(counts: dict[Job, Linear], quantity: dict[Job, Linear]) -> dict[int, tuple[Linear, Linear]]:
    return {
        storage: (
            total(count for (s, _), count in counts.items() if s == storage),
            total(moved for (s, _), moved in quantity.items() if s == storage),
        )
        for storage in dict.fromkeys(s for s, _ in counts)
    }
