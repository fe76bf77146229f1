"""Running `auto` on scenario data, without the safety net that `solve` puts under it."""

from dataclasses import replace

from laycan.solver.model.validation import parse_scenario
from laycan.solver.run import Run
from laycan.solver.search.tramp import auto
from laycan.solver.situation import Situation


def searched(data, iterations=3000, *, seed=1, threads=1, **changes):
    """The checked plan of the draft. `changes` alter the problem."""
    situation = Situation(parse_scenario(data))
    run = Run(iterations=iterations, seed=seed, threads=threads)
    return situation.plan(auto.search(replace(situation.problem, **changes), run).draft)


def operations(plan, action=None):
    found = [operation for route in plan.routes for call in route.calls for operation in call.operations]
    return sorted((each for each in found if action in (None, each.action)), key=lambda each: each.start)


def parcel_sizes(plan):
    return [operation.quantity for operation in operations(plan, "load") if operation.parcel]
