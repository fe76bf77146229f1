"""From the hardest reason to the softest: no vessel fits, none is in time, it loses to what is planned."""

from collections.abc import Iterator

from laycan.solver.explaining.best_placements import Placement, best_placements, freight_of
from laycan.solver.explaining.crowding import Squeeze, tightest_squeeze
from laycan.solver.explaining.fit import why_none_fits
from laycan.solver.explaining.reach import Reaching
from laycan.solver.explaining.routes import Routes
from laycan.solver.explaining.timetable import ROUNDING_HOURS
from laycan.solver.explaining.verdicts import beyond_reach, crowded_out, with_a_place
from laycan.solver.model.draft import NONE, Draft
from laycan.solver.model.plan import Plan, Unserved, Violation
from laycan.solver.situation import Situation

_RULE_OF_CARRYING = 5
# So many of the cargoes without a place are told how near they came, those that must be carried first.
_NEAR_MISSES_TOLD = 30


def explain(situation: Situation, plan: Plan, coa_draft: Draft | None = None) -> Plan:
    """Give each unserved cargo its reason, and repeat it in the violation of one that had to be carried.

    For a COA arm pass its draft, whose liftings then keep their times and the room they reserve.
    """
    problem, unserved = situation.problem, {entry.cargo for entry in plan.unserved}
    left = {
        n: cargo for n, cargo in enumerate(problem.cargoes) if cargo.id in unserved and cargo.aboard == NONE
    }
    if not left:
        return plan
    given = {cargo.id: cargo for cargo in situation.scenario.cargoes}
    reasons = {
        cargo.id: Unserved(
            cargo=cargo.id, reason="no_vessel_fits", detail=why_none_fits(situation.scenario, given[cargo.id])
        )
        for cargo in left.values()
        if not cargo.vessels.any()
    }
    if fitting := [index for index, cargo in left.items() if cargo.id not in reasons]:
        routes = Routes(problem, coa_draft or situation.draft(plan), hold_parcels=coa_draft is not None)
        reasons |= {reason.cargo: reason for reason in _reasons(situation, routes, fitting)}
    entries = [
        reasons.get(entry.cargo, entry).model_copy(update={"relet": entry.relet}) for entry in plan.unserved
    ]
    violations = [_with_reason(violation, reasons) for violation in plan.violations]
    return plan.model_copy(update={"unserved": entries, "violations": violations})


def _reasons(situation: Situation, routes: Routes, cargoes: list[int]) -> Iterator[Unserved]:
    problem, reaching = situation.problem, Reaching(situation.problem)
    commissions = {cargo.id: cargo.commission_percent or 0.0 for cargo in situation.scenario.cargoes}
    placements, near_misses = best_placements(routes, cargoes), 0
    for index in sorted(cargoes, key=lambda index: not problem.cargoes[index].required):
        cargo = problem.cargoes[index]
        if index in placements:
            yield with_a_place(problem, cargo, placements[index], commissions[cargo.id])
        elif not (reach := reaching.reach(cargo)).able:
            yield beyond_reach(situation, cargo, reach)
        else:
            near_misses += 1
            squeeze = (
                tightest_squeeze(routes, index, reach.able) if near_misses <= _NEAR_MISSES_TOLD else None
            )
            if squeeze and (placement := _placement_in(routes, index, squeeze)):
                yield with_a_place(problem, cargo, placement, commissions[cargo.id])
            else:
                yield crowded_out(situation, routes.timetable, cargo, reach.able, squeeze)


def _placement_in(routes: Routes, index: int, squeeze: Squeeze) -> Placement | None:
    """Where giving up all the vessel's optional work does make a place."""
    if squeeze.late > ROUNDING_HOURS or not (rerouting := routes.rerouted(squeeze.vessel, squeeze.works)):
        return None
    cargo = routes.problem.cargoes[index]
    dropped = dict.fromkeys(work.name for work in routes.works[squeeze.vessel] if not work.committed)
    return Placement(rerouting, freight_of(cargo, cargo.size.least), tuple(dropped))


def _with_reason(violation: Violation, reasons: dict[str, Unserved]) -> Violation:
    if violation.rule != _RULE_OF_CARRYING or violation.cargo not in reasons:
        return violation
    message = f"{violation.message.rstrip('.')}. {reasons[violation.cargo].detail}"
    return violation.model_copy(update={"message": message})
