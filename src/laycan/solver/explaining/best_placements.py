"""Each left cargo's most profitable size and place, and the draft that would result."""

from dataclasses import dataclass, replace

from laycan.solver.explaining.calendar import Calendar
from laycan.solver.explaining.gaps import Gaps
from laycan.solver.explaining.left_cargoes import Offers
from laycan.solver.explaining.placing import Placement, Placer
from laycan.solver.model.draft import NONE, Draft, Step
from laycan.solver.model.problem import Cargo, Problem


@dataclass(frozen=True)
class BestPlacement:
    """A placement of a cargo at a `quantity` that earns `freight`."""

    placement: Placement
    quantity: float
    freight: float

    @property
    def margin(self) -> float:
        return self.freight - self.placement.cost


def best_prospects(cargoes: list[Cargo], gaps: Gaps, calendar: Calendar) -> list[BestPlacement | None]:
    offers = Offers(cargoes, [_sizes_worth_trying(cargo) for cargo in cargoes])
    placer = Placer(offers, gaps, calendar)
    best: list[BestPlacement | None] = [None] * len(cargoes)
    for offer, placement in [*placer.additions().items(), *placer.replacements().items()]:
        position, quantity = offers.cargo[offer], float(offers.quantity[offer])
        cargo, held = cargoes[position], best[position]
        prospect = BestPlacement(placement, quantity, cargo.freight + cargo.freight_per_unit * quantity)
        if held is None or prospect.margin > held.margin:
            best[position] = prospect
    return best


def with_cargo_placed(problem: Problem, draft: Draft, cargo: int) -> Draft | None:
    """None where no place is found. In the changed route a start is only the earliest allowed."""
    calendar = Calendar(problem)
    gaps = Gaps(problem, draft, calendar, hold_parcels=False)
    [prospect] = best_prospects([problem.cargoes[cargo]], gaps, calendar)
    if prospect is None:
        return None
    placement = prospect.placement
    route, (first, last) = draft[placement.vessel], placement.positions
    load, discharge = (Step(loads, prospect.quantity, 0.0, cargo=cargo) for loads in (True, False))
    between = [] if placement.dropped else route[first:last]
    changed = [_early(problem, step) for step in (*route[:first], load, *between, discharge, *route[last:])]
    return [changed if vessel == placement.vessel else steps for vessel, steps in enumerate(draft)]


def _early(problem: Problem, step: Step) -> Step:
    if step.cargo == NONE:
        return step
    cargo = problem.cargoes[step.cargo]
    return replace(step, start=(cargo.load if step.loads else cargo.discharge).window.opens)


def _sizes_worth_trying(cargo: Cargo) -> list[float]:
    size = cargo.size
    return sorted({size.least, size.nominal, size.most}) if cargo.freight_per_unit else [size.least]
