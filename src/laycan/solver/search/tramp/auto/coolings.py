"""Which coolings a search runs, given the size of its problem and its budget.

Heat is temperature in units of a typical job's cost.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto
from random import Random

from laycan.solver.search.jit import cooling
from laycan.solver.search.jit.budget import Budget

# A larger problem is cooled from lower and to lower, as it has less time for each job.
_HOT, _HOT_POWER = 0.9, -0.25
_COLD, _COLD_POWER = 0.28, -0.5
# Multiples of the cold end: for grafting, and for a warm start.
_MILD, _WARM = 3.0, 4.0
# The share of the budget that the first cooling may take from a cold start.
_QUICK_SHARE = 0.03
# A full cooling's iterations for each job. Past this size one long cooling soon beats several short ones.
_ITERATIONS_PER_JOB = 400
_LARGE_SIZE = 135
# Where routes are recombined, many short coolings give it more to choose from.
_POOLED_ITERATIONS_PER_JOB, _POOLED_ITERATIONS_IF_SOLE = 150, 100
# Several are run only where the budget holds so many, or so many with sole cargoes' routes to recombine.
_FEWEST_COOLINGS, _FEWEST_IF_SOLE = 2.5, 1.0
_LONGEST_WITHOUT_A_LIMIT = 200_000
_GROWTH = 1.08
_GRAFTS_ONTO_BEST = 0.3
_PROGRAMME_TRIALS = 3
# The last share of a cooling, in which the heat falls on to almost nothing.
_QUENCH = 0.1


class Start(Enum):
    AS_IT_IS = auto()
    OWN_BEST = auto()
    BEST = auto()
    # The best, with a pair or a few forced onto other programmes.
    OTHER_PROGRAMME = auto()


@dataclass(frozen=True)
class Cooling(cooling.Cooling):
    start: Start = Start.AS_IT_IS
    together: bool = False  # see `ChainPool.walk`
    grafting: bool = False

    def heat_at(self, done: float) -> float:
        return super().heat_at(done) * min(1.0, 0.1 + (1 - done) / _QUENCH)


def coolings(
    size: int,
    budget: Budget,
    random: Random,
    *,
    threads: int,
    warm: bool,
    choices: int,
    pooled: bool,
    sole: bool,
) -> Iterator[Cooling]:
    """A quick one, for a good plan soon, or a mild one from a warm start; then one long one, or rounds.

    Each is drawn after the last has run. `choices` counts the pairs that have several programmes.
    `sole` says that most jobs are sole cargoes.
    """
    hot, cold = _HOT * size**_HOT_POWER, _COLD * size**_COLD_POWER
    length = _ITERATIONS_PER_JOB * size * max(1.0, size / _LARGE_SIZE) ** 3
    if budget.unlimited:
        length = min(_ITERATIONS_PER_JOB * size, _LONGEST_WITHOUT_A_LIMIT)
    if pooled:
        length = (_POOLED_ITERATIONS_IF_SOLE if sole else _POOLED_ITERATIONS_PER_JOB) * size
    if warm:
        yield Cooling(_WARM * cold, cold, length, together=True, grafting=True)
    else:
        yield Cooling(hot, cold, length / 3, _QUICK_SHARE, together=True)
    fewest = _FEWEST_IF_SOLE if pooled and sole else _FEWEST_COOLINGS
    if budget.iterations * (1 - budget.share) < fewest * length * budget.share:
        yield Cooling(_MILD * cold if warm else hot, cold, math.inf, together=True, grafting=warm)
    longest_round = 0.0
    while True:
        began, iterations = budget.share, length * threads
        if 1 - began > 0.8 * longest_round:
            # It leaves a fifth of what is left for grafting.
            yield Cooling(hot * random.uniform(0.8, 2.2), cold, iterations, until=1 - 0.2 * (1 - began))
        is_last = 1 - budget.share < budget.share - began
        start = Start.BEST if is_last or random.random() < _GRAFTS_ONTO_BEST else Start.OWN_BEST
        yield Cooling(_MILD * cold, cold, iterations / 4, start=start, grafting=True)
        for _ in range(min(_PROGRAMME_TRIALS, choices)):
            yield Cooling(1.3 * hot, cold, iterations / 3, start=Start.OTHER_PROGRAMME)
        longest_round = max(longest_round, budget.share - began)
        length *= 1.0 if budget.unlimited else _GROWTH
