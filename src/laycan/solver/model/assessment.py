"""The answer to "should we take this cargo?"."""

from laycan.solver.model.fields import Document, Maybe
from laycan.solver.model.plan import Plan


class VesselChoice(Document):
    """What the fleet gains if this vessel takes the cargo, and which cargoes then drop out."""

    vessel: str
    profit_change: float
    break_even_freight: float
    cargoes_dropped: list[str]


class Assessment(Document):
    """`break_even_freight` is a lump sum. `vessels` holds the best three; `plan` uses the first.

    Where no vessel can carry the cargo, `reason` says why and the figures are null.
    """

    cargo: str
    feasible: bool
    worth_taking: bool
    reason: Maybe[str] = None
    baseline_profit: float
    profit_change: float | None
    break_even_freight: float | None
    break_even_freight_per_unit: float | None
    vessels: list[VesselChoice]
    plan: Plan | None
