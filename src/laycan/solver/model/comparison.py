"""The VMI-against-COA document."""

from laycan.solver.model.fields import Document, Maybe
from laycan.solver.model.plan import Plan
from laycan.solver.model.scenario import ToleranceOption


class PairMovement(Document):
    pair: str
    parcels: int
    quantity: float


class GainSplit(Document):
    """Adds up to `gain`. `costs` is what VMI saves."""

    spot_freight: float
    contract_freight: float
    pair_freight: float
    costs: float


class VmiArm(Document):
    feasible: bool
    profit: float
    pairs: list[PairMovement]
    plan: Plan


class CoaArm(Document):
    """`gain` is VMI's profit less this arm's. An infeasible arm has a `reason`, and no gain."""

    option: ToleranceOption
    tolerance_percent: float
    feasible: bool
    reason: Maybe[str] = None
    profit: float | None
    gain: float | None
    loss_percent: float | None
    gain_split: GainSplit | None
    pairs: list[PairMovement]
    plan: Plan | None


class Comparison(Document):
    vmi: VmiArm
    coa: list[CoaArm]
