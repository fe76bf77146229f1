"""From a problem to the simulator's tables: the whole, and the fleet's and the ports' part."""

from math import inf

import numpy as np

from laycan.solver.model import problem as model
from laycan.solver.model.problem import Problem
from laycan.solver.search.jit.tables import Table, single
from laycan.solver.search.network.simulator import rows
from laycan.solver.search.network.simulator.building_jobs import job_tables, stow_opening_jobs
from laycan.solver.search.network.simulator.building_tanks import tank_tables
from laycan.solver.search.network.simulator.tables import Simulation
from laycan.solver.search.network.typical_sizes import Scale

# An hour less in hand than the buffer costs this many typical voyages and jobs.
_BUFFER_PRICE = 100.0


def build_simulation(problem: Problem, scale: Scale) -> Simulation:
    """The problem as it opens."""
    windows: list[model.Window] = []
    ports, ships = _ports(problem, windows), _ships(problem, windows)
    tanks, spells = tank_tables(problem, scale)
    jobs, handling, progress, contracts = job_tables(problem, scale)
    ways, speeds = _ways(problem, ships)
    lacks = np.zeros(len(problem.storages) + len(jobs), rows.Lack)
    lacks["fails_at"] = inf
    # Counted from the best port to end in, no plan costs less than nothing.
    to_best_end = (ports["end_value"].max(initial=0) - ports["end_value"][ships["port"]]).sum()
    tally = single(
        rows.Tally,
        max_drops=problem.max_drops or np.iinfo(np.int32).max,
        storages=len(problem.storages),
        horizon=problem.horizon,
        until=problem.horizon,
        slot_hours=problem.slot_hours or 0.0,
        buffer_hours=problem.buffer_hours,
        buffer_price=_BUFFER_PRICE * (scale.voyage_cost + jobs["value"][~jobs["prohibitive"]].max(initial=0)),
        job_units=3 * scale.voyage_cost / scale.unit_cost,
        cost=to_best_end - ships["cost_if_used"].clip(max=0).sum(),
        least_cost=to_best_end,
    )
    sim = Simulation(
        ships=ships,
        holds=_holds(problem),
        tanks=tanks,
        flows=np.zeros((len(problem.storages), len(ships)), rows.Flow),
        progress=progress,
        contracts=contracts,
        lacks=lacks,
        berths=_berths(problem, ports),
        tally=tally,
        legs=_legs(problem, ports),
        ways=ways,
        speeds=speeds,
        ports=ports,
        stays=_stays(problem, ships),
        windows=np.array([tuple(window) for window in windows], rows.Window),
        spells=spells,
        jobs=jobs,
        handling=handling,
        queue=np.zeros(len(ships) + 1, rows.Turn),
        log=np.zeros(len(ships) * scale.route_length, rows.Operation),
    )
    stow_opening_jobs(sim)
    return sim


def _ports(problem: Problem, windows: list[model.Window]) -> Table:
    ports, berths = np.zeros(len(problem.ports), rows.Port), 0
    for row, port in zip(ports, problem.ports, strict=True):
        row["first_window"], row["first_berth"] = len(windows), berths
        windows += port.gate or ()
        closes = [window.closes for window in port.gate or () if 0 < window.closes < inf]
        row["windows_per_hour"] = len(closes) / max(closes, default=1.0)
        if port.berths is not None and port.berths < len(problem.vessels):
            berths += port.berths
        row["last_window"], row["last_berth"], row["call_hours"] = len(windows), berths, port.call_hours
        row["call_cost"], row["end_value"] = port.call_cost - port.end_value, port.end_value
    return ports


def _berths(problem: Problem, ports: Table) -> Table:
    berths = np.full(ports["last_berth"].max(initial=0), -inf)
    for row, port in zip(ports, problem.ports, strict=True):
        own = berths[row["first_berth"] : row["last_berth"]]
        own[: len(port.berths_busy_until)] = port.berths_busy_until[: len(own)]
    return berths


def _ships(problem: Problem, windows: list[model.Window]) -> Table:
    ships, fuel = np.zeros(len(problem.vessels), rows.Ship), problem.port_fuel
    for v, (row, vessel) in enumerate(zip(ships, problem.vessels, strict=True)):
        row["port"], row["holds"], row["bound_to"] = vessel.open_port, len(vessel.compartments), -1
        row["ready"] = row["paid_until"] = vessel.open_at
        row["drops"], row["dropping"] = vessel.drops_made, vessel.dropping_here
        row["capacity"], row["aboard"] = vessel.capacity, sum(hold.quantity for hold in vessel.compartments)
        row["hire"], row["full_cargoes"] = vessel.hire_per_hour, vessel.full_cargoes
        row["cramped"] = (
            bool(problem.cargoes or problem.pairs) or min(problem.most_aboard[v]) < vessel.capacity
        )
        row["cost_if_used"] = vessel.cost_if_used
        burns = any(table[v].any() for table in (fuel.working, fuel.discharging, fuel.idle))
        row["timed"] = (
            burns or vessel.hire_per_hour or vessel.cost_if_used or "passage_choice" in problem.features
        )
        row["first_window"] = len(windows)
        windows += vessel.off_hire
        row["last_window"] = len(windows)
    return ships


def _holds(problem: Problem) -> Table:
    most = max((len(vessel.compartments) for vessel in problem.vessels), default=1)
    holds = np.zeros((len(problem.vessels), most), rows.Hold)
    for v, vessel in enumerate(problem.vessels):
        for c, compartment in enumerate(vessel.compartments):
            holds[v, c] = compartment.product, compartment.capacity, compartment.quantity
    return holds


def _stays(problem: Problem, ships: Table) -> Table:
    stays = np.zeros((len(ships), len(problem.ports)), rows.Stay)
    stays["most_aboard"] = np.minimum(problem.most_aboard[: len(ships)], ships["capacity"][:, None])
    for name in ("working", "discharging", "idle"):
        stays[name] = getattr(problem.port_fuel, name)[: len(ships)]
    return stays


def _legs(problem: Problem, ports: Table) -> Table:
    legs = np.zeros(problem.sailing.hours.shape, rows.Leg)
    calls = (ports["end_value"][:, None] + ports["call_cost"]) * (1 - np.eye(len(ports)))
    legs["hours"] = np.where(problem.may_call[:, None, :], problem.sailing.hours, inf)
    legs["cost"] = problem.sailing.cost + calls
    return legs[: len(problem.vessels)]


def _ways(problem: Problem, ships: Table) -> tuple[Table, Table]:
    """Two tables for each class of vessels, which its ships are told of. None where there is no choice."""
    ships["ways"], given = -1, []
    if "passage_choice" in problem.features:
        _, first, classes = np.unique(problem.sailing.classes, return_index=True, return_inverse=True)
        ships["ways"] = 2 * classes
        given = [problem.sailing.ways(v, laden) for v in first.tolist() for laden in (False, True)]
    legs = len(problem.ports) ** 2
    ways = np.zeros((len(given), legs, max((own.miles.shape[2] for own in given), default=0)), rows.Way)
    speeds = np.zeros((len(given), max((len(own.knots) for own in given), default=0)), rows.Speed)
    ways["fixed_hours"] = inf
    for table, own in enumerate(given):
        known = ways[table, :, : own.miles.shape[2]]
        for name in ("miles", "fixed_hours", "fixed_cost", "fuel_price", "most_aboard"):
            known[name] = getattr(own, name).reshape(legs, -1)
        known["cost_per_hour"] = own.cost_per_day.reshape(legs, -1) / 24
        padded = np.minimum(np.arange(speeds.shape[1]), len(own.knots) - 1)
        speeds[table]["hours_per_mile"] = 1 / own.knots[padded]
        speeds[table]["fuel_per_mile"] = own.fuel_per_mile[padded]
    return ways, speeds
