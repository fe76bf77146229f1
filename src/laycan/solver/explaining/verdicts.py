"""What the search for a place says about a cargo that some vessel could carry."""

from laycan.solver.explaining.best_placements import BestPlacement
from laycan.solver.model.message_text import figure, listed
from laycan.solver.model.plan import Unserved
from laycan.solver.model.problem import Cargo, Problem

# A gain below this, in the scenario's currency, is rounding.
_NO_GAIN = 0.005


def with_a_place(problem: Problem, cargo: Cargo, prospect: BestPlacement) -> Unserved:
    placement = prospect.placement
    vessel = problem.vessels[placement.vessel].id
    dropped = listed([problem.cargoes[index].id for index in placement.dropped])
    where = f"on {vessel} in place of {dropped}" if dropped else f"on {vessel} beside its other work"
    gain = prospect.margin + cargo.relet_cost
    break_even = max(0.0, placement.cost - cargo.relet_cost)
    earns = f"freight of {figure(prospect.freight)}"
    if cargo.relet_cost:
        earns += f" and a relet cost of {figure(cargo.relet_cost)} saved"
    verdict = f"It breaks even at a freight of {figure(break_even)}."
    if cargo.required:
        reason = "not_planned"
        detail = (
            f"It must be carried, and there is a place for it {where}, at a cost of {figure(placement.cost)}."
        )
    elif gain > _NO_GAIN:
        reason = "not_planned"
        price = ", before the price on changes" if problem.change_cost else ""
        detail = f"The plan leaves it, but carrying it {where} would add {figure(gain)} to the profit{price}."
    elif dropped and prospect.freight + cargo.relet_cost >= placement.voyage_cost:
        reason = "fleet_better_used"
        detail = (
            f"The fleet is better used: the best place found for it is {where}, which would lower the profit "
            f"by {figure(-gain)}. {verdict}"
        )
    else:
        reason = "does_not_pay"
        detail = (
            f"It does not pay: the cheapest place found for it is {where}, which costs "
            f"{figure(placement.cost)} against {earns}. {verdict}"
        )
    return Unserved(
        cargo=cargo.id, reason=reason, detail=detail, vessel=vessel, break_even_freight=break_even
    )


def without_a_place(problem: Problem, cargo: Cargo, able: list[int]) -> Unserved:
    """`able` are the vessels that could carry it if they had no other work."""
    names = [problem.vessels[vessel].id for vessel in able]
    laycan = " to ".join(problem.clock.text(moment) for moment in cargo.load.window)
    detail = (
        f"The fleet is taken up: {listed(names)} could carry it with no other work, but no place was found "
        f"for {figure(cargo.size.least)} loading from {laycan} without moving a parcel, or a cargo that is "
        "aboard or must be carried."
    )
    return Unserved(cargo=cargo.id, reason="fleet_better_used", detail=detail, vessel=names[0])
