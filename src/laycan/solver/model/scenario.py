"""The scenario document, as users write it. `validation.parse_scenario` is the way to make one."""

import math
from typing import Annotated, Literal

from pydantic import Field

from laycan.solver.model.fields import (
    LONGEST_HOURS,
    Count,
    Days,
    Document,
    Flag,
    Hours,
    Id,
    Maybe,
    Moment,
    NonNegative,
    Number,
    Percent,
    Positive,
    Text,
    TimeOfDay,
    Timezone,
)

Action = Literal["load", "discharge"]
ToleranceOption = Literal["molco", "moloo"]
SINGLE_HOLD = "hold"
Knots = Annotated[float, Field(strict=True, ge=0.1, le=1000)]
Miles = Annotated[float, Field(strict=True, ge=0, le=100_000)]


class Period(Document):
    """From one moment to another. A bare date in `to` includes that day."""

    from_: Moment = Field(alias="from")
    to: Moment


class DailyHours(Document):
    """Local hours that repeat daily. `to` before `from` spans midnight."""

    from_: TimeOfDay = Field(alias="from")
    to: TimeOfDay


class Fuel(Document):
    """A grade of bunkers. `fueleu_cost_per_tonne` is due on the same share of it as emission allowances."""

    id: Id
    price_per_tonne: NonNegative
    co2_per_tonne: Maybe[NonNegative] = None
    fueleu_cost_per_tonne: Maybe[Number] = None


class Canal(Document):
    """The toll and time of one transit. An entry for one `vessel` wins over a general one."""

    id: Id
    cost: Maybe[NonNegative] = None
    ballast_cost: Maybe[NonNegative] = None
    hours: Maybe[Hours] = None
    max_draft_m: Maybe[Positive] = None
    vessel: Maybe[Id] = None


class Port(Document):
    """Without `lat` and `lon`, `locode` (or else an `id` that is a UN/LOCODE) gives the position.

    `waiting_hours` is the queue before each operation. A vessel that ends here earns `end_value`.
    `ets` puts the port under the EU's emissions rules; by default those with an EEA code are.
    """

    id: Id
    name: Maybe[Text] = None
    locode: Maybe[Id] = None
    lat: Maybe[Annotated[float, Field(strict=True, ge=-90, le=90)]] = None
    lon: Maybe[Annotated[float, Field(strict=True, ge=-180, le=180)]] = None
    timezone: Maybe[Timezone] = None
    call_cost: Maybe[NonNegative] = None
    call_hours: Maybe[Hours] = None
    max_draft_m: Maybe[Positive] = None
    berths: Maybe[Count] = None
    open_hours: Maybe[list[DailyHours]] = None
    closures: Maybe[list[Period]] = None
    waiting_hours: Maybe[Hours] = None
    ets: Maybe[Flag] = None
    end_value: Maybe[Number] = None


class Leg(Document):
    """Either `distance_nm`, or `hours` and perhaps `cost`. Serves both ways unless the reverse is given.

    Legs between the same ports that differ in `via`, the canals passed, are alternatives.
    """

    from_: Id = Field(alias="from")
    to: Id
    distance_nm: Maybe[Miles] = None
    hours: Maybe[Hours] = None
    cost: Maybe[NonNegative] = None
    vessel: Maybe[Id] = None
    via: Maybe[list[Id]] = None
    eca_nm: Maybe[Miles] = None


class Compartment(Document):
    id: Id
    capacity: Positive


class Onboard(Document):
    """What a vessel holds when it opens.

    One of: `{cargo, quantity?}`, `{pair, quantity, parcel?}`, `{product, quantity, compartment}`.
    A cargo or parcel may name its `compartments`.
    """

    cargo: Maybe[Id] = None
    pair: Maybe[Id] = None
    parcel: Maybe[Id] = None
    product: Maybe[Id] = None
    compartment: Maybe[Id] = None
    quantity: Maybe[NonNegative] = None
    compartments: Maybe[list[Id]] = None


class Speed(Document):
    """Tonnes of fuel a day at one speed. Without a figure, the speed is not sailed in that condition."""

    knots: Knots
    laden_fuel_per_day: Maybe[NonNegative] = None
    ballast_fuel_per_day: Maybe[NonNegative] = None


class Vessel(Document):
    """During `off_hire` it neither sails nor works. Fuel is in tonnes, and priced if there is a `sea_fuel`.

    `speeds` takes the place of `speed_knots` and `fuel_per_sailing_day`. With `tonnes_per_cm`, `draft_m` is
    the draft when full. `hire_per_day` is what a day of the vessel costs, or could earn elsewhere.
    One that is `under_way` is sailing to its open port, so reported delays put off `open_at`.
    """

    id: Id
    name: Maybe[Text] = None
    capacity: Maybe[Positive] = None
    compartments: Maybe[list[Compartment]] = None
    open_port: Id
    open_at: Maybe[Moment] = None
    speed_knots: Maybe[Knots] = None
    cost_per_sailing_day: Maybe[NonNegative] = None
    draft_m: Maybe[Positive] = None
    allowed_ports: Maybe[list[Id]] = None
    onboard: Maybe[list[Onboard]] = None
    off_hire: Maybe[list[Period]] = None
    fuel_per_sailing_day: Maybe[NonNegative] = None
    fuel_per_port_day: Maybe[NonNegative] = None
    co2_per_fuel: Maybe[NonNegative] = None
    hire_per_day: Maybe[NonNegative] = None
    speeds: Maybe[list[Speed]] = None
    sea_fuel: Maybe[Id] = None
    eca_fuel: Maybe[Id] = None
    port_fuel: Maybe[Id] = None
    fuel_per_discharge_day: Maybe[NonNegative] = None
    fuel_per_idle_day: Maybe[NonNegative] = None
    tonnes_per_cm: Maybe[Positive] = None
    full_cargoes: Maybe[Flag] = None
    under_way: Maybe[Flag] = None

    @property
    def holds(self) -> list[Compartment]:
        """Its compartments; a vessel given by `capacity` has one."""
        return self.compartments or [Compartment(id=SINGLE_HOLD, capacity=self.capacity or 0)]

    @property
    def total_capacity(self) -> float:
        return self.capacity or sum(compartment.capacity for compartment in self.compartments or ())

    def may_call(self, port: Port) -> bool:
        """With as little aboard as it takes."""
        if self.allowed_ports is not None and port.id not in self.allowed_ports:
            return False
        return self.most_aboard(port.max_draft_m) >= 0

    def most_aboard(self, max_draft_m: float | None) -> float:
        """What it can hold within a limit on draft: infinite if all, and negative if it never fits."""
        if self.draft_m is None or max_draft_m is None or self.draft_m <= max_draft_m:
            return math.inf
        if self.tonnes_per_cm is None:
            return -1.0
        # Rounded, or 12.3 m less 11.3 m would leave a cargo that just fits a gram too heavy.
        return self.total_capacity - round((self.draft_m - max_draft_m) * 100, 9) * self.tonnes_per_cm

    def fuel_curve(self, laden: bool) -> list[tuple[float, float]]:
        """Knots and tonnes a day, slowest first. Empty for a vessel that has only legs in hours."""
        if not self.speeds:
            return [(self.speed_knots, self.fuel_per_sailing_day or 0.0)] if self.speed_knots else []
        figures = [(s.knots, s.laden_fuel_per_day if laden else s.ballast_fuel_per_day) for s in self.speeds]
        return sorted((knots, tonnes) for knots, tonnes in figures if tonnes is not None)


class Tolerance(Document):
    percent: Percent
    option: ToleranceOption


class Handling(Document):
    """One vessel's fixed time and cost for a cargo's two operations, on top of the handling rates."""

    vessel: Id
    load_hours: Maybe[Hours] = None
    load_cost: Maybe[NonNegative] = None
    discharge_hours: Maybe[Hours] = None
    discharge_cost: Maybe[NonNegative] = None


class Cargo(Document):
    """A `fixed` or pinned cargo must be carried by the fleet, whatever its kind and `relet_cost`.

    `relet_cost` is net of the freight: what the other owner is paid, less what the charterer pays us.
    Nothing else is aboard with a `sole_cargo`.
    """

    id: Id
    name: Maybe[Text] = None
    kind: Literal["contract", "spot"]
    load_port: Id
    discharge_port: Id
    quantity: Positive
    load_window: Period
    discharge_window: Maybe[Period] = None
    freight: Maybe[NonNegative] = None
    freight_per_unit: Maybe[NonNegative] = None
    relet_cost: Maybe[NonNegative] = None
    allowed_vessels: Maybe[list[Id]] = None
    load_per_day: Maybe[Positive] = None
    discharge_per_day: Maybe[Positive] = None
    tolerance: Maybe[Tolerance] = None
    handling: Maybe[list[Handling]] = None
    fixed: Maybe[Flag] = None
    pinned_vessel: Maybe[Id] = None
    commission_percent: Maybe[Percent] = None
    sole_cargo: Maybe[Flag] = None


class Forecast(Document):
    """Each figure replaces the storage's own, from this moment until the next entry that gives it."""

    from_: Moment = Field(alias="from")
    rate_per_day: Maybe[Number] = None
    shortage_cost_per_unit: Maybe[NonNegative] = None
    overflow_cost_per_unit: Maybe[NonNegative] = None


class Storage(Document):
    """A positive `rate_per_day` produces, a negative one consumes.

    With `transfer_hours` a transfer takes that long, whatever its size. `end_min` and `end_max` bound the
    level at `end`. A network's demand storage pays `price_per_unit` for what is delivered by then.
    """

    id: Id
    name: Maybe[Text] = None
    port: Id
    product: Id
    min: NonNegative
    max: NonNegative
    initial: NonNegative
    rate_per_day: Number
    role: Maybe[Literal["supply", "demand"]] = None
    handling_per_day: Maybe[Positive] = None
    setup_hours: Maybe[Hours] = None
    setup_cost: Maybe[NonNegative] = None
    cost_per_unit: Maybe[NonNegative] = None
    shortage_cost_per_unit: Maybe[NonNegative] = None
    overflow_cost_per_unit: Maybe[NonNegative] = None
    forecast: Maybe[list[Forecast]] = None
    end_min: Maybe[NonNegative] = None
    end_max: Maybe[NonNegative] = None
    transfer_hours: Maybe[Hours] = None
    price_per_unit: Maybe[NonNegative] = None

    @property
    def supplies(self) -> bool:
        return self.rate_per_day > 0 or (self.rate_per_day == 0 and self.role == "supply")


class CoaLifting(Document):
    """One lifting of the contract a pair really has."""

    quantity: Positive
    load_window: Period
    discharge_window: Maybe[Period] = None


class InventoryPair(Document):
    """`laycan_days` and `coa_liftings` shape the COA arms of a comparison.

    With `rolling_visits`, `max_visits` counts only the parcels that are still to be loaded.
    """

    id: Id
    name: Maybe[Text] = None
    source: Id
    sink: Id
    max_visits: Count
    rolling_visits: Maybe[Flag] = None
    min_quantity: NonNegative
    max_quantity: Positive
    freight_per_unit: Maybe[NonNegative] = None
    laycan_days: Maybe[Days] = None
    coa_liftings: Maybe[list[CoaLifting]] = None
    commission_percent: Maybe[Percent] = None
    sole_cargo: Maybe[Flag] = None


class PositionReport(Document):
    """The vessel entered, or will enter, `port` at `at`. A vessel has one: its latest."""

    vessel: Id
    port: Id
    at: Moment


class DelayReport(Document):
    """For `hours` from `at`, the vessel makes no headway and starts no operation."""

    vessel: Id
    at: Moment
    hours: Hours


class StockReading(Document):
    storage: Id
    at: Moment
    level: NonNegative


class FinishedOperation(Document):
    """An operation as it really went, named as in a plan."""

    vessel: Id
    action: Action
    cargo: Maybe[Id] = None
    storage: Maybe[Id] = None
    parcel: Maybe[Id] = None
    compartment: Maybe[Id] = None
    quantity: Positive
    start: Moment
    end: Moment
    compartments: Maybe[list[Id]] = None


class Actuals(Document):
    """What has really happened since `start`. It wins over any plan."""

    positions: list[PositionReport] = []
    delays: list[DelayReport] = []
    readings: list[StockReading] = []
    operations: list[FinishedOperation] = []

    def __bool__(self) -> bool:
        return bool(self.positions or self.delays or self.readings or self.operations)


class Scenario(Document):
    """A fleet, and the cargoes and storages it may serve between `start` and `end`.

    `buffer_hours` is the time to keep in hand before each deadline, as far as commitments allow.
    With `slot_hours`, operations start a whole number of slots after `start`.
    """

    name: Maybe[Text] = None
    currency: Maybe[Id] = None
    quantity_unit: Maybe[Id] = None
    start: Moment
    end: Moment
    ports: list[Port]
    legs: list[Leg] = []
    vessels: list[Vessel]
    cargoes: list[Cargo] = []
    storages: list[Storage] = []
    inventory_pairs: list[InventoryPair] = []
    max_discharge_ports_per_voyage: Maybe[Count] = None
    avoid_canals: Maybe[list[Literal["suez", "panama"]]] = None
    actuals: Maybe[Actuals] = None
    fuels: Maybe[list[Fuel]] = None
    canals: Maybe[list[Canal]] = None
    ets_price_per_tonne: Maybe[NonNegative] = None
    sea_margin_percent: Maybe[Annotated[float, Field(strict=True, ge=0, le=1000)]] = None
    buffer_hours: Maybe[Hours] = None
    slot_hours: Maybe[Annotated[float, Field(strict=True, ge=0.01, le=LONGEST_HOURS)]] = None

    @property
    def network_storages(self) -> list[Storage]:
        """The storages in no pair."""
        paired = {end for pair in self.inventory_pairs for end in (pair.source, pair.sink)}
        return [storage for storage in self.storages if storage.id not in paired]

    def canals_for(self, vessel: Vessel) -> dict[str, Canal]:
        """The entry that holds for the vessel, of each canal that has one."""
        entries = sorted(self.canals or (), key=lambda canal: canal.vessel is not None)
        return {canal.id: canal for canal in entries if canal.vessel in (None, vessel.id)}
