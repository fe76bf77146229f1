"""From the hardest reason to the softest: no vessel fits, none is in time, it loses to what is planned."""

from laycan.solver.explaining.best_placements import best_prospects
from laycan.solver.explaining.calendar import Calendar
from laycan.solver.explaining.fit import why_none_fits
from laycan.solver.explaining.gaps import Gaps
from laycan.solver.explaining.reach import reach
from laycan.solver.explaining.verdicts import with_a_place, without_a_place
from laycan.solver.model.draft import NONE, Draft
from laycan.solver.model.plan import Plan, Unserved, Violation
from laycan.solver.model.problem import Cargo, Problem
from laycan.solver.situation import Situation

_RULE_OF_CARRYING = 5
# Bounds the memory of the trials, which grow with cargoes times gaps.
_TRIALS_AT_ONCE = 100_000


def explain(situation: Situation, plan: Plan, coa_draft: Draft | None = None) -> Plan:
    """Give each unserved cargo its reason, and repeat it in the violation of one that had to be carried.

    For a COA arm pass its draft, whose liftings then keep their times and the room they reserve.
    """
    problem, left = situation.problem, {entry.cargo for entry in plan.unserved}
    cargoes = [cargo for cargo in problem.cargoes if cargo.id in left and cargo.aboard == NONE]
    if not cargoes:
        return plan
    given = {cargo.id: cargo for cargo in situation.scenario.cargoes}
    reasons = {
        cargo.id: Unserved(
            cargo=cargo.id, reason="no_vessel_fits", detail=why_none_fits(situation.scenario, given[cargo.id])
        )
        for cargo in cargoes
        if not cargo.vessels.any()
    }
    if fitting := [cargo for cargo in cargoes if cargo.id not in reasons]:
        draft = coa_draft or situation.draft(plan)
        reasons |= _reasons(problem, draft, fitting, hold_parcels=coa_draft is not None)
    unserved = [
        reasons.get(entry.cargo, entry).model_copy(update={"relet": entry.relet}) for entry in plan.unserved
    ]
    violations = [_with_reason(violation, reasons) for violation in plan.violations]
    return plan.model_copy(update={"unserved": unserved, "violations": violations})


def _reasons(
    problem: Problem, draft: Draft, cargoes: list[Cargo], *, hold_parcels: bool
) -> dict[str, Unserved]:
    calendar = Calendar(problem)
    gaps = Gaps(problem, draft, calendar, hold_parcels=hold_parcels)
    batch = max(1, _TRIALS_AT_ONCE // len(gaps.vessel))
    reasons = {}
    for first in range(0, len(cargoes), batch):
        some = cargoes[first : first + batch]
        prospects = best_prospects(some, gaps, calendar)
        for cargo, prospect, reached in zip(some, prospects, reach(problem, some, calendar), strict=True):
            if prospect:
                reasons[cargo.id] = with_a_place(problem, cargo, prospect)
            elif reached.miss:
                reasons[cargo.id] = Unserved(cargo=cargo.id, reason="out_of_reach", **vars(reached.miss))
            else:
                reasons[cargo.id] = without_a_place(problem, cargo, reached.vessels)
    return reasons


def _with_reason(violation: Violation, reasons: dict[str, Unserved]) -> Violation:
    if violation.rule != _RULE_OF_CARRYING or violation.cargo not in reasons:
        return violation
    message = f"{violation.message.rstrip('.')}. {reasons[violation.cargo].detail}"
    return violation.model_copy(update={"message": message})
