"""From a problem to the members of `Timing`."""

from hashlib import blake2b
from typing import Any

import numpy as np

from laycan.solver.model.problem import Problem, Window
from laycan.solver.model.sailing import Ways
from laycan.solver.search.jit.tables import Table, single, sparse_table
from laycan.solver.search.speeds import tables as rows
from laycan.solver.search.speeds.tables import NEVER

# Deeper than this, only the faster of two branches is tried.
_BRANCHES_KEPT = 32
# A vessel with a calendar has one for leaving, one for entering and one for working.
_EVENTS_PER_OPERATION = 3
# A sum of quantities that meets a limit exactly may round to just above it.
LOAD_ROUNDING = 1 + 1e-11


def problem_tables(problem: Problem, *, with_ways: bool = True) -> dict[str, Any]:
    """Ways take time and memory, which a search that times nothing is spared."""
    sailed = range(len(problem.vessels) if with_ways else 0)
    return _calendars(problem) | {"calls": _calls(problem)} | _sailing(problem, sailed)


def working_space(ways: Table, conditions: Table, most_operations: int) -> dict[str, Any]:
    events = _EVENTS_PER_OPERATION * most_operations + 2
    corners = ways.shape[2] * int((conditions["end_speed"] - conditions["first_speed"]).max(initial=1))
    return {
        "chain": single(rows.Chain),
        "events": sparse_table((events,), rows.Event),
        "limits": sparse_table((_BRANCHES_KEPT, events), rows.Limits),
        "points": sparse_table((corners * (most_operations + 1),), rows.Point),
        "stretches": sparse_table(((corners + 1) * (most_operations + 1),), rows.Stretch),
    }


def _calendars(problem: Problem) -> dict[str, Table]:
    windows: list[Window] = []

    def span(more: tuple[Window, ...]) -> tuple[int, int]:
        windows.extend(more)
        return len(windows) - len(more), len(windows)

    ports = [(port.call_hours, port.end_value, *span(port.gate or ())) for port in problem.ports]
    gated = any(port.gate for port in problem.ports)
    hires = [
        (
            v.open_at,
            v.hire_per_hour,
            v.cost_if_used,
            idling,
            v.open_port,
            *span(v.off_hire),
            gated or bool(v.off_hire),
        )
        for v, idling in zip(problem.vessels, problem.port_fuel.idle.max(axis=1, initial=0.0), strict=True)
    ]
    bounded = [(max(opens, -NEVER), min(closes, 8 * NEVER)) for opens, closes in windows]
    return {
        "windows": np.array(bounded, rows.Window),
        "ports": np.array(ports, rows.Port),
        "hires": np.array(hires, rows.Hire),
    }


def _calls(problem: Problem) -> Table:
    fuel, calls = problem.port_fuel, np.zeros((len(problem.vessels), len(problem.ports)), rows.Call)
    calls["working"], calls["discharging"], calls["idle"] = fuel.working, fuel.discharging, fuel.idle
    calls["cost"] = fuel.working * [port.call_hours for port in problem.ports]
    calls["cost"] += [port.call_cost for port in problem.ports]
    calls["most_aboard"] = problem.most_aboard * LOAD_ROUNDING
    return calls


def _sailing(problem: Problem, vessels: range) -> dict[str, Table]:
    """Vessels that differ only in their speeds and consumption share a table of ways."""
    tables: dict[bytes, tuple[int, Table]] = {}
    speeds: list[tuple[float, float]] = []
    known: dict[tuple[int, bool], tuple[int, int, int]] = {}
    conditions = []
    for vessel in vessels:
        for laden in (False, True):
            key = problem.sailing.classes[vessel], laden
            if key not in known:
                ways = problem.sailing.ways(vessel, laden)
                table = _way_table(ways)
                number, _ = tables.setdefault(blake2b(table.data).digest(), (len(tables), table))
                known[key] = number, len(speeds), len(speeds) + len(ways.knots)
                speeds += zip(1 / ways.knots[::-1], ways.fuel_per_mile[::-1], strict=True)
            conditions.append(known[key])
    widest = max((table.shape[1] for _, table in tables.values()), default=1)
    stacked = np.zeros((len(tables), len(problem.ports) ** 2, widest), rows.Way)
    stacked["fixed_hours"] = np.inf
    for number, table in tables.values():
        stacked[number, :, : table.shape[1]] = table
    return {
        "ways": stacked,
        "speeds": np.array(speeds, rows.Speed),
        "conditions": np.array(conditions, rows.Condition),
    }


def _way_table(ways: Ways) -> Table:
    table = np.zeros(ways.miles.shape, rows.Way)
    for name in ("miles", "fixed_hours", "fixed_cost", "fuel_price"):
        table[name] = getattr(ways, name)
    table["cost_per_hour"], table["most_aboard"] = ways.cost_per_day / 24, ways.most_aboard * LOAD_ROUNDING
    return table.reshape(-1, ways.miles.shape[-1])
