"""The answer to "should we take this cargo?"."""

from laycan.solver.model.fields import Document, Maybe
from laycan.solver.model.plan import Plan, Voyage


class VesselChoice(Document):
    """What the fleet gains if this vessel takes the cargo, and which cargoes then drop out."""

    vessel: str
    profit_change: float
    break_even_freight: float
    cargoes_dropped: list[str]


class Assessment(Document):
    """`break_even_freight` is a gross lump sum. `vessels` holds the best three; `plan` uses the first.

    `voyage` is the estimate of the voyage that carries it there. Where no plan with the cargo was found,
    `reason` says why and the figures are null; it is `impossible` only where that is proven.
    """

    cargo: str
    feasible: bool
    worth_taking: bool
    reason: Maybe[str] = None
    impossible: Maybe[bool] = None
    baseline_profit: float
    profit_change: float | None
    break_even_freight: float | None
    break_even_freight_per_unit: float | None
    vessels: list[VesselChoice]
    voyage: Maybe[Voyage] = None
    plan: Plan | None
