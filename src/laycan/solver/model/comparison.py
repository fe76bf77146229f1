"""The VMI-against-COA document."""

from pydantic import Field

from laycan.solver.model.fields import Document, Instant, Maybe
from laycan.solver.model.plan import Plan
from laycan.solver.model.scenario import ToleranceOption


class PairMovement(Document):
    pair: str
    parcels: int
    quantity: float


class Laycan(Document):
    from_: Instant = Field(alias="from")
    to: Instant


class AgreedLifting(Document):
    """The nominal quantity and the windows that the COA gives a `parcel` of the arm's plan."""

    pair: str
    parcel: str
    quantity: float
    load_window: Laycan
    discharge_window: Laycan


class GainSplit(Document):
    """Adds up to the gain. `costs` is what VMI saves."""

    spot_freight: float
    contract_freight: float
    pair_freight: float
    network_sales: Maybe[float] = None
    end_value: Maybe[float] = None
    costs: float


class PairGain(Document):
    """The like-for-like gain if this pair alone goes over to VMI, and that gain per unit of the pair."""

    pair: str
    like_for_like_gain: float
    break_even_rebate_per_unit: float | None


class Spread(Document):
    """The 10th, 50th and 90th percentile of the like-for-like gain, over the `feasible` of the `samples`."""

    samples: int
    feasible: int
    low: float | None
    median: float | None
    high: float | None


class VmiArm(Document):
    feasible: bool
    profit: float
    pairs: list[PairMovement]
    plan: Plan


class CoaArm(Document):
    """`gain` is VMI's profit less this arm's. An infeasible arm has a `reason`, and no gain.

    `like_for_like_gain` is the gain when VMI moves the same quantity for each pair as this arm, and
    `extra_quantity` is what VMI moves beyond that when it is free to. `by_pair` has the largest gain first.
    """

    option: ToleranceOption
    tolerance_percent: float
    feasible: bool
    reason: Maybe[str] = None
    profit: float | None
    gain: float | None
    loss_percent: float | None
    gain_split: GainSplit | None
    like_for_like_gain: float | None = None
    like_for_like_split: Maybe[GainSplit] = None
    extra_quantity: float | None = None
    break_even_rebate_per_unit: float | None = None
    by_pair: Maybe[list[PairGain]] = None
    spread: Maybe[Spread] = None
    notes: Maybe[list[str]] = None
    pairs: list[PairMovement]
    liftings: Maybe[list[AgreedLifting]] = None
    plan: Plan | None


class Comparison(Document):
    """`like_for_like` is VMI held to the quantities of the COA, which are the same in every arm."""

    vmi: VmiArm
    like_for_like: Maybe[VmiArm] = None
    coa: list[CoaArm]


class PieceResult(Document):
    """What one pair or one sample of a comparison found: each arm's like-for-like gain, or null.

    `better` is the comparison with a more profitable like-for-like plan, where the piece came upon one.
    """

    pair: Maybe[str] = None
    gains: list[float | None]
    better: Maybe[Comparison] = None
