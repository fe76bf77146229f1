"""Pairs with a pump slower than its storage's own flow, where vessels may have to pump side by side.

Slices have each unit moved by one vessel in its turn, and so miss such plans. Two other searches find them:
one with the pair split into *lanes* that each have a share of its tanks and flow, and for a small problem the
model of `exact`.
"""

import math
from dataclasses import replace

from laycan.solver.errors import UnsupportedError
from laycan.solver.model.draft import Draft, Outcome
from laycan.solver.model.problem import Pair, Problem, Storage
from laycan.solver.model.stock_windows import transfer_time
from laycan.solver.run import Run
from laycan.solver.search.mip.coverage import TRAMP
from laycan.solver.search.tramp.auto.searching import Search
from laycan.solver.search.tramp.auto.shares import share_of
from laycan.solver.search.tramp.kernel.changes import breach_and_cost

# The most parcels and cargoes for which the exact model is tried, and its nodes.
_FEW_JOBS, _EXACT_ITERATIONS = 8, 2000


def lanes_needed(problem: Problem, pair: Pair) -> int:
    """How many pumps keep up with the faster of its storages, as far as there are vessels and visits."""
    if pair.programmes is not None or not pair.max_quantity:
        return 1
    size = min(pair.max_quantity, max((vessel.capacity for vessel in problem.vessels), default=0.0))
    ends = problem.storages[pair.source], problem.storages[pair.sink]
    flow = max(transfer_time(end, size) * abs(spell.rate_per_hour) for end in ends for spell in end.spells)
    return max(1, min(math.ceil(flow / size - 1e-9) if size else 1, pair.max_visits, len(problem.vessels)))


def search_side_by_side(problem: Problem, run: Run) -> Outcome:
    is_small = (
        problem.features <= TRAMP
        and len(problem.cargoes) + sum(p.max_visits for p in problem.pairs) <= _FEW_JOBS
    )
    share = 0.25 if is_small else 0.5
    first = share_of(run, share)
    first.improved, first.progress = run.improved, lambda done: run.progress(share * done)
    in_turn = Search(problem, first)
    best, (laned, originals) = in_turn.finish(), _in_lanes(problem)
    in_lanes = Search(laned, share_of(run, share, of_the_time_left=share / (1 - share)))
    found = in_lanes.finish()
    is_better = breach_and_cost(in_lanes.best.state) < breach_and_cost(in_turn.best.state)
    draft = _joined(problem, found.draft, originals) if is_better else best.draft
    if is_small:
        draft = _by_exact_model(problem, run, draft)
    return Outcome(draft, (best.iterations or 0) + (found.iterations or 0))


def _in_lanes(problem: Problem) -> tuple[Problem, list[tuple[int, int]]]:
    """And for each of its storages, the one that it is a share of and its lane."""
    storages: list[Storage] = []
    pairs, originals = [], []
    for pair in problem.pairs:
        lanes = lanes_needed(problem, pair)
        for lane in range(lanes):
            visits, aboard = (pair.max_visits + lane) // lanes, () if lane else pair.aboard
            pairs.append(
                replace(pair, source=len(storages), sink=len(storages) + 1, max_visits=visits, aboard=aboard)
            )
            storages += [_scaled(problem.storages[end], 1 / lanes) for end in (pair.source, pair.sink)]
            originals += [(pair.source, lane), (pair.sink, lane)]
    return replace(problem, storages=tuple(storages), pairs=tuple(pairs), warm_start=None), originals


def _scaled(storage: Storage, share: float) -> Storage:
    names = "min", "max", "initial", "end_min", "end_max", "rate_per_hour"
    forecast = tuple(spell._replace(rate_per_hour=share * spell.rate_per_hour) for spell in storage.forecast)
    return replace(storage, forecast=forecast, **{name: share * getattr(storage, name) for name in names})


def _joined(problem: Problem, draft: Draft, originals: list[tuple[int, int]]) -> Draft:
    numbers = max(pair.max_visits + len(pair.aboard) for pair in problem.pairs)
    return [
        [
            replace(
                step,
                storage=originals[step.storage][0],
                parcel=step.parcel + numbers * originals[step.storage][1],
            )
            if step.storage >= 0
            else step
            for step in route
        ]
        for route in draft
    ]


def _by_exact_model(problem: Problem, run: Run, draft: Draft) -> Draft:
    # Imported here so that other problems do not load HiGHS.
    with run.off_the_clock():
        from laycan.solver.search.mip.proving.searching import search_exactly

    rest = Run(None, _EXACT_ITERATIONS, run.seed, cancelled=run.should_stop)
    try:
        return search_exactly(
            problem, rest, lambda *_: Outcome(draft), "laycan.solver.search.tramp.exact.proving"
        ).draft
    except UnsupportedError:
        return draft
