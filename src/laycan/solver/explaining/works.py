"""A draft's steps with all that timing and pricing a route needs to know of each."""

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

from laycan.solver.model.draft import NONE, Draft, Step
from laycan.solver.model.problem import Cargo, Problem, Storage
from laycan.solver.model.stock_windows import latest_start, transfer_time


class Work(NamedTuple):
    """An operation. `worth` is what the plan loses without it, passages and hire apart.

    `quantity` and `room` are what it takes aboard, and are negative for a discharge. `sole` likewise counts
    sole cargoes. `name` is the cargo's or the storage's.
    """

    step: Step
    name: str
    port: int
    opens: float
    closes: float
    hours: float
    quantity: float
    room: float
    sole: int = 0
    worth: float = 0.0
    committed: bool = True

    @property
    def doing(self) -> str:
        return "loading" if self.step.loads else "discharging"


def cargo_work(problem: Problem, vessel: int, cargo: Cargo, step: Step) -> Work:
    stop, sign = (cargo.load, 1) if step.loads else (cargo.discharge, -1)
    room, fixed_hours = max(step.quantity, cargo.size.reserved), float(stop.fixed_hours[vessel])
    earned = cargo.freight + cargo.freight_per_unit * step.quantity + cargo.relet_cost if step.loads else 0.0
    fuel, at = problem.port_fuel, (vessel, stop.port)
    pumping = fuel.working[at] if step.loads else fuel.discharging[at]
    burnt = fixed_hours * fuel.working[at]
    burnt += stop.hours_per_unit * (step.quantity * pumping + (room - step.quantity) * fuel.idle[at])
    return Work(
        step,
        cargo.id,
        stop.port,
        *stop.window,
        hours=fixed_hours + room * stop.hours_per_unit,
        quantity=sign * step.quantity,
        room=sign * room,
        sole=sign * cargo.sole,
        worth=float(earned - stop.cost[vessel] - burnt),
        committed=cargo.required or cargo.aboard != NONE,
    )


def voyage_works(
    problem: Problem, vessel: int, cargo: Cargo, quantity: float, index: int = NONE
) -> list[Work]:
    """The loading and the discharge of a cargo, which is the problem's cargo `index` if it has one."""
    return [cargo_work(problem, vessel, cargo, Step(loads, quantity, 0.0, index)) for loads in (True, False)]


def planned_works(problem: Problem, draft: Draft, *, hold_parcels: bool) -> list[list[Work]]:
    """Work at storages keeps its size, and starts no earlier than planned; with `hold_parcels`, no later."""
    transfers = defaultdict(list)
    for step in (step for route in draft for step in route if step.cargo == NONE):
        transfers[step.storage].append(step)
    return [
        [
            cargo_work(problem, vessel, problem.cargoes[step.cargo], step)
            if step.cargo != NONE
            else storage_work(problem, step, None if hold_parcels else transfers[step.storage])
            for step in route
        ]
        for vessel, route in enumerate(draft)
    ]


def works_aboard(problem: Problem, vessel: int) -> list[Work]:
    """The discharges of the cargoes and parcels that the vessel opens with."""
    works = [
        cargo_work(
            problem,
            vessel,
            cargo,
            Step(False, cargo.size.nominal, 0.0, index, compartments=cargo.compartments),
        )
        for index, cargo in enumerate(problem.cargoes)
        if cargo.aboard == vessel
    ]
    for pair in problem.pairs:
        for number, parcel in enumerate(pair.aboard):
            if parcel.vessel == vessel:
                step = Step(False, parcel.quantity, 0.0, storage=pair.sink, parcel=number)
                work = storage_work(problem, replace(step, compartments=parcel.compartments), None)
                works.append(work._replace(name=parcel.id, closes=problem.horizon))
    return works


def storage_work(problem: Problem, step: Step, transfers: list[Step] | None) -> Work:
    """`transfers` are all those at its storage. Without them it cannot wait."""
    storage, sign = problem.storages[step.storage], 1 if step.loads else -1
    room, pair = max(step.quantity, step.reserved_quantity), problem.pair_of(step)
    closes = step.start if transfers is None else max(step.start, _latest(problem, storage, step, transfers))
    hours = storage.setup_hours + transfer_time(storage, room)
    sole = sign * (pair != NONE and problem.pairs[pair].sole)
    return Work(
        step, storage.id, storage.port, step.start, closes, hours, sign * step.quantity, sign * room, sole
    )


def _latest(problem: Problem, storage: Storage, step: Step, transfers: list[Step]) -> float:
    """How long the storage can wait on the strength of the transfers finished before this one."""
    moved = sum(
        other.quantity
        for other in transfers
        if other.start + transfer_time(storage, other.quantity) <= step.start and other.start < step.start
    )
    latest = latest_start(storage, problem.horizon, moved, step.quantity)
    if storage.price_per_unit:
        return min(latest, problem.horizon - storage.setup_hours - transfer_time(storage, step.quantity))
    return latest
