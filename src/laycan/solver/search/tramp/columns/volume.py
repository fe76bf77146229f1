"""First prices for many cargoes, by the volume method of Barahona and Anbil (2000).

A large master is slow, and far from the end its duals say little. So at first a cargo's price follows how
often the vessels' best routes have lately had it. On 300 cargoes that halves the time to get near.
"""

from collections import deque
from collections.abc import Callable

import numpy as np

from laycan.solver.model.problem import Floats
from laycan.solver.search.tramp.columns.pool import Pool

_PASSES, _PASSES_KEPT = 60, 20
# Beside a typical price. It grows while the bound rises, and else shrinks.
_FIRST_STEP, _LONGER, _SHORTER = 0.045, 1.15, 0.85
_WEIGHT_OF_A_PASS = 0.2


def rough_prices(
    price: Callable[[Floats], tuple[Pool, Floats]], prices: Floats, alone: Floats
) -> tuple[Floats, Pool]:
    """The best prices met from these on, and the routes of the last passes."""
    cargoes = len(prices)
    leaving, idling = alone[:cargoes], alone[cargoes:]
    trial, best, step, wanted = prices, -np.inf, _FIRST_STEP, None
    latest: deque[Pool] = deque(maxlen=_PASSES_KEPT)
    for _ in range(_PASSES):
        routes, _least = price(trial)
        gains = -routes.reduced_costs(np.append(trial, idling))
        order = np.argsort(-gains, kind="stable")
        taken = order[np.unique(routes.last_rows[order], return_index=True)[1]]
        times = np.bincount(routes.only(taken).rows, minlength=cargoes)[:cargoes] + (trial >= leaving)
        wanted = times if wanted is None else wanted + _WEIGHT_OF_A_PASS * (times - wanted)
        step *= _LONGER if (estimate := trial.sum() - gains[taken].sum()) > best else _SHORTER
        if estimate > best:
            best, prices = estimate, trial
        trial = np.minimum(prices + step * np.clip(1 - wanted, -2, 1) * np.abs(prices).mean(), leaving)
        latest.append(routes)
    return prices, Pool.joined(latest)
