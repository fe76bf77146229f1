"""A scenario resolved for computing: indices for ids, hours since `start` for moments, defaults filled in.

Every method reads this and nothing else. Replans, COA arms and assessments are made by altering a
problem (`dataclasses.replace`), so no method needs to know which of them it is solving.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from laycan.solver.model.draft import NONE, Draft, Step
from laycan.solver.model.features import Feature
from laycan.solver.model.moments import Clock
from laycan.solver.model.sailing import Sailing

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
    A vessel earns the `end_value` of the port of its last operation, or else of its open port. In a replan,
    work that is under way holds one berth until each of `berths_busy_until`.
    """

    id: str
    call_cost: float
    call_hours: float
    berths: int | None
    gate: tuple[Window, ...] | None
    end_value: float = 0.0
    berths_busy_until: tuple[float, ...] = ()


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
    `hire_per_hour` runs from `open_at` to the end of its last operation, less off-hire. In a replan,
    giving it any more work costs `cost_if_used`: for the days since its last, and for the move since then.
    """

    id: str
    capacity: float
    compartments: tuple[Compartment, ...]
    open_port: int
    open_at: float
    off_hire: tuple[Window, ...] = ()
    drops_made: int = 0
    dropping_here: bool = False
    hire_per_hour: float = 0.0
    full_cargoes: bool = False
    cost_if_used: float = 0.0
    under_way: bool = False


@dataclass(frozen=True)
class Stop:
    """A cargo's loading or discharge. It starts in `window` (already cut off at the horizon).

    For vessel v it takes `fixed_hours[v] + quantity * hours_per_unit`, and costs `cost[v]` and its fuel.
    The fixed hours include the port's queue.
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
    """Carrying it earns `freight + freight_per_unit * quantity`, which are net of commission.

    Leaving it costs `relet_cost` and earns nothing; it may not be left where it is `required`.
    `vessels[v]` is true where allowed lists, pins, draft and capacity all let v carry it. A cargo `aboard` a
    vessel has only its discharge left, which is always planned, late if need be. Carrying it on any vessel
    but `baseline_vessel`, or leaving it, costs the problem's `change_cost`. Nothing else is aboard with a
    `sole` cargo. `compartments` are those that it fills where it is aboard a vessel that has several.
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
    sole: bool = False
    compartments: tuple[int, ...] = ()


class Spell(NamedTuple):
    """A storage's figures from `begins` until the next spell. `loss_cost` is None where the limit is hard."""

    begins: float
    rate_per_hour: float
    loss_cost: float | None


@dataclass(frozen=True)
class Storage:
    """It holds `initial` at `known_at`. No operation on it starts earlier, and its limits hold from then on.

    In a replan `initial` may lie outside the limits. An operation takes `setup_hours` (the port's queue
    included), then transfers evenly for `transfer_hours + quantity * hours_per_unit`, of which one is 0.
    `shortage_cost` and `overflow_cost` are per unit, and None where the limit is hard. They and the rate hold
    from `known_at` until the first spell of `forecast`. `price_per_unit` is earned on what has flowed in by
    the horizon, when the level must lie between `end_min` and `end_max`.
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
    overflow_cost: float | None = None
    forecast: tuple[Spell, ...] = ()
    end_min: float = -math.inf
    end_max: float = math.inf
    transfer_hours: float = 0.0
    price_per_unit: float = 0.0

    @property
    def spells(self) -> tuple[Spell, ...]:
        """All its figures, from `known_at` on."""
        loss_cost = self.overflow_cost if self.supplies else self.shortage_cost
        return Spell(self.known_at, self.rate_per_hour, loss_cost), *self.forecast

    def flow_until(self, moment: float) -> float:
        """What it produces or consumes from `known_at` until then."""
        ends = [*(min(spell.begins, moment) for spell in self.forecast), moment]
        return sum(
            abs(spell.rate_per_hour) * max(0.0, end - spell.begins)
            for spell, end in zip(self.spells, ends, strict=True)
        )


@dataclass(frozen=True)
class ParcelAboard:
    """Loaded already, and always discharged. Its step has `parcel` = its position in `Pair.aboard`."""

    id: str
    vessel: int
    quantity: float
    compartments: tuple[int, ...] = ()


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
    New parcels are numbered from `len(aboard)`. Freight, net of commission, is earned on every parcel
    discharged. Several pairs may have one source.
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
    sole: bool = False


@dataclass(frozen=True)
class PortFuel:
    """What an hour's fuel costs, emissions included, by `[vessel, port]`.

    `working` holds in calls and operations, but `discharging` while a discharge transfers. `idle` holds in
    the other hours on hire, off or in that port, until the vessel's last operation ends. A canal's hours are
    part of the passage, and port time that is only reserved is idle.
    """

    working: Floats
    discharging: Floats
    idle: Floats


@dataclass(frozen=True)
class Problem:
    """Operations start by `horizon`. `may_call[vessel, port]` covers allowed ports and draft.

    `most_aboard[vessel, port]` is what the draft allows on arriving and on leaving; infinite where all fits.
    `ports` holds only those in use. `features` names the optional parts of the model that the scenario uses.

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
    most_aboard: Floats
    port_fuel: PortFuel
    max_drops: int | None
    features: frozenset[Feature] = frozenset()
    slot_hours: float | None = None
    buffer_hours: float = 0.0
    change_cost: float = 0.0
    warm_start: Draft | None = None

    @property
    def is_network(self) -> bool:
        return bool(self.storages) and not self.pairs and not self.cargoes

    def pair_of(self, step: Step) -> int:
        """The index of the pair whose parcel a step moves, or NONE."""
        if step.pair != NONE or step.cargo != NONE:
            return step.pair
        return next(
            (p for p, pair in enumerate(self.pairs) if step.storage in (pair.source, pair.sink)), NONE
        )
