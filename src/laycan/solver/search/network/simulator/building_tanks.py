"""The tanks of a problem: its storages, and then each cargo's two ends."""

from math import inf

import numpy as np

from laycan.solver.model.problem import Problem, Storage
from laycan.solver.search.jit.tables import Table
from laycan.solver.search.network.simulator.rows import CONSIGNED, TRACE, Spell, Tank
from laycan.solver.search.network.typical_sizes import (
    PROHIBITIVE,
    Scale,
    end_margins,
    least_unit_cost,
    opening_margin,
    paired_storages,
    unwatched_storages,
)

_SpellRow = tuple[float, float, float, float, float]


def tank_tables(problem: Problem, scale: Scale) -> tuple[Table, Table]:
    """The tanks and their spells."""
    tanks = np.zeros(len(problem.storages) + 2 * len(problem.cargoes), Tank)
    tanks["number"], tanks["product"], tanks["until"] = np.arange(len(tanks)), CONSIGNED, problem.horizon
    tanks["span"] = tanks["most_base"] = inf
    spells: list[_SpellRow] = []
    paired, unwatched = paired_storages(problem), unwatched_storages(problem)
    for number, storage in enumerate(problem.storages):
        figures = _handling(storage) | ({} if number in paired else {"product": storage.product})
        if number not in unwatched:
            figures |= _limits(problem, storage, spells) | _prices(problem, number, scale)
        for name, figure in figures.items():
            tanks[name][number] = figure
    stops = [stop for cargo in problem.cargoes for stop in (cargo.load, cargo.discharge)]
    for index, (tank, stop) in enumerate(zip(tanks[len(problem.storages) :], stops, strict=True)):
        tank["port"], tank["hours_per_unit"], tank["supplies"] = (
            stop.port,
            stop.hours_per_unit,
            index % 2 == 0,
        )
        tank["instant"] = not stop.hours_per_unit and not stop.fixed_hours.any()
    return tanks, np.array(spells, Spell)


def _handling(storage: Storage) -> dict[str, float]:
    return {
        "port": storage.port,
        "supplies": storage.supplies,
        "setup_hours": storage.setup_hours,
        "transfer_hours": storage.transfer_hours,
        "hours_per_unit": storage.hours_per_unit,
        "instant": not (storage.setup_hours or storage.transfer_hours or storage.hours_per_unit),
        "setup_cost": storage.setup_cost,
        "unit_cost": storage.cost_per_unit,
        "open_from": storage.known_at,
    }


def _limits(problem: Problem, storage: Storage, spells: list[_SpellRow]) -> dict[str, float]:
    """Adds its spells. The first reaches back to hour 0, so that a steady rate has used `rate * hours`."""
    first, used = len(spells), 0.0
    changes = [spell.begins for spell in storage.forecast]
    for spell, begins, ends in zip(storage.spells, [0.0, *changes], [*changes, inf], strict=True):
        rate = abs(spell.rate_per_hour)
        spells.append((begins, ends, rate, inf if spell.loss_cost is None else spell.loss_cost, used))
        used += rate * (ends - begins) if ends < inf else 0.0
    known_at = min(storage.known_at, problem.horizon)
    before = abs(storage.rate_per_hour) * known_at
    in_all, span = before + storage.flow_until(problem.horizon), storage.max - storage.min
    rate = in_all / problem.horizon if changes else abs(storage.rate_per_hour)
    fastest, (least, most) = max(spell[2] for spell in spells[first:]), end_margins(storage)
    return {
        "watched": True,
        "irregular": bool(changes or storage.transfer_hours),
        "first_spell": first,
        "last_spell": len(spells),
        "span": span,
        "rate": rate,
        "fastest_rate": fastest,
        "gain": max(0.0, 1 - rate * storage.hours_per_unit),
        # Plans store moments to the microsecond, and a warm start must still count as feasible.
        "tolerance": TRACE + fastest * 1e-8 + 1e-14 * in_all,
        "used_in_all": in_all,
        "least_base": in_all + least,
        "most_base": in_all + most,
        "base": before + opening_margin(storage),
        "deficit": max(-opening_margin(storage), 0.0) * (storage.spells[0].loss_cost is not None),
        "settled": known_at,
        "out_of_reach": in_all + least - before - opening_margin(storage),
    }


def _prices(problem: Problem, number: int, scale: Scale) -> dict[str, float]:
    storage, unavoidable = problem.storages[number], least_unit_cost(problem, number)
    prices = [spell.loss_cost for spell in storage.spells if spell.loss_cost is not None]
    return {
        "priced": bool(prices),
        "price": min(prices, default=0.0),
        "prohibitive": min(prices, default=0.0) - unavoidable > PROHIBITIVE * scale.unit_cost,
        "least_unit_cost": unavoidable,
        # So that a limit is never broken to save what any plan that keeps it must pay.
        "worth": max(unavoidable - storage.price_per_unit, 0.0),
        "unit_price": storage.price_per_unit,
        "eager": storage.price_per_unit > unavoidable,
    }
