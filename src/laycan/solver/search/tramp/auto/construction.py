"""The first solution: whatever the warm start lacks, inserted greedily, however short the time limit."""

import numpy as np

from laycan.solver.run import Run
from laycan.solver.search.tramp.auto.chain import Chain
from laycan.solver.search.tramp.kernel.state import NONE, State

_CARGOES_AT_ONCE = 32


def completed(start: State, run: Run) -> State:
    """What is aboard goes first, even if the run is cancelled; then pairs, required cargoes and the rest."""
    chain, jobs = Chain(start, run.seed), start.jobs
    waiting = jobs["wanted"] & (jobs["vessel"] == NONE)
    aboard = (waiting & jobs["aboard"]).nonzero()[0]
    chain.offer(aboard)
    for batch in _batches(start, waiting & ~jobs["aboard"]):
        if run.cancelled():
            break
        chain.offer(batch)
    return chain.best


def _batches(state: State, waiting: np.ndarray) -> list[np.ndarray]:
    batches = []
    for pair in state.pairs:
        own = np.arange(pair["first_new"], pair["end"])
        # Any one parcel stands for all that a pair wants.
        batches.append(own[waiting[own]] if pair["under_coa"] else own[:1])
    cargoes = (waiting & (state.jobs["pair"] == NONE)).nonzero()[0]
    cargoes = cargoes[
        np.lexsort(
            (
                state.stops["opens"][2 * cargoes],
                ~state.jobs["pressing"][cargoes],
                -state.jobs["left_breach"][cargoes],
            )
        )
    ]
    return batches + np.array_split(cargoes, 1 + len(cargoes) // _CARGOES_AT_ONCE)
