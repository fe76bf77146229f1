"""Tiny mixed scenarios, and their best plan by trying every assignment, order and stowage.

The terminal and the pair each need one delivery of a known size, and no cost depends on time.
"""

import math
import random
from dataclasses import replace
from itertools import combinations, product
from typing import NamedTuple

from laycan.solver.model.draft import Step
from laycan.solver.replanning.itinerary import durations, port_of
from tests.support.handmade import storage
from tests.support.scenarios import at, period

_DAYS = 14


class Lot(NamedTuple):
    """A cargo, the pair's parcel, or the terminal's delivery."""

    load: Step
    discharge: Step
    load_by: float
    discharge_by: float
    worth: float
    optional: bool = False


def tiny_mixed(seed):
    rng, names = random.Random(f"tiny {seed}"), "ABCD"
    spots = {name: (rng.uniform(0, 45), rng.uniform(0, 45)) for name in names}

    def sink(name, needs, **fields):
        lasts = rng.uniform(5, _DAYS - 2)
        rate = needs / (_DAYS - lasts)
        return storage(name, rng.choice("BCD"), -rate, max=9000, initial=rate * lasts, **fields)

    def ship(name):
        holds = [
            {"id": f"H{n}", "capacity": size}
            for n, size in enumerate(rng.choice([[900], [600, 400], [500, 500]]))
        ]
        return {
            "id": name,
            "open_port": rng.choice(names),
            "compartments": holds,
            "cost_per_sailing_day": rng.randrange(800, 1600),
        }

    def cargo(name):
        opens, ends = (
            rng.uniform(0, 200),
            dict(zip(("load_port", "discharge_port"), rng.sample(names, 2), strict=True)),
        )
        terms = {
            "id": name,
            "kind": "spot",
            "quantity": rng.choice([300, 450, 800]),
            "freight": rng.randrange(1000, 6000),
        }
        return (
            terms
            | ends
            | {
                "load_window": period(opens, opens + 40),
                "load_per_day": 2400,
                "sole_cargo": rng.random() < 0.2,
            }
        )

    plenty = {"role": "supply", "max": 9000, "initial": 9000}
    data = {
        "start": at(0),
        "end": at(24 * _DAYS),
        "ports": [{"id": name, "call_cost": rng.randrange(0, 600)} for name in names],
        "legs": [
            {"from": a, "to": b, "hours": 6 + math.dist(spots[a], spots[b])}
            for a, b in combinations(names, 2)
        ],
        "vessels": [ship(f"V{n}") for n in range(rng.randint(1, 2))],
        "cargoes": [cargo(f"C{n}") for n in range(2)],
        "storages": [storage("plant", "A", 0, **plenty), sink("terminal", 400)],
    }
    if rng.random() < 0.5:
        data["storages"] += [
            storage("works", rng.choice(names), 0, product="lye", **plenty),
            sink("mill", 350, product="lye"),
        ]
        sizes = {"max_visits": 1, "min_quantity": 100, "max_quantity": 900}
        data["inventory_pairs"] = [{"id": "P", "source": "works", "sink": "mill"} | sizes]
    return data | ({"max_discharge_ports_per_voyage": 1} if rng.random() < 0.25 else {})


def best_by_brute_force(situation):
    """The most profitable plan that the checker accepts, or None."""
    problem = situation.problem
    lots = _lots(problem)
    routes = [_routes(problem, v, lots) for v in range(len(problem.vessels))]
    needed = {n for n, lot in enumerate(lots) if not lot.optional}
    plans = []
    for choice in product(*(own.items() for own in routes)):
        taken = [n for carried, _ in choice for n in carried]
        if len(set(taken)) == len(taken) and needed <= set(taken):
            plans.append(
                (sum(profit for _, (profit, _) in choice), [list(steps) for _, (_, steps) in choice])
            )
    return situation.plan(max(plans, key=lambda plan: plan[0])[1]) if plans else None


def _lots(problem):
    lots = [
        Lot(
            Step(True, c.size.nominal, c.load.window.opens, n),
            Step(False, c.size.nominal, 0.0, n),
            c.load.window.closes,
            problem.horizon,
            c.freight,
            optional=True,
        )
        for n, c in enumerate(problem.cargoes)
    ]
    for sink in range(1, len(problem.storages), 2):
        silo, parcel = problem.storages[sink], {"parcel": 0, "pair": 0} if sink > 1 else {}
        size = -silo.rate_per_hour * problem.horizon - silo.initial
        steps = (Step(end < sink, size, 0.0, storage=end, **parcel) for end in (sink - 1, sink))
        lots.append(Lot(*steps, problem.horizon, silo.initial / -silo.rate_per_hour, 0.0))
    return lots


def _routes(problem, v, lots):
    """For each set of lots, the profit and the steps of the vessel's best route."""
    vessel, best = problem.vessels[v], {}
    holds = range(len(vessel.compartments))
    stowages = [chosen for count in (1, 2) for chosen in combinations(holds, count)]

    def is_sole(n):
        return lots[n].optional and problem.cargoes[n].sole

    def may_load(n, stowage, aboard):
        if aboard and (is_sole(n) or any(map(is_sole, aboard))):
            return False
        if len(holds) == 1:
            return sum(lots[m].load.quantity for m in (*aboard, n)) <= vessel.capacity
        free = not any(set(stowage) & set(taken) for taken in aboard.values())
        is_product = lots[n].load.storage == 0
        fits = sum(vessel.compartments[c].capacity for c in stowage) >= lots[n].load.quantity - 1e-6
        return free and fits and not (is_product and len(stowage) > 1)

    def extend(port, now, profit, loaded, aboard, drops, steps):
        if not aboard and profit > best.get(loaded, (-math.inf,))[0]:
            best[loaded] = profit, steps
        loadings = [
            (n, s) for n in set(range(len(lots))) - loaded for s in stowages if may_load(n, s, aboard)
        ]
        for n, stowage in [*loadings, *aboard.items()]:
            step, latest = (
                (lots[n].discharge, lots[n].discharge_by) if n in aboard else (lots[n].load, lots[n].load_by)
            )
            there = port_of(problem, step)
            start = max(now + problem.sailing.hours[v, port, there], step.start)
            dropped = frozenset() if step.loads else drops | {there}
            if start <= latest and len(dropped) <= (problem.max_drops or math.inf):
                cost = problem.sailing.cost[v, port, there] + problem.ports[there].call_cost * (there != port)
                where = {"compartment": stowage[0]} if step.storage in (0, 1) else {"compartments": stowage}
                left = aboard | {n: stowage} if step.loads else {m: s for m, s in aboard.items() if m != n}
                done = (*steps, replace(step, start=float(start), **where))
                ends = start + durations(problem, v, step)[1]
                extend(
                    there, ends, profit - cost + lots[n].worth * step.loads, loaded | {n}, left, dropped, done
                )

    extend(vessel.open_port, 0.0, 0.0, frozenset(), {}, frozenset(), ())
    return best
