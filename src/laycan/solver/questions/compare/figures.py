"""The arms' plans as the comparison document."""

from collections.abc import Sequence

from laycan.solver.model.comparison import CoaArm, Comparison, GainSplit, PairMovement, VmiArm
from laycan.solver.model.plan import Freight, Plan
from laycan.solver.model.scenario import Scenario
from laycan.solver.questions.compare.arms import ArmUnderCoa

_CUT_SHORT = "Its search was not finished, so the gain may be overstated."


def comparison(scenario: Scenario, vmi: Plan, arms: Sequence[ArmUnderCoa]) -> Comparison:
    return Comparison(
        vmi=VmiArm(feasible=vmi.feasible, profit=vmi.profit, pairs=_movements(scenario, vmi), plan=vmi),
        coa=[_coa_arm(scenario, vmi, arm) for arm in arms],
    )


def _coa_arm(scenario: Scenario, vmi: Plan, arm: ArmUnderCoa) -> CoaArm:
    plan = arm.result()
    feasible = plan if plan and plan.feasible else None
    gain = vmi.profit - feasible.profit if feasible else None
    return CoaArm(
        option=arm.terms.option,
        tolerance_percent=arm.terms.tolerance_percent,
        feasible=feasible is not None,
        reason=(_CUT_SHORT if arm.cut_short else None) if feasible else arm.why_infeasible(),
        profit=feasible.profit if feasible else None,
        gain=gain,
        loss_percent=100 * gain / vmi.profit if gain is not None and vmi.profit > 0 else None,
        gain_split=_gain_split(vmi, feasible) if feasible else None,
        pairs=_movements(scenario, plan) if plan else [],
        plan=plan,
    )


def _gain_split(vmi: Plan, coa: Plan) -> GainSplit:
    ours, theirs = vmi.freight or Freight(), coa.freight or Freight()
    return GainSplit(
        spot_freight=ours.spot - theirs.spot,
        contract_freight=ours.contract - theirs.contract,
        pair_freight=ours.pairs - theirs.pairs,
        costs=(coa.revenue - coa.profit) - (vmi.revenue - vmi.profit),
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
