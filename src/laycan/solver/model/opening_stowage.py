"""Which compartments the cargoes and parcels fill that a vessel opens with."""

from collections.abc import Iterator, Sequence
from itertools import combinations, islice

from laycan.solver.model.scenario import Onboard, Scenario, Vessel

_MOST_SETS_TRIED = 5000


def opening_compartments(scenario: Scenario, vessel: Vessel) -> list[tuple[Onboard, tuple[int, ...]]]:
    """Each cargo and parcel aboard, with those it names or else the tightest that are free.

    They are empty in a vessel with one hold, and where no stowage was found.
    """
    items = [item for item in vessel.onboard or () if not item.product]
    if not items or len(vessel.holds) < 2:
        return [(item, ()) for item in items]
    ids = [hold.id for hold in vessel.holds]
    named = [tuple(ids.index(name) for name in compartments_named(item)) for item in items]
    taken = {
        name
        for item in vessel.onboard or ()
        if item.cargo or item.quantity
        for name in compartments_named(item)
    }
    free = {index: hold.capacity for index, hold in enumerate(vessel.holds) if hold.id not in taken}
    nominal = {cargo.id: cargo.quantity for cargo in scenario.cargoes}
    loose = [i.quantity or nominal[i.cargo or ""] for i, holds in zip(items, named, strict=True) if not holds]
    found = iter(stowage_of(loose, free) or ())
    return [(item, holds or next(found, ())) for item, holds in zip(items, named, strict=True)]


def compartments_named(item: Onboard) -> list[str]:
    return item.compartments or ([item.compartment] if item.compartment else [])


def stowage_of(quantities: Sequence[float], free: dict[int, float]) -> list[tuple[int, ...]] | None:
    """Compartments of its own for each quantity, out of the `free` capacities. None if none were found."""
    if not quantities:
        return []
    for holds in _sets_holding(quantities[0], free):
        rest = stowage_of(quantities[1:], {hold: room for hold, room in free.items() if hold not in holds})
        if rest is not None:
            return [holds, *rest]
    return None


def _sets_holding(quantity: float, free: dict[int, float]) -> Iterator[tuple[int, ...]]:
    """Those with no compartment to spare, the tightest first, and one for each mix of sizes."""
    needed = quantity * (1 - 1e-9)
    largest_first = sorted(free, key=lambda hold: -free[hold])
    by_sizes: dict[tuple[float, ...], tuple[int, ...]] = {}
    for count in range(1, len(free) + 1):
        for holds in islice(combinations(largest_first, count), _MOST_SETS_TRIED):
            sizes = tuple(free[hold] for hold in holds)
            if sum(sizes) >= needed > sum(sizes[:-1]):
                by_sizes.setdefault(sizes, tuple(sorted(holds)))
    return (by_sizes[sizes] for sizes in sorted(by_sizes, key=sum))
