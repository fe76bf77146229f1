"""Distribution networks for tests: small ones to work out on paper, and awkward random ones."""

import random
from dataclasses import replace

from laycan.solver.generating import generate_network
from laycan.solver.model.validation import parse_scenario
from laycan.solver.run import Run
from laycan.solver.search import methods
from laycan.solver.search.network.drafts import draft_of
from laycan.solver.search.network.schedules import simulated
from laycan.solver.search.network.simulator.building import build_simulation
from laycan.solver.search.network.simulator.tables import new_operations, snapshot
from laycan.solver.search.network.typical_sizes import measure
from laycan.solver.situation import Situation
from tests.support.handmade import coast, storage, vessel
from tests.support.scenarios import period, random_network

HEURISTICS = ["auto", "ga", "multi-heuristic-ga"]


def plant(name="S", port="A", **fields):
    """It never runs out."""
    return storage(name, port, 0, **{"role": "supply", "max": 9000, "initial": 9000} | fields)


def network(*storages, vessels=None, **parts):
    """On the `coast`, over ten days: a leg with its call costs 1,100, and a vessel holds 1,000."""
    return coast(storages=list(storages), vessels=vessels or [vessel("V1")], **parts)


def awkward_network(seed):
    """A random network with, by chance, slow or instant pumps, scarce supply, off-hire and closed ports."""
    rng, data = random.Random(seed), random_network(seed)
    for silo in data["storages"]:
        pump = rng.choice(["slow", "instant", "usual", "usual"])
        if pump == "instant":
            silo.pop("handling_per_day", None)
        elif pump == "slow" and silo["rate_per_day"]:
            silo["handling_per_day"] = abs(silo["rate_per_day"]) * rng.choice([0.8, 1.0])
        if silo.get("role") == "supply" and rng.random() < 0.5:
            silo |= {"min": 0, "initial": rng.randrange(1000, 5000), "max": rng.randrange(9000, 16000)}
    for ship in data["vessels"]:
        if rng.random() < 0.4:
            begins = rng.randrange(100, 300)
            ship["off_hire"] = [period(begins, begins + rng.randrange(10, 80))]
        if rng.random() < 0.3:
            others = [port["id"] for port in data["ports"] if port["id"] != ship["open_port"]]
            ship["allowed_ports"] = [ship["open_port"], *rng.sample(others, len(others) - 1)]
    return data


def situation_of(data):
    return Situation(parse_scenario(data))


def planned(data, method="auto", **limits):
    situation = situation_of(data)
    run = Run(**{"iterations": 200 if method == "auto" else 60} | limits)
    return situation.plan(methods.search(method, situation.problem, run).draft)


def operations(plan):
    return [operation for route in plan.routes for call in route.calls for operation in call.operations]


def simulation_of(problem, route_length=200):
    return build_simulation(problem, replace(measure(problem), route_length=route_length))


def simulate(problem, steps):
    """Steps are (vessel, storage, compartment, quantity), and then the job if there is one."""
    sim = simulation_of(problem, len(steps))
    names = ("vessel", "storage", "compartment", "quantity", "job")
    columns = zip(*((*step, -1)[:5] for step in steps), strict=True)
    state = snapshot(sim)
    return (
        sim,
        state,
        simulated(sim, state, new_operations(len(steps), **dict(zip(names, columns, strict=True)))),
    )


def planted_network(seed, *, ports=5, vessels=3, days=30, slack=0.1):
    """Tight by construction: rates and limits are fitted round the voyages of a fleet that hardly rests.

    Each storage has `slack` times its average transfer to spare, above and below.
    """
    rng = random.Random(seed)
    data = generate_network(ports=ports, vessels=vessels, days=days, shortages=False, seed=seed)
    for silo in data["storages"]:
        supplies = silo["rate_per_day"] > 0
        silo |= {
            "role": "supply" if supplies else "demand",
            "rate_per_day": 0,
            "min": 0,
            "max": 2e6,
            "initial": 1e6,
        }
    for ship in data["vessels"]:
        ship.pop("onboard", None)
    situation = situation_of(data)
    problem, rows = situation.problem, []
    for _ in range(days):
        for v, ship in enumerate(problem.vessels):
            rows += [(v, *step) for step in _voyage(rng, problem, ship)]
    sim, _, schedule = simulate(problem, rows)
    done = schedule.operations
    plan = situation.plan(draft_of(problem, sim, done))
    for number, (silo, stock) in enumerate(zip(data["storages"], plan.inventory, strict=True)):
        rate = (1e6 - stock.levels[-1].level) / days
        curve = [point.level - 1e6 + rate * problem.clock.hours(point.at) / 24 for point in stock.levels]
        transfers = done["quantity"][done["storage"] == number]
        spare = 1 + slack * (transfers.mean() if len(transfers) else 0)
        silo |= {
            "rate_per_day": rate,
            "initial": spare - min(curve),
            "max": max(curve) - min(curve) + 2 * spare,
        }
    return data


def _voyage(rng, problem, ship):
    """Nearly full compartments from one plant, for one port or two."""
    sinks = [n for n, silo in enumerate(problem.storages) if not silo.supplies]
    chosen = [rng.choice(sinks) for _ in ship.compartments]
    if problem.max_drops == 1:
        port = problem.storages[chosen[0]].port
        chosen = [rng.choice([n for n in sinks if problem.storages[n].port == port]) for _ in chosen]
    origin = rng.choice([silo.port for silo in problem.storages if silo.supplies])
    sources = {
        silo.product: n for n, silo in enumerate(problem.storages) if silo.supplies and silo.port == origin
    }
    lots = [(sink, c, ship.compartments[c].capacity * rng.uniform(0.7, 1)) for c, sink in enumerate(chosen)]
    return [(sources[problem.storages[sink].product], c, quantity) for sink, c, quantity in lots] + lots
