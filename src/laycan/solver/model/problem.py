"""A scenario resolved for computing: indices for ids, hours since `start` for moments, defaults filled in.

Every method reads this and nothing else. Replans, COA arms and assessments are made by altering a
problem (`dataclasses.replace`), so no method needs to know which of them it is solving.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from laycan.solver.model.draft import NONE, Draft
from laycan.solver.model.moments import Clock

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]


class Window(NamedTuple):
    """Both ends are inside. `closes` may be infinite."""

    opens: float
    closes: float


@dataclass(frozen=True)
class Port:
    """`gate` holds the sorted, disjoint windows in which vessels may enter or leave; None is always.

    It reaches well past the horizon, and its last window never closes. `berths` is None where unlimited.
    """

    id: str
    call_cost: float
    call_hours: float
    berths: int | None
    gate: tuple[Window, ...] | None


@dataclass(frozen=True)
class Compartment:
    """`product` (an index, or NONE) and `quantity` are what it holds when the vessel opens."""

    id: str
    capacity: float
    product: int = NONE
    quantity: float = 0.0


@dataclass(frozen=True)
class Vessel:
    """It is inside `open_port` at `open_at`: working there needs no call, and leaving needs an open gate.

    No passage and no operation overlaps one of the sorted, disjoint `off_hire` windows; it waits until the
    window has closed. A vessel given by `capacity` has one compartment. `drops_made` counts the discharge
    calls since it last loaded; where `dropping_here` is set, the stay at `open_port` is one of them.
    """

    id: str
    capacity: float
    compartments: tuple[Compartment, ...]
    open_port: int
    open_at: float
    off_hire: tuple[Window, ...] = ()
    drops_made: int = 0
    dropping_here: bool = False


@dataclass(frozen=True)
class Stop:
    """A cargo's loading or discharge. It starts in `window` (already cut off at the horizon).

    For vessel v it takes `fixed_hours[v] + quantity * hours_per_unit`, and costs `cost[v]`.
    """

    port: int
    window: Window
    hours_per_unit: float
    fixed_hours: Floats
    cost: Floats


@dataclass(frozen=True)
class Size:
    """The owner picks the quantity in `[least, most]`, which are equal unless the terms are MOLOO.

    Room and port time are held for `max(quantity, reserved)`; `reserved` is 0 unless the terms are MOLCO.
    """

    nominal: float
    least: float
    most: float
    reserved: float = 0.0


@dataclass(frozen=True)
class Cargo:
    """Carrying it earns `freight + freight_per_unit * quantity`.

    Leaving it costs `relet_cost` and earns nothing; it may not be left where it is `required`.
    `vessels[v]` is true where allowed lists, pins, draft and capacity all let v carry it. A cargo `aboard` a
    vessel has only its discharge left, which is always planned, late if need be. Carrying it on any vessel
    but `baseline_vessel`, or leaving it, costs the problem's `change_cost`.
    """

    id: str
    spot: bool
    required: bool
    size: Size
    load: Stop
    discharge: Stop
    freight: float
    freight_per_unit: float
    relet_cost: float
    vessels: Flags
    aboard: int = NONE
    baseline_vessel: int = NONE


@dataclass(frozen=True)
class Storage:
    """It holds `initial` at `known_at`. No operation on it starts earlier, and its limits hold from then on.

    In a replan `initial` may lie outside the limits. An operation takes `setup_hours`, then transfers evenly
    for `quantity * hours_per_unit`. `shortage_cost` is per unit, and None where `min` is a hard limit.
    """

    id: str
    port: int
    product: int
    supplies: bool
    min: float
    max: float
    initial: float
    rate_per_hour: float
    hours_per_unit: float
    setup_hours: float
    setup_cost: float
    cost_per_unit: float
    shortage_cost: float | None
    known_at: float = 0.0


@dataclass(frozen=True)
class ParcelAboard:
    """Loaded already, and always discharged. Its step has `parcel` = its position in `Pair.aboard`."""

    id: str
    vessel: int
    quantity: float


@dataclass(frozen=True)
class Lifting:
    """A parcel under a COA. Its windows bound the starts of its operations."""

    size: Size
    load_window: Window
    discharge_window: Window


@dataclass(frozen=True)
class Pair:
    """`max_visits` is the number of parcels that may still be loaded; those `aboard` are extra.

    Under VMI `programmes` is None. Under a COA the search picks one programme and carries all its liftings,
    in sizes that add up to the nominal ones; their windows then take the place of the stock limits.
    New parcels are numbered from `len(aboard)`. Freight is earned on every parcel discharged.
    """

    id: str
    source: int
    sink: int
    max_visits: int
    min_quantity: float
    max_quantity: float
    freight_per_unit: float
    aboard: tuple[ParcelAboard, ...] = ()
    programmes: tuple[tuple[Lifting, ...], ...] | None = None
    loaded_in_history: int = 0


@dataclass(frozen=True)
class Sailing:
    """Indexed `[vessel, from, to]`; 0 on the diagonal, and infinite where there is no leg.

    Neither includes the port call. The triangle inequality may not hold. `distance_nm` is NaN where
    unknown, and is indexed `[from, to]` like `estimated`. `own_leg` marks a vessel's own legs, whose
    distances are in `own_distance_nm`.
    """

    hours: Floats
    cost: Floats
    distance_nm: Floats
    estimated: Flags
    own_leg: Flags
    own_distance_nm: dict[tuple[int, int, int], float]


@dataclass(frozen=True)
class Problem:
    """Operations start by `horizon`. `may_call[vessel, port]` covers allowed ports and draft.

    `warm_start` is a draft to begin from. It may be partial or infeasible: a method keeps what it can.
    """

    clock: Clock
    horizon: float
    ports: tuple[Port, ...]
    vessels: tuple[Vessel, ...]
    cargoes: tuple[Cargo, ...]
    storages: tuple[Storage, ...]
    pairs: tuple[Pair, ...]
    products: tuple[str, ...]
    sailing: Sailing
    may_call: Flags
    max_drops: int | None
    change_cost: float = 0.0
    warm_start: Draft | None = None

    @property
    def is_network(self) -> bool:
        return bool(self.storages) and not self.pairs
