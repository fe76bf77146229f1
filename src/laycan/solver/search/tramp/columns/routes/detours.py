"""Whether a route is sure to be no worse for leaving a loading out."""

import numpy as np

from laycan.solver.search.tramp.columns.routes.market import NEVER, Market

# Beside a typical leg. Legs that were rounded break the triangle inequality by less.
_SLIGHT = 0.05


def detour_saving(market: Market) -> float | None:
    """The most that calling at a port on the way can save. None if that is much, or it could save time.

    With that much charged on each loading, a label is truly beaten by one that has fewer cargoes aboard.
    A pass that compares those then gives a bound, long before one that compares only equal loads could.
    """
    if market.fleets["is_timed"].any() or market.fleets["has_calendar"].any():
        return None
    saving = 0.0
    for legs, quickest, stops in zip(market.legs[::2], market.quickest, market.stops, strict=True):
        ports = np.unique(stops["port"][stops["allowed"]])
        if (quickest < legs["hours"])[:, ports].any() or np.isfinite(legs["most_aboard"]).any():
            return None
        costs = legs["cost"][:, ports]
        for place, port in enumerate(ports.tolist()):
            saving = max(saving, float((costs - costs[:, place, None] - costs[port]).max()))
    every = market.legs["cost"]
    return saving if saving <= _SLIGHT * every[every < NEVER].mean() else None
