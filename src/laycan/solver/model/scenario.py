"""The scenario document, as users write it. `validation.parse_scenario` is the way to make one."""

from typing import Annotated, Literal

from pydantic import Field

from laycan.solver.model.fields import (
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


class Period(Document):
    """From one moment to another. A bare date in `to` includes that day."""

    from_: Moment = Field(alias="from")
    to: Moment


class DailyHours(Document):
    """Local hours that repeat daily. `to` before `from` spans midnight."""

    from_: TimeOfDay = Field(alias="from")
    to: TimeOfDay


class Port(Document):
    """Without `lat` and `lon`, `locode` (or else an `id` that is a UN/LOCODE) gives the position."""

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


class Leg(Document):
    """Either `distance_nm`, or `hours` and perhaps `cost`. Serves both ways unless the reverse is given."""

    from_: Id = Field(alias="from")
    to: Id
    distance_nm: Maybe[Annotated[float, Field(strict=True, ge=0, le=100_000)]] = None
    hours: Maybe[Hours] = None
    cost: Maybe[NonNegative] = None
    vessel: Maybe[Id] = None


class Compartment(Document):
    id: Id
    capacity: Positive


class Onboard(Document):
    """What a vessel holds when it opens.

    One of: `{cargo, quantity?}`, `{pair, quantity, parcel?}`, `{product, quantity, compartment}`.
    """

    cargo: Maybe[Id] = None
    pair: Maybe[Id] = None
    parcel: Maybe[Id] = None
    product: Maybe[Id] = None
    compartment: Maybe[Id] = None
    quantity: Maybe[NonNegative] = None


class Vessel(Document):
    """During `off_hire` it neither sails nor works. Fuel is in tonnes, and is reported, not priced."""

    id: Id
    name: Maybe[Text] = None
    capacity: Maybe[Positive] = None
    compartments: Maybe[list[Compartment]] = None
    open_port: Id
    open_at: Maybe[Moment] = None
    speed_knots: Maybe[Annotated[float, Field(strict=True, ge=0.1, le=1000)]] = None
    cost_per_sailing_day: Maybe[NonNegative] = None
    draft_m: Maybe[Positive] = None
    allowed_ports: Maybe[list[Id]] = None
    onboard: Maybe[list[Onboard]] = None
    off_hire: Maybe[list[Period]] = None
    fuel_per_sailing_day: Maybe[NonNegative] = None
    fuel_per_port_day: Maybe[NonNegative] = None
    co2_per_fuel: Maybe[NonNegative] = None

    @property
    def holds(self) -> list[Compartment]:
        """Its compartments; a vessel given by `capacity` has one."""
        return self.compartments or [Compartment(id=SINGLE_HOLD, capacity=self.capacity or 0)]

    @property
    def total_capacity(self) -> float:
        return self.capacity or sum(compartment.capacity for compartment in self.compartments or ())

    def may_call(self, port: Port) -> bool:
        if self.allowed_ports is not None and port.id not in self.allowed_ports:
            return False
        return self.draft_m is None or port.max_draft_m is None or self.draft_m <= port.max_draft_m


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
    """A `fixed` or pinned cargo must be carried by the fleet, whatever its kind and `relet_cost`."""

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


class Storage(Document):
    """A positive `rate_per_day` produces, a negative one consumes."""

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


class Actuals(Document):
    """What has really happened since `start`. It wins over any plan."""

    positions: list[PositionReport] = []
    delays: list[DelayReport] = []
    readings: list[StockReading] = []
    operations: list[FinishedOperation] = []

    def __bool__(self) -> bool:
        return bool(self.positions or self.delays or self.readings or self.operations)


class Scenario(Document):
    """A fleet, and the cargoes and storages it may serve between `start` and `end`."""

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

    @property
    def network_storages(self) -> list[Storage]:
        """The storages in no pair."""
        paired = {end for pair in self.inventory_pairs for end in (pair.source, pair.sink)}
        return [storage for storage in self.storages if storage.id not in paired]
