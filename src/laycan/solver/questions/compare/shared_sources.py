"""A source that feeds several pairs, divided among them so that each can have a COA of its own.

Each pair moves what its sink needs. What the source must be rid of beyond that goes to the sinks in
proportion to what more they can take. A pair's share of the stock, room and production is its share of the
whole quantity.
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from laycan.solver.model.problem import Problem, Storage
from laycan.solver.model.stock_windows import excess, most_moved_by


def fed_by(problem: Problem) -> dict[int, list[int]]:
    """Each shared source's pairs."""
    pairs = defaultdict(list)
    for index, pair in enumerate(problem.pairs):
        pairs[pair.source].append(index)
    return {source: fed for source, fed in pairs.items() if len(fed) > 1}


def shares(problem: Problem, agreed: Mapping[int, float]) -> dict[int, float]:
    """By pair, where its source is shared. Real contracts have `agreed` their totals already."""
    found: dict[int, float] = {}
    for source, fed in fed_by(problem).items():
        totals, spare = {}, {}
        for index in fed:
            pair = problem.pairs[index]
            sink, aboard = problem.storages[pair.sink], sum(parcel.quantity for parcel in pair.aboard)
            totals[index] = agreed.get(index, max(0.0, excess(sink, problem.horizon) - aboard))
            most = min(most_moved_by(sink, problem.horizon) - aboard, pair.max_visits * pair.max_quantity)
            spare[index] = 0.0 if index in agreed else max(0.0, most - totals[index])
        surplus = max(0.0, excess(problem.storages[source], problem.horizon) - sum(totals.values()))
        weights = spare if any(spare.values()) else dict.fromkeys(fed, 1.0)
        totals = {index: totals[index] + surplus * weights[index] / sum(weights.values()) for index in fed}
        whole = sum(totals.values())
        found |= {index: totals[index] / whole if whole else 1 / len(fed) for index in fed}
    return found


def share_of(source: Storage, share: float) -> Storage:
    """Liftings that keep every pair's share within its limits keep the source within its own."""
    return replace(
        source,
        min=share * source.min,
        max=share * source.max,
        initial=share * source.initial,
        end_min=share * source.end_min if share else 0.0,
        end_max=share * source.end_max if share else 0.0,
        rate_per_hour=share * source.rate_per_hour,
        forecast=tuple(
            spell._replace(rate_per_hour=share * spell.rate_per_hour) for spell in source.forecast
        ),
    )


def with_whole_tank(source: Storage, share: float, horizon: float) -> Storage:
    """For a share too small for any lifting: all the stock and room, as if the others drew theirs evenly."""
    own = share_of(source, share)
    most_left = source.initial + own.flow_until(horizon) - excess(own, horizon)
    return replace(
        own, min=source.min, max=source.max, initial=source.initial, end_min=source.min, end_max=most_left
    )


def with_sources(problem: Problem, sources: Mapping[int, Storage]) -> Problem:
    """These pairs draw on storages of their own, which come last. A source's last pair takes its place."""
    storages, pairs = list(problem.storages), list(problem.pairs)
    for index, storage in sources.items():
        if sum(pair.source == pairs[index].source for pair in pairs) > 1:
            pairs[index] = replace(pairs[index], source=len(storages))
            storages.append(storage)
        else:
            storages[pairs[index].source] = storage
    divided = replace(problem, storages=tuple(storages), pairs=tuple(pairs))
    return divided if fed_by(divided) else replace(divided, features=problem.features - {"shared_source"})
