"""Round figures for parcels, which planners must nominate."""

import math
from dataclasses import replace

from laycan.solver.model.draft import Draft
from laycan.solver.model.problem import Problem


def with_round_sizes(problem: Problem, draft: Draft, figures: int) -> Draft:
    """Each pair's parcels are rounded down to so many figures, and its last takes what that leaves over.

    The result may break a rule.
    """
    sizes: dict[tuple[int, int], float] = {}
    loadings = sorted((step for route in draft for step in route if step.loads), key=lambda step: step.start)
    for pair in problem.pairs:
        parcels = [step for step in loadings if step.storage == pair.source]
        if len(parcels) < 2:
            continue
        unit = 10.0 ** (math.floor(math.log10(max(step.quantity for step in parcels))) + 1 - figures)
        rounded = [unit * math.floor(step.quantity / unit + 1e-9) for step in parcels[:-1]]
        rounded.append(sum(step.quantity for step in parcels) - sum(rounded))
        for step, size in zip(parcels, rounded, strict=True):
            sizes[pair.source, step.parcel] = sizes[pair.sink, step.parcel] = size
    return [
        [replace(step, quantity=sizes.get((step.storage, step.parcel), step.quantity)) for step in route]
        for route in draft
    ]
