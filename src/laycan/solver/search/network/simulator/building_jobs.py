"""The jobs of a problem: its cargoes, and then for each pair its parcels aboard and those it may load."""

from collections.abc import Iterator
from math import ceil, inf

import numpy as np

from laycan.solver.model.draft import NONE
from laycan.solver.model.problem import Pair, Problem, Size, Window
from laycan.solver.search.jit.tables import Table
from laycan.solver.search.network.simulator import rows
from laycan.solver.search.network.simulator.tables import Simulation
from laycan.solver.search.network.typical_sizes import PROHIBITIVE, Scale, expected_parcels

_Figures = dict[str, float]


def job_tables(problem: Problem, scale: Scale) -> tuple[Table, Table, Table, Table]:
    """The jobs, their handling and progress, and the pairs' contracts."""
    listed = [_cargo(problem, c, scale) for c in range(len(problem.cargoes))]
    listed += [parcel for p in range(len(problem.pairs)) for parcel in _parcels(problem, p)]
    jobs, progress = np.zeros(len(listed), rows.Job), np.zeros(len(listed), rows.Progress)
    jobs["cargo"] = jobs["pair"] = jobs["programme"] = progress["vessel"] = NONE
    for index, figures in enumerate(listed):
        for name, figure in figures.items():
            (progress if name in ("vessel", "holds") else jobs)[name][index] = figure
    aboard = jobs["opened_aboard"] = progress["vessel"] != NONE
    jobs["opening_vessel"] = progress["vessel"]
    progress["stage"][aboard], progress["quantity"][aboard] = rows.ABOARD, jobs["least"][aboard]
    contracts = np.zeros(len(problem.pairs), rows.Contract)
    for contract, pair in zip(contracts, problem.pairs, strict=True):
        contract["sink"], contract["programme"] = pair.sink, NONE
        contract["left"] = min(map(len, pair.programmes or ()), default=0)
    return jobs, _handling(problem, jobs), progress, contracts


def stow_opening_jobs(sim: Simulation) -> None:
    for job, progress in zip(sim.jobs, sim.progress, strict=True):
        if job["opened_aboard"]:
            ship, holds = sim.ships[progress["vessel"]], sim.holds[progress["vessel"]]
            ship["aboard"] += max(job["least"], job["reserved"])
            ship["sole"] |= job["sole"]
            sim.tanks[job["sink"]]["promised"] += job["least"]
            for hold in compartments_in(int(progress["holds"])):
                holds[hold]["product"], holds[hold]["quantity"] = rows.CONSIGNED, holds[hold]["capacity"]


def bits_of(compartments: tuple[int, ...]) -> int:
    return sum(1 << hold for hold in compartments if hold < rows.MOST_HOLDS)


def compartments_in(bits: int) -> tuple[int, ...]:
    return tuple(hold for hold in range(bits.bit_length()) if bits >> hold & 1)


def _terms(size: Size, load: Window, discharge: Window) -> _Figures:
    windows = zip(
        ("load_opens", "load_closes", "discharge_opens", "discharge_closes"), (*load, *discharge), strict=True
    )
    return vars(size) | dict(windows)


def _cargo(problem: Problem, c: int, scale: Scale) -> _Figures:
    cargo, source = problem.cargoes[c], len(problem.storages) + 2 * c
    value = cargo.freight + cargo.freight_per_unit * cargo.size.least + cargo.relet_cost
    value += problem.change_cost * (cargo.baseline_vessel != NONE)
    # What no decision changes is left out: the freight of a cargo that must go, or that cannot.
    value *= not cargo.required and cargo.vessels.any()
    return _terms(cargo.size, cargo.load.window, cargo.discharge.window) | {
        "cargo": c,
        "source": source,
        "sink": source + 1,
        "required": cargo.required and bool(cargo.vessels.any()),
        "prohibitive": value > PROHIBITIVE * scale.voyage_cost,
        "sole": cargo.sole,
        "value": value,
        "freight": cargo.freight_per_unit,
        "paid_from": cargo.size.least,
        "vessel": cargo.aboard,
        "holds": bits_of(cargo.compartments),
    }


def _parcels(problem: Problem, p: int) -> Iterator[_Figures]:
    pair, always = problem.pairs[p], Window(0.0, problem.horizon)
    common = {"pair": p, "source": pair.source, "sink": pair.sink, "sole": pair.sole}
    common_terms = common | {"freight": pair.freight_per_unit}
    for parcel in pair.aboard:
        size = Size(parcel.quantity, parcel.quantity, parcel.quantity)
        place = {"vessel": parcel.vessel, "holds": bits_of(parcel.compartments), "required": True}
        yield common_terms | _terms(size, always, always) | place
    for number, programme in enumerate(pair.programmes or ()):
        for lifting in programme:
            load, discharge = (
                Window(opens, min(closes, problem.horizon))
                for opens, closes in (lifting.load_window, lifting.discharge_window)
            )
            terms = _terms(lifting.size, load, discharge)
            yield common_terms | terms | {"programme": number, "liftings": len(programme)}
    if pair.programmes is None:
        size = Size(pair.max_quantity, pair.min_quantity, pair.max_quantity)
        yield from [common_terms | _terms(size, always, always)] * _parcels_to_allow(problem, p, pair)


def _parcels_to_allow(problem: Problem, p: int, pair: Pair) -> int:
    """`max_visits` may be so large as to mean no limit."""
    warm = sum(problem.pair_of(step) == p for steps in problem.warm_start or () for step in steps) / 2
    return min(pair.max_visits, ceil(max(3 * expected_parcels(problem, pair), warm)) + 8)


def _handling(problem: Problem, jobs: Table) -> Table:
    vessels = np.arange(len(problem.vessels))
    handling = np.zeros((len(jobs), len(vessels)), rows.Handling)
    capacities = np.array([vessel.capacity for vessel in problem.vessels])
    for row, cargo in zip(handling, problem.cargoes, strict=False):
        row["load_hours"] = np.where(cargo.vessels, cargo.load.fixed_hours, inf)
        row["discharge_hours"] = cargo.discharge.fixed_hours
        moved = (vessels != cargo.baseline_vessel) & (cargo.baseline_vessel != NONE)
        row["cost"] = (cargo.aboard == NONE) * cargo.load.cost + cargo.discharge.cost
        row["cost"] += problem.change_cost * moved
    for row, job in zip(handling[len(problem.cargoes) :], jobs[len(problem.cargoes) :], strict=True):
        ports = [problem.storages[job[end]].port for end in ("source", "sink")]
        fits = capacities * (1 + 1e-12) >= max(job["least"], job["reserved"])
        row["load_hours"] = np.where(fits & problem.may_call[:, ports].all(axis=1), 0.0, inf)
    return handling
