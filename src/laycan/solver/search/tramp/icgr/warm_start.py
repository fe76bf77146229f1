"""The combination of quantities that an earlier plan used."""

from collections.abc import Sequence
from dataclasses import replace

from laycan.solver.model.draft import Draft
from laycan.solver.model.stock_windows import ROUNDING
from laycan.solver.search.tramp.icgr.inventory_cargoes import Combination, Inventory, Split


def starting_point(inventories: Sequence[Inventory], draft: Draft | None) -> tuple[Combination, Draft | None]:
    """Each pair's quantities in the draft where they fit a pattern, and its initial ones elsewhere.

    The draft comes back with its parcels numbered in the order of loading, as visits are.
    """
    loadings = sorted(
        (step for route in draft or () for step in route if step.loads), key=lambda step: step.start
    )
    combination, numbers = [], {}
    for inventory in inventories:
        pair = inventory.pair
        own = [step for step in loadings if step.storage == pair.source]
        combination.append(_fitted(inventory, tuple(step.quantity for step in own)))
        for number, step in enumerate(own, len(pair.aboard)):
            numbers[pair.source, step.parcel] = numbers[pair.sink, step.parcel] = number
    renumbered = draft and [
        [replace(step, parcel=numbers.get((step.storage, step.parcel), step.parcel)) for step in route]
        for route in draft
    ]
    return tuple(combination), renumbered


def _fitted(inventory: Inventory, quantities: tuple[float, ...]) -> Split:
    for index, pattern in enumerate(inventory.patterns):
        surplus, rounding = sum(quantities) - pattern.total, ROUNDING * pattern.total
        if (
            quantities
            and len(quantities) == len(pattern.sizes)
            and all(
                size.least <= each <= size.most for size, each in zip(pattern.sizes, quantities, strict=True)
            )
            and surplus >= -rounding
            and (pattern.programme is None or surplus <= rounding)
        ):
            return Split(index, quantities)
    return inventory.initial_split()
