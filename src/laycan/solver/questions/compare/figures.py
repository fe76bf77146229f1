"""The arms' plans as the comparison document."""

from collections.abc import Sequence

import numpy as np

from laycan.solver.model.comparison import (
    AgreedLifting,
    CoaArm,
    Comparison,
    GainSplit,
    Laycan,
    PairGain,
    PairMovement,
    PieceResult,
    Spread,
    VmiArm,
)
from laycan.solver.model.plan import Freight, Plan
from laycan.solver.model.scenario import Scenario
from laycan.solver.questions.compare.arms import Arm, ArmUnderCoa
from laycan.solver.questions.compare.notes import notes_on

_CUT_SHORT = "Its search was not finished, so the gain may be overstated."
_PERCENTILES = (10, 50, 90)


def comparison(vmi: Plan, like_for_like: Arm, arms: Sequence[ArmUnderCoa]) -> Comparison:
    scenario = like_for_like.situation.scenario
    held = like_for_like.result() if like_for_like.profit is not None else None
    free, bound = _vmi_arm(scenario, vmi), _vmi_arm(scenario, held) if held else None
    coa = [
        _coa_arm(arm, free, bound).model_copy(update={"notes": notes_on(arm, like_for_like, arms) or None})
        for arm in arms
    ]
    return Comparison(vmi=free, like_for_like=bound, coa=coa)


def with_pieces(base: Comparison, pieces: Sequence[PieceResult]) -> Comparison:
    arms = []
    for index, arm in enumerate(base.coa):
        moved = {each.pair: each.quantity for each in arm.pairs}
        by_pair = [
            PairGain(
                pair=piece.pair,
                like_for_like_gain=gain,
                break_even_rebate_per_unit=_per_unit(gain, moved[piece.pair]),
            )
            for piece in pieces
            if piece.pair and (gain := piece.gains[index]) is not None
        ]
        by_pair.sort(key=lambda each: -each.like_for_like_gain)
        spread = _spread([piece.gains[index] for piece in pieces if piece.pair is None])
        arms.append(arm.model_copy(update={"by_pair": by_pair or None, "spread": spread}))
    return base.model_copy(update={"coa": arms})


def _vmi_arm(scenario: Scenario, plan: Plan) -> VmiArm:
    return VmiArm(feasible=plan.feasible, profit=plan.profit, pairs=_movements(scenario, plan), plan=plan)


def _coa_arm(arm: ArmUnderCoa, vmi: VmiArm, like_for_like: VmiArm | None) -> CoaArm:
    plan = arm.result()
    feasible = plan if plan and plan.feasible else None
    pairs = _movements(arm.situation.scenario, plan) if plan else []
    moved = sum(each.quantity for each in pairs)
    gain = vmi.profit - feasible.profit if feasible else None
    like_gain = like_for_like.profit - feasible.profit if feasible and like_for_like else None
    return CoaArm(
        option=arm.terms.option,
        tolerance_percent=arm.terms.tolerance_percent,
        feasible=feasible is not None,
        reason=(_CUT_SHORT if arm.cut_short else None) if feasible else arm.why_infeasible(),
        profit=feasible.profit if feasible else None,
        gain=gain,
        loss_percent=100 * gain / vmi.profit if gain is not None and vmi.profit > 0 else None,
        gain_split=_gain_split(vmi.plan, feasible) if feasible else None,
        like_for_like_gain=like_gain,
        like_for_like_split=_gain_split(like_for_like.plan, feasible) if feasible and like_for_like else None,
        extra_quantity=round(sum(each.quantity for each in vmi.pairs) - moved, 6) + 0.0 if feasible else None,
        break_even_rebate_per_unit=_per_unit(like_gain, moved),
        pairs=pairs,
        liftings=_liftings(arm, plan) if plan else None,
        plan=plan,
    )


def _liftings(arm: ArmUnderCoa, plan: Plan) -> list[AgreedLifting]:
    """The plan names its parcels, and the draft does not; a loading is known by its pair and its start."""
    clock, storages = arm.situation.problem.clock, arm.situation.problem.storages
    operations = (op for route in plan.routes for call in route.calls for op in call.operations)
    loadings = [op for op in operations if op.parcel and op.action == "load"]
    liftings = []
    for pair, step, lifting in arm.liftings():
        own = [op for op in loadings if op.storage == storages[pair.source].id and op.pair in (None, pair.id)]
        loading = min(
            own, key=lambda op: (abs(clock.hours(op.start) - step.start), abs(op.quantity - step.quantity))
        )
        loadings.remove(loading)
        load, discharge = (
            Laycan.model_validate({"from": clock.moment(opens), "to": clock.moment(closes)})
            for opens, closes in (lifting.load_window, lifting.discharge_window)
        )
        liftings.append(
            AgreedLifting(
                pair=pair.id,
                parcel=loading.parcel or "",
                quantity=lifting.size.nominal,
                load_window=load,
                discharge_window=discharge,
            )
        )
    return liftings


def _per_unit(gain: float | None, quantity: float) -> float | None:
    return gain / quantity if gain is not None and quantity else None


def _spread(gains: list[float | None]) -> Spread | None:
    if not gains:
        return None
    found = [gain for gain in gains if gain is not None]
    low, median, high = np.percentile(found, _PERCENTILES).tolist() if found else (None, None, None)
    return Spread(samples=len(gains), feasible=len(found), low=low, median=median, high=high)


def _gain_split(vmi: Plan, coa: Plan) -> GainSplit:
    ours, theirs = vmi.freight or Freight(), coa.freight or Freight()
    return GainSplit(
        spot_freight=ours.spot - theirs.spot,
        contract_freight=ours.contract - theirs.contract,
        pair_freight=ours.pairs - theirs.pairs,
        network_sales=ours.network - theirs.network if ours.network or theirs.network else None,
        end_value=vmi.end_value - coa.end_value if vmi.end_value or coa.end_value else None,
        costs=coa.costs.total - vmi.costs.total,
    )


def _movements(scenario: Scenario, plan: Plan) -> list[PairMovement]:
    delivered: dict[str | None, list[float]] = {pair.sink: [] for pair in scenario.inventory_pairs}
    for operation in (op for route in plan.routes for call in route.calls for op in call.operations):
        if operation.storage in delivered:
            delivered[operation.storage].append(operation.quantity)
    return [
        PairMovement(pair=pair.id, parcels=len(delivered[pair.sink]), quantity=sum(delivered[pair.sink]))
        for pair in scenario.inventory_pairs
    ]
