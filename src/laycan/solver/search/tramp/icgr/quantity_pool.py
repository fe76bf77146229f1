"""Algorithm 3.6: new quantities for an inventory cargo, by the paper's six criteria."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from laycan.solver.model.draft import Draft, Step
from laycan.solver.model.problem import Size


@dataclass(frozen=True)
class Segment:
    """A stretch of a route from one moment when the vessel is empty to the next."""

    capacity: float
    peak_load: float
    inventory_cargoes: frozenset[tuple[int, int]]

    @property
    def spare(self) -> float:
        return self.capacity - self.peak_load


def segments(draft: Draft, capacities: Sequence[float]) -> list[Segment]:
    """An inventory cargo is named by the storage and the parcel number of its steps."""
    return [
        segment
        for route, capacity in zip(draft, capacities, strict=True)
        for segment in _segments(route, capacity)
    ]


def _segments(route: list[Step], capacity: float) -> Iterator[Segment]:
    # Walked backwards, since a vessel ends empty but need not start so.
    lots, load, peak = 0, 0.0, 0.0
    parcels = set()
    for step in reversed(route):
        lots += -1 if step.loads else 1
        load += (-1 if step.loads else 1) * max(step.quantity, step.reserved_quantity)
        peak = max(peak, load)
        if step.storage >= 0:
            parcels.add((step.storage, step.parcel))
        if lots == 0 or step is route[0]:
            yield Segment(capacity, peak, frozenset(parcels))
            load, peak, parcels = 0.0, 0.0, set()


def new_quantities(
    cargo: tuple[int, int],
    quantity: float,
    size: Size,
    routed: Sequence[Segment],
    capacities: Iterable[float],
    other_quantities: Iterable[float],
) -> set[float]:
    """For the inventory `cargo`, now of `quantity`. `size` holds its limits and its equal share."""
    extremes = {size.least, size.most}
    equal_share = {size.nominal}
    full_vessels = set(capacities)
    joining_a_segment = {segment.spare for segment in routed if not segment.inventory_cargoes}
    filling_its_segment = {
        quantity + segment.spare for segment in routed if cargo in segment.inventory_cargoes
    }
    beside_another_cargo = {capacity - other for other in other_quantities for capacity in full_vessels}
    pool = (
        extremes | equal_share | full_vessels | joining_a_segment | filling_its_segment | beside_another_cargo
    )
    return {each for each in pool if size.least <= each <= size.most and each > 0}
