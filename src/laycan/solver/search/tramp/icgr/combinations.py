"""Combinations of quantities: all of them where they are few, and a random sample where they are not."""

import itertools
import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from random import Random

from laycan.solver.model.stock_windows import ROUNDING
from laycan.solver.search.tramp.icgr.inventory_cargoes import Combination, Inventory, Pattern, Split


def splits(
    inventory: Inventory, pattern: int, pools: Sequence[Iterable[float]], most: int, random: Random
) -> list[Split]:
    """Every visit but the last takes a quantity from its pool, and the last takes what remains of the total.

    A split is discarded where that breaks the last visit's limits, or leaves a visit no time window.
    """
    visits = inventory.patterns[pattern]
    if len(visits.sizes) <= 1:
        return [inventory.initial_split(pattern)]
    choices = [sorted(pool) for pool in pools[: len(visits.sizes) - 1]]
    if math.prod(map(len, choices)) <= most:
        heads: Iterable[tuple[float, ...]] = itertools.product(*choices)
    else:
        heads = dict.fromkeys(_drawn(visits, choices, random) for _ in range(most))
    last, total = visits.sizes[-1], visits.total
    least, greatest = max(last.least * (1 - ROUNDING), total * ROUNDING), last.most * (1 + ROUNDING)
    whole = (Split(pattern, (*head, total - sum(head))) for head in heads)
    return [
        split for split in whole if least <= split.quantities[-1] <= greatest and inventory.has_windows(split)
    ]


def _drawn(visits: Pattern, choices: list[list[float]], random: Random) -> tuple[float, ...]:
    """Draws only quantities that leave the later visits a remainder within their limits."""
    remaining = visits.total
    least_after, most_after = (
        sum(size.least for size in visits.sizes),
        sum(size.most for size in visits.sizes),
    )
    head = []
    for size, pool in zip(visits.sizes, choices, strict=False):
        least_after, most_after = least_after - size.least, most_after - size.most
        low, high = remaining - most_after, remaining - least_after
        first, end = bisect_left(pool, low), bisect_right(pool, high)
        quantity = pool[random.randrange(first, end)] if first < end else min(max(size.nominal, low), high)
        head.append(quantity)
        remaining -= quantity
    return tuple(head)


def combinations(per_pair: Sequence[Sequence[Split]], most: int, random: Random) -> list[Combination]:
    """Step 15 of Algorithm 3.1: one split of each pair, in every way."""
    if math.prod(map(len, per_pair)) <= most:
        return list(itertools.product(*per_pair))
    return list(dict.fromkeys(tuple(random.choice(each) for each in per_pair) for _ in range(most)))
