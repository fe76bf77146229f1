"""One solver on one instance, in a process of its own: OR-Tools and highspy cannot share one."""

from concurrent.futures import ProcessPoolExecutor
from importlib import import_module
from importlib.metadata import version
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

from benchmarks.peer_models.instance import Instance
from laycan.solver.formats import read_scenario
from laycan.solver.model.options import Options
from laycan.solver.model.plan import Plan
from laycan.solver.questions.plan import solve
from laycan.solver.situation import Situation

US = "Laycan"


class Solver(NamedTuple):
    """One that `reports_as_it_goes` is run once, for the longest budget; the others once for each."""

    package: str
    module: str | None
    reports_as_it_goes: bool
    seeded: bool
    cannot_express: str


SOLVERS = {
    US: Solver("laycan", None, False, True, ""),
    "PyVRP": Solver(
        "pyvrp", "with_pyvrp", True, True, "which vessel may carry which cargo (modelled as prohibitive arcs)"
    ),
    "VROOM": Solver(
        "pyvroom",
        "with_vroom",
        False,
        False,
        "a price on leaving a cargo (so it carries all it can)",
    ),
    "OR-Tools": Solver("ortools", "with_ortools", True, False, "nothing in these files"),
}


class Result(NamedTuple):
    """`cost` is our checker's, and None where there was no feasible plan within the `budget`."""

    solver: str
    version: str
    instance: str
    seed: int
    budget: float
    seconds: float
    cost: float | None


def run_apart(name: str, path: Path, jobs: list[tuple[int, float]]) -> list[Result]:
    """`jobs` are seeds and budgets. Reading the file and building a peer's model are not timed."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(_run, name, path, jobs).result()


def _run(name: str, path: Path, jobs: list[tuple[int, float]]) -> list[Result]:
    solver, situation = SOLVERS[name], Situation(read_scenario(path))
    plans = (_of_peer if solver.module else _of_ours)(solver, situation, jobs)
    return [
        Result(
            name,
            version(solver.package),
            path.stem,
            *job,
            seconds,
            -plan.profit if plan and plan.feasible else None,
        )
        for job, (seconds, plan) in zip(jobs, plans, strict=True)
    ]


def _of_ours(_: Solver, situation: Situation, jobs: list[tuple[int, float]]) -> list[tuple[float, Plan]]:
    solve(situation.scenario, Options(iterations=100))
    plans = [
        solve(situation.scenario, Options(time_limit_seconds=budget, seed=seed)) for seed, budget in jobs
    ]
    return [(plan.solver.seconds, plan) for plan in plans]


def _of_peer(
    solver: Solver, situation: Situation, jobs: list[tuple[int, float]]
) -> list[tuple[float, Plan | None]]:
    search, instance = (
        import_module(f"benchmarks.peer_models.{solver.module}").search,
        Instance(situation.problem),
    )
    if not solver.reports_as_it_goes:
        ends = [search(instance, budget, seed)[-1] for seed, budget in jobs]
        return [(found.seconds, situation.plan(instance.draft(found.routes))) for found in ends]
    longest = max(budget for _, budget in jobs)
    histories = {seed: search(instance, longest, seed) for seed in sorted({seed for seed, _ in jobs})}
    plans = []
    for seed, budget in jobs:
        # What a peer ends with counts, even where it overran.
        so_far = [found for found in histories[seed] if found.seconds <= budget or budget == longest]
        plans.append((budget, situation.plan(instance.draft(so_far[-1].routes)) if so_far else None))
    return plans
