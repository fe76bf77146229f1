"""The pure cargo routing problem that a combination of quantities stands for."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np

from laycan.solver.model.draft import Draft
from laycan.solver.model.parcel_cargoes import (
    ParcelCargo,
    lifting_as_cargo,
    parcels_aboard,
    with_cargo_steps,
    with_parcel_steps,
)
from laycan.solver.model.problem import Cargo, Lifting, Problem, Window
from laycan.solver.search.tramp.icgr.inventory_cargoes import Combination, Inventory

# An inventory cargo: its pair's source, and its parcel number.
CargoName = tuple[int, int]


@dataclass(frozen=True)
class Solution:
    """`breach` is 0 where every mandatory cargo is carried in time, and `cost` is minus the profit."""

    combination: Combination
    draft: Draft
    breach: float
    cost: float

    @property
    def objective(self) -> tuple[float, float]:
        return -self.breach, -self.cost


class RoutingProblem:
    """The cargoes in `ignored` are neither carried nor missed. Those `overdue` may be late."""

    def __init__(
        self,
        problem: Problem,
        inventories: Sequence[Inventory],
        combination: Combination,
        start: Draft | None,
        *,
        ignored: Collection[int] = (),
        overdue: Collection[CargoName] = (),
    ) -> None:
        self.combination = combination
        self._first_parcel = len(problem.cargoes)
        self._parcels: list[ParcelCargo] = []
        self.shortage_cost = 0.0
        for inventory, split in zip(inventories, combination, strict=True):
            pair = inventory.pair
            self.shortage_cost += inventory.shortage_cost(split)
            self._parcels += parcels_aboard(problem, pair, inventory.patterns[split.pattern].lost)
            for number, lifting in enumerate(inventory.liftings(split), len(pair.aboard)):
                terms = _until(problem.horizon, lifting) if (pair.source, number) in overdue else lifting
                self._parcels.append(
                    ParcelCargo(pair, number, lifting_as_cargo(problem, pair, terms, pair.id))
                )
        cargoes = [
            _out_of_play(cargo) if index in ignored else cargo for index, cargo in enumerate(problem.cargoes)
        ]
        self.problem = replace(
            problem,
            cargoes=(*cargoes, *(parcel.cargo for parcel in self._parcels)),
            storages=(),
            pairs=(),
            warm_start=start and with_cargo_steps(start, self._parcels, self._first_parcel),
        )

    def restored(self, draft: Draft) -> Draft:
        return with_parcel_steps(draft, self._parcels, self._first_parcel)


def left_inventory_cargoes(inventories: Sequence[Inventory], solution: Solution) -> set[CargoName]:
    due = {
        (inventory.pair.source, len(inventory.pair.aboard) + visit)
        for inventory, split in zip(inventories, solution.combination, strict=True)
        for visit in range(len(split.quantities))
    }
    return due - {(step.storage, step.parcel) for route in solution.draft for step in route}


def _out_of_play(cargo: Cargo) -> Cargo:
    return replace(cargo, required=False, vessels=np.zeros_like(cargo.vessels))


def _until(horizon: float, lifting: Lifting) -> Lifting:
    windows = (Window(window.opens, horizon) for window in (lifting.load_window, lifting.discharge_window))
    return Lifting(lifting.size, *windows)
