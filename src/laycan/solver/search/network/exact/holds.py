"""What one vessel's compartments hold as its work goes on (rule 8), and its drops between loadings."""

from collections.abc import Mapping

from laycan.solver.model.problem import Problem
from laycan.solver.search.mip.linear import Linear, total
from laycan.solver.search.mip.milp import Model

# By storage and compartment.
ByJob = Mapping[tuple[int, int], Linear]


class Holds:
    """`content[compartment, product]` and `drops` stand after the latest work that was added."""

    def __init__(self, model: Model, problem: Problem, vessel: int) -> None:
        self._model, self._problem = model, problem
        ship = problem.vessels[vessel]
        self._compartments = ship.compartments
        self.content = {
            (c, product): Linear(
                constant=min(hold.quantity, hold.capacity) if hold.product == product else 0.0
            )
            for c, hold in enumerate(ship.compartments)
            for product in range(len(problem.products))
        }
        self.drops = Linear(constant=min(ship.drops_made, problem.max_drops or 0))
        self._dropping_here = Linear(constant=float(ship.dropping_here))

    def sail(self) -> None:
        self._dropping_here = Linear()

    def transfer(self, quantities: ByJob, needs_hold: ByJob) -> None:
        """Where `needs_hold` is on, that compartment holds no other product than that storage's."""
        model, storages = self._model, self._problem.storages
        changes: dict[tuple[int, int], list[Linear]] = {}
        for (s, c), quantity in quantities.items():
            changes.setdefault((c, storages[s].product), []).append(
                quantity if storages[s].supplies else -quantity
            )
        for (c, product), parts in changes.items():
            after = self.content[c, product] + total(parts)
            self.content[c, product] = model.named(after, 0, self._compartments[c].capacity)
        may_mix = needs_hold or any(storages[s].supplies for s, _ in quantities)
        for c in sorted({c for c, _ in changes}) if may_mix and len(self._problem.products) > 1 else ():
            self._keep_apart(c, needs_hold)

    def _keep_apart(self, compartment: int, needs_hold: ByJob) -> None:
        holds = [self._model.binary() for _ in self._problem.products]
        self._model.add(total(holds) <= 1)
        for product, held in enumerate(holds):
            self._model.add(
                self.content[compartment, product] <= self._compartments[compartment].capacity * held
            )
        for (s, c), needed in needs_hold.items():
            if c == compartment:
                self._model.add(needed <= holds[self._problem.storages[s].product])

    def count_drop(self, works_at: Mapping[int, Linear]) -> None:
        """`works_at` is by storage. Work that both loads and discharges is taken to load last."""
        model, limit = self._model, self._problem.max_drops
        if limit is None or not works_at:
            return
        loads, discharges = (self._any(works_at, supplies) for supplies in (True, False))
        drops, dropping_here = model.variable(0, limit), model.variable(0, 1)
        model.add(drops >= self.drops - limit * loads)
        model.add(drops >= self.drops + discharges - self._dropping_here - (limit + 1) * loads)
        model.add(dropping_here <= self._dropping_here + discharges)
        model.add(dropping_here <= 1 - loads)
        self.drops, self._dropping_here = drops, dropping_here

    def _any(self, works_at: Mapping[int, Linear], supplies: bool) -> Linear:
        flags = [flag for s, flag in works_at.items() if self._problem.storages[s].supplies == supplies]
        if len(flags) < 2:
            return total(flags)
        some = self._model.binary()
        self._model.add(some <= total(flags))
        for flag in flags:
            self._model.add(some >= flag)
        return some
