"""Each left cargo's most profitable size and place, timed and priced in full."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from laycan.solver.explaining.gaps import Gaps
from laycan.solver.explaining.left_cargoes import Offers
from laycan.solver.explaining.pacing import paced
from laycan.solver.explaining.placing import Place, Placer
from laycan.solver.explaining.routes import Rerouting, Routes
from laycan.solver.explaining.stowing import with_voyage
from laycan.solver.explaining.works import Work, voyage_works
from laycan.solver.model.draft import Draft
from laycan.solver.model.problem import Cargo, Problem

# Bounds the memory of the trials, which grow with cargoes times gaps.
_TRIALS_AT_ONCE = 100_000
# With these the hopeful figures only roughly rank the places, so several are priced: about so many in all.
_COSTS_OF_TIME = frozenset({"passage_choice", "hire", "port_fuel", "idle_fuel", "buffer"})
_PLACES_PRICED = 400


@dataclass(frozen=True)
class Placement:
    """A cargo earns `freight` in a `rerouting`, from which the `dropped` cargoes are gone.

    `alone` is what the plan would gain by its voyage if that were the vessel's last, and displaced nothing.
    """

    rerouting: Rerouting
    freight: float
    dropped: tuple[str, ...] = ()
    alone: float = 0.0


def best_placements(routes: Routes, cargoes: Sequence[int]) -> dict[int, Placement]:
    """For those of the problem's `cargoes` that have a place."""
    problem, gaps = routes.problem, Gaps(routes)
    priced = max(1, _PLACES_PRICED // len(cargoes)) if _COSTS_OF_TIME & problem.features else 1
    batch = max(1, _TRIALS_AT_ONCE // len(gaps.vessel))
    best = {}
    for first in range(0, len(cargoes), batch):
        for cargo, places in _promising_places(problem, gaps, cargoes[first : first + batch]):
            tried = (_placement(routes, cargo, quantity, place) for quantity, place in places)
            if found := list(islice(filter(None, tried), priced)):
                best[cargo] = max(
                    found, key=lambda each: (each.rerouting.in_hand is None, each.rerouting.gain)
                )
    return best


def with_cargo_placed(problem: Problem, draft: Draft, cargo: int) -> Draft | None:
    """None where no place is found."""
    placement = best_placements(Routes(problem, draft, hold_parcels=False), [cargo]).get(cargo)
    if placement is None:
        return None
    changed = placement.rerouting
    return [changed.steps if vessel == changed.vessel else steps for vessel, steps in enumerate(draft)]


def freight_of(cargo: Cargo, quantity: float) -> float:
    return cargo.freight + cargo.freight_per_unit * quantity


def _promising_places(
    problem: Problem, gaps: Gaps, indices: Sequence[int]
) -> Iterator[tuple[int, list[tuple[float, Place]]]]:
    """Each cargo's sizes and places, the most profitable first."""
    cargoes = [problem.cargoes[index] for index in indices]
    offers = Offers(cargoes, [_sizes_worth_trying(problem, cargo) for cargo in cargoes])
    placer, owners, quantities = Placer(offers, gaps), offers.cargo.tolist(), offers.quantity.tolist()
    places = defaultdict(list)
    for place in (*placer.additions(), *placer.replacements()):
        places[owners[place.offer]].append((quantities[place.offer], place))
    for owner, found in places.items():
        found.sort(key=lambda sized: sized[1].cost - freight_of(cargoes[owner], sized[0]))
        yield indices[owner], found


def _placement(routes: Routes, index: int, quantity: float, place: Place) -> Placement | None:
    cargo, vessel, works = routes.problem.cargoes[index], place.vessel, routes.works[place.vessel]
    voyage = voyage_works(routes.problem, vessel, cargo, quantity, index)
    dropped, last = (works[place.first : place.last], place.first) if place.replaces else ([], place.last)
    kept = [*works[: place.first], *works[place.first + len(dropped) :]]
    route = with_voyage(routes.timetable, vessel, kept, voyage, place.first, last)
    if route is None or (rerouting := routes.rerouted(vessel, route)) is None:
        return None
    if not dropped:
        return Placement(rerouting, freight_of(cargo, quantity))
    names = tuple(dict.fromkeys(work.name for work in dropped))
    alone = _gain_of_last_voyage(routes, vessel, route[: place.first + 2])
    return Placement(rerouting, freight_of(cargo, quantity), names, alone)


def _gain_of_last_voyage(routes: Routes, vessel: int, works: list[Work]) -> float:
    before, after = (paced(routes.timetable, vessel, route) for route in (works[:-2], works))
    return after.profit - before.profit if before and after else 0.0


def _sizes_worth_trying(problem: Problem, cargo: Cargo) -> list[float]:
    """The ends of its range, and the most that the roomiest of its vessels can lift at these ports."""
    size = cargo.size
    if not cargo.freight_per_unit or size.least == size.most:
        return [size.least]
    ports = [cargo.load.port, cargo.discharge.port]
    lifts = (
        min(problem.vessels[vessel].capacity, float(problem.most_aboard[vessel, ports].min()))
        for vessel in cargo.vessels.nonzero()[0].tolist()
    )
    return sorted({size.least, size.nominal, min(size.most, max(size.least, *lifts))})
