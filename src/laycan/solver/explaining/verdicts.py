"""What the search for a place says about a cargo that some vessel could carry."""

from laycan.solver.explaining.best_placements import Placement
from laycan.solver.explaining.crowding import Squeeze
from laycan.solver.explaining.hold_ups import after_work, deadline, duration, hold_ups
from laycan.solver.explaining.reach import Reach
from laycan.solver.explaining.timetable import Timetable
from laycan.solver.model.message_text import figure, listed
from laycan.solver.model.plan import Unserved
from laycan.solver.model.problem import Cargo, Problem
from laycan.solver.situation import Situation

# A gain below this, in the scenario's currency, is rounding.
_NO_GAIN = 0.005


def with_a_place(problem: Problem, cargo: Cargo, placement: Placement, commission_percent: float) -> Unserved:
    rerouting, dropped = placement.rerouting, listed(placement.dropped)
    vessel, gain = problem.vessels[rerouting.vessel].id, rerouting.gain
    where = f"on {vessel} in place of {dropped}" if dropped else f"on {vessel} beside its other work"
    cost = placement.freight + cargo.relet_cost - gain
    break_even = max(0.0, placement.freight - gain) / (1 - commission_percent / 100)
    earns = f"freight of {figure(placement.freight)}{' after commission' * bool(commission_percent)}"
    if cargo.relet_cost:
        earns += f" and a relet cost of {figure(cargo.relet_cost)} saved"
    gross = " before commission" * bool(commission_percent)
    verdict = f"It breaks even at a freight of {figure(break_even)}{gross}."
    reason = "not_planned"
    if cargo.required:
        detail = f"It must be carried, and there is a place for it {where}, at a cost of {figure(cost)}."
    elif gain > _NO_GAIN and rerouting.in_hand is not None:
        detail = (
            f"Carrying it {where} would add {figure(gain)} to the profit, but leave "
            f"{duration(rerouting.in_hand)} in hand where buffer_hours asks for "
            f"{figure(problem.buffer_hours)}."
        )
    elif gain > _NO_GAIN:
        price = ", before the price on changes" if problem.change_cost else ""
        detail = f"The plan leaves it, but carrying it {where} would add {figure(gain)} to the profit{price}."
    elif dropped and placement.alone >= -_NO_GAIN:
        reason = "fleet_better_used"
        detail = (
            f"The fleet is better used: the best place found for it is {where}, which would lower the profit "
            f"by {figure(-gain)}. {verdict}"
        )
    else:
        reason = "does_not_pay"
        detail = (
            f"It does not pay: the cheapest place found for it is {where}, which costs {figure(cost)} "
            f"against {earns}. {verdict}"
        )
    return Unserved(
        cargo=cargo.id, reason=reason, detail=detail, vessel=vessel, break_even_freight=break_even
    )


def beyond_reach(situation: Situation, cargo: Cargo, reach: Reach) -> Unserved:
    """No vessel makes it sailing direct. It is `out_of_reach` only if no detour can either."""
    problem, nearest = situation.problem, reach.nearest
    load, discharge = (problem.ports[stop.port].id for stop in (cargo.load, cargo.discharge))
    vessel = late = None
    detail = f"No leg that it can sail leads a vessel that fits straight to {load}, and on to {discharge}."
    if nearest:
        *before, missed = nearest.works
        vessel, late = problem.vessels[nearest.vessel].id, nearest.late
        first = after_work(problem, [work for work in before if not work.step.loads])
        detail = (
            f"Sailing direct, with no other work, no vessel starts {missed.doing} at "
            f"{problem.ports[missed.port].id} before {deadline(problem, missed)}. "
            f"The nearest, {vessel}, would be {duration(late)} late{first}."
            f"{hold_ups(situation, Timetable(problem), nearest.vessel, nearest.works)}"
        )
    if reach.miss:
        return Unserved(cargo=cargo.id, reason="out_of_reach", detail=detail, vessel=vessel, late_hours=late)
    if reach.detour is None:
        detail += " No plan was found that gets there sooner by way of other work."
        return Unserved(cargo=cargo.id, reason="not_planned", detail=detail, vessel=vessel, late_hours=late)
    vessel = problem.vessels[reach.detour.vessel].id
    ports = list({problem.ports[w.port].id: None for w in reach.detour.works if w.name != cargo.id})
    detail += f" {vessel} might be in time by way of work at {listed(ports)}, but no such plan was found."
    return Unserved(cargo=cargo.id, reason="not_planned", detail=detail, vessel=vessel)


def crowded_out(
    situation: Situation, timetable: Timetable, cargo: Cargo, able: list[int], squeeze: Squeeze | None
) -> Unserved:
    """The `able` vessels could carry it if they had no other work."""
    problem = situation.problem
    names = [problem.vessels[vessel].id for vessel in able]
    laycan = " to ".join(problem.clock.text(moment) for moment in cargo.load.window)
    detail = (
        f"The fleet is taken up: {listed(names)} could carry it with no other work, but no place was found "
        f"for {figure(cargo.size.least)} loading from {laycan} beside the work that must be done."
    )
    if squeeze is None:
        return Unserved(cargo=cargo.id, reason="fleet_better_used", detail=detail, vessel=names[0])
    vessel, route = problem.vessels[squeeze.vessel].id, squeeze.works[: squeeze.worst + 1]
    *before, missed = route
    detail += (
        f" In the nearest miss found, {vessel} would start {missed.doing} {missed.name}"
        f"{after_work(problem, before[-1:])}, {duration(squeeze.late)} late: {deadline(problem, missed)}."
        f"{hold_ups(situation, timetable, squeeze.vessel, route)}"
    )
    return Unserved(
        cargo=cargo.id, reason="fleet_better_used", detail=detail, vessel=vessel, late_hours=squeeze.late
    )
