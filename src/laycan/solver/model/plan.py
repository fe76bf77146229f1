"""The plan document. A plan sent in for checking needs only `routes`; the checker works out the rest."""

from typing import Literal

from laycan.solver.model.fields import Document, Id, Instant, Maybe, NonNegative
from laycan.solver.model.plan_changes import PlanChanges
from laycan.solver.model.scenario import Action


class Operation(Document):
    """Names a `cargo`; or a `storage` with a `parcel` (pairs) or a `compartment` (networks)."""

    action: Action
    cargo: Maybe[Id] = None
    storage: Maybe[Id] = None
    parcel: Maybe[str] = None
    compartment: Maybe[Id] = None
    quantity: NonNegative
    start: Instant
    end: Instant


class Passage(Document):
    """The sailing that leads to a call. `estimated` marks a distance worked out from positions."""

    from_port: Id
    departure: Instant
    hours: float
    distance_nm: Maybe[float] = None
    cost: float
    laden: bool
    estimated: bool


class Call(Document):
    """`arrival` is when the vessel enters the port, after any wait outside; `departure` when it leaves."""

    port: Id
    arrival: Instant
    departure: Instant
    passage: Maybe[Passage] = None
    operations: list[Operation] = []


class Performance(Document):
    """How a vessel or the fleet spends the horizon. `tce_per_day` is revenue less costs, per day on hire."""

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
    fuel_tonnes: Maybe[float] = None
    co2_tonnes: Maybe[float] = None


class Route(Document):
    vessel: Id
    calls: list[Call] = []
    performance: Maybe[Performance] = None


class Costs(Document):
    sailing: float = 0
    port: float = 0
    relet: float = 0
    shortage: float = 0


class Freight(Document):
    """The parts of `revenue`."""

    contract: float = 0
    spot: float = 0
    pairs: float = 0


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
    """

    feasible: bool = False
    profit: float = 0
    revenue: float = 0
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
