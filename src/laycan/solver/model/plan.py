"""The plan document. A plan sent in for checking needs only `routes`; the checker works out the rest."""

from datetime import UTC, datetime
from typing import Annotated, Literal

from pydantic import ConfigDict, Field

from laycan.solver.model.fields import Document, Id, Instant, Maybe, NonNegative
from laycan.solver.model.plan_changes import PlanChanges
from laycan.solver.model.scenario import Action, Knots

# A moment that a plan sent in leaves to the checker.
UNSTATED = datetime(1900, 1, 1, tzinfo=UTC)


def _always_written(*fields: str) -> ConfigDict:
    """The schema promises readers these fields, though a plan sent in may leave them out."""
    return ConfigDict(json_schema_extra={"required": list(fields)})


class Operation(Document):
    """Names a `cargo`; or a `storage` with a `parcel` (pairs) or a `compartment` (networks).

    A cargo or parcel lists its `compartments` in a vessel that has several. `pair` is given where a source
    feeds several. `slack_hours` is how much later the vessel could be, at its planned speeds, without
    breaking a rule here or further on. `cost` includes fuel.
    """

    action: Action
    cargo: Maybe[Id] = None
    storage: Maybe[Id] = None
    pair: Maybe[Id] = None
    parcel: Maybe[str] = None
    compartment: Maybe[Id] = None
    compartments: Maybe[list[Id]] = None
    quantity: NonNegative
    start: Instant
    end: Instant
    slack_hours: Maybe[float] = None
    cost: Maybe[float] = None
    emissions_cost: Maybe[float] = None
    revenue: Maybe[float] = None
    commission: Maybe[float] = None

    @property
    def identity(self) -> tuple[object, ...]:
        """The same for the same work in any plan, whatever figures were worked out for it there."""
        what = self.action, self.cargo, self.storage, self.parcel, self.compartment
        return *what, self.quantity, self.start, self.end


class Passage(Document):
    """The sailing that leads to a call. A plan sent in may give just `speed_knots` and `via`.

    `hours` includes canals and the sea margin, and `distance_nm` neither. `cost` includes fuel, of whose
    `fuel_tonnes` the `eca_fuel_tonnes` are a part. `estimated` marks a distance worked out from positions.
    """

    model_config = _always_written("from_port", "departure", "hours", "cost", "laden", "estimated")

    from_port: Annotated[str, Field(strict=True, max_length=200)] = ""
    departure: Instant = UNSTATED
    hours: float = 0
    distance_nm: Maybe[float] = None
    cost: float = 0
    laden: bool = False
    estimated: bool = False
    speed_knots: Maybe[Knots] = None
    via: Maybe[list[Id]] = None
    eca_nm: Maybe[float] = None
    canal_cost: Maybe[float] = None
    emissions_cost: Maybe[float] = None
    fuel_tonnes: Maybe[float] = None
    eca_fuel_tonnes: Maybe[float] = None

    @property
    def is_priced(self) -> bool:
        """As the checker wrote it, and not just a choice of speed and way."""
        return self.departure != UNSTATED


class Call(Document):
    """`arrival` is when the vessel enters the port, after any wait outside; `departure` when it leaves.

    A plan sent in may leave both out: the vessel then sails as soon as it may. `cost` is that of entering.
    """

    model_config = _always_written("port", "arrival", "departure")

    port: Id
    arrival: Instant = UNSTATED
    departure: Instant = UNSTATED
    passage: Maybe[Passage] = None
    operations: list[Operation] = []
    cost: Maybe[float] = None
    emissions_cost: Maybe[float] = None


class Costs(Document):
    """Fuel is in `sailing` and `port`."""

    sailing: float = 0
    port: float = 0
    relet: float = 0
    shortage: float = 0
    commission: float = 0
    canals: float = 0
    emissions: float = 0
    hire: float = 0
    overflow: float = 0

    @property
    def total(self) -> float:
        return float(sum(vars(self).values()))


class Bunkers(Document):
    fuel: Id
    tonnes: float


class Voyage(Document):
    """From one time that the vessel is empty to the next, with the ballast before. `days` are on hire.

    `tce_per_day` is revenue less all costs but hire, over the days. `carries` names cargoes, parcels and
    products.
    """

    start: Instant
    end: Instant
    days: float
    revenue: float
    costs: Costs
    tce_per_day: float | None
    ports: list[Id]
    carries: list[str]
    laden_days: float
    ballast_days: float
    port_days: float
    idle_days: float
    bunkers: list[Bunkers] = []
    fuel_tonnes: Maybe[float] = None
    co2_tonnes: Maybe[float] = None


class DayRates(Document):
    """What a vessel's day is charged from `at` on: `idle_emissions` is for a day in an `ets` port."""

    at: Instant
    hire: float
    idle_fuel: float
    idle_emissions: float


class Performance(Document):
    """How a vessel or the fleet spends the horizon.

    `voyage_tce_per_day` is revenue less all costs but hire, over the days of its voyages. `tce_per_day`
    spreads the same over all days on hire until `end`, and so depends on where that lies.
    """

    laden_days: float
    ballast_days: float
    port_days: float
    idle_days: float
    off_hire_days: float
    utilisation_percent: float
    quantity_delivered: float
    revenue: float
    sailing_cost: float
    port_cost: float
    tce_per_day: float | None
    voyage_tce_per_day: Maybe[float] = None
    fuel_tonnes: Maybe[float] = None
    co2_tonnes: Maybe[float] = None


class Route(Document):
    vessel: Id
    calls: list[Call] = []
    performance: Maybe[Performance] = None
    voyages: Maybe[list[Voyage]] = None
    end_value: Maybe[float] = None
    day_rates: Maybe[list[DayRates]] = None


class Freight(Document):
    """The parts of `revenue`."""

    contract: float = 0
    spot: float = 0
    pairs: float = 0
    network: float = 0


class Unserved(Document):
    """A cargo the fleet does not carry.

    `reason` is `no_vessel_fits`, `out_of_reach`, `does_not_pay`, `fleet_better_used` or `not_planned`.
    `break_even_freight` is a lump sum.
    """

    cargo: Id
    reason: str = "not_planned"
    detail: str = ""
    relet: bool = False
    vessel: Maybe[Id] = None
    late_hours: Maybe[float] = None
    break_even_freight: Maybe[float] = None


class Level(Document):
    at: Instant
    level: float


class StockRate(Document):
    """A storage's rate from `at` on, and the price of a unit that is short or overflows, if it has one."""

    at: Instant
    rate_per_day: float
    loss_cost_per_unit: Maybe[float] = None


class Inventory(Document):
    """`levels` holds every breakpoint; two at one moment are a jump.

    `days_of_cover` is the least, over the horizon, of the days until it would run dry or overflow.
    """

    storage: Id
    levels: list[Level] = []
    lowest: Maybe[float] = None
    highest: Maybe[float] = None
    days_of_cover: Maybe[float] = None
    shortage: Maybe[float] = None
    overflow: Maybe[float] = None
    rates: Maybe[list[StockRate]] = None


class Commitment(Document):
    """The operation at which a cargo or storage has the least time in hand."""

    vessel: Id
    port: Id
    action: Action
    cargo: Maybe[Id] = None
    storage: Maybe[Id] = None
    start: Instant
    slack_hours: float


class Violation(Document):
    """A broken rule: what (`rule`, `kind`), where, when (`at`) and by how much (`amount` in `unit`)."""

    rule: int
    kind: str
    message: str
    vessel: Maybe[str] = None
    port: Maybe[str] = None
    cargo: Maybe[str] = None
    storage: Maybe[str] = None
    pair: Maybe[str] = None
    at: Maybe[Instant] = None
    amount: float
    unit: Literal["hours", "quantity", "count", "m"]


class SolverReport(Document):
    """`bound` is a proven upper limit on profit."""

    method: str = "auto"
    seed: int = 1
    seconds: float = 0
    optimal: bool = False
    iterations: Maybe[int] = None
    threads: Maybe[int] = None
    bound: Maybe[float] = None
    gap_percent: Maybe[float] = None


class Plan(Document):
    """In a replan, `routes` runs from the scenario's start, and what began before `as_of` is history.

    Rules that history broke are in `past_violations`, and do not make the plan infeasible.
    `change_cost` is the price put on moved cargoes; it is not part of `profit`.
    `tightest` lists the commitments with the least slack first. `notes` are remarks on the scenario.
    """

    feasible: bool = False
    profit: float = 0
    revenue: float = 0
    end_value: float = 0
    costs: Costs = Costs()
    freight: Maybe[Freight] = None
    routes: list[Route]
    unserved: list[Unserved] = []
    inventory: list[Inventory] = []
    violations: list[Violation] = []
    fleet: Maybe[Performance] = None
    solver: Maybe[SolverReport] = None
    as_of: Maybe[Instant] = None
    past_violations: Maybe[list[Violation]] = None
    change_cost: Maybe[float] = None
    changes: Maybe[PlanChanges] = None
    tightest: Maybe[list[Commitment]] = None
    notes: Maybe[list[str]] = None
