"""Several chains that walk at once, one to a thread."""

from functools import partial

import numpy as np

from laycan.solver.search.jit.threads import Threads
from laycan.solver.search.tramp.auto.chain import STRIDE, Chain
from laycan.solver.search.tramp.auto.merging import take_parts
from laycan.solver.search.tramp.kernel.state import NONE, State

# More threads than this take shorter strides, in case they share a processor.
_THREADS_AT_FULL_STRIDE = 8
_MOST_CHAINS = 32
# A chain with fewer vessels than this has too little to choose from.
_FEWEST_VESSELS = 8


class ChainPool:
    """Strides are measured in work and all end before any result is read, so timing decides nothing."""

    def __init__(self, start: State, seed: int, count: int, threads: Threads) -> None:
        self.chains = [Chain(start, seed, thread) for thread in range(min(count, _MOST_CHAINS))]
        self._hands = 1
        self._threads, self._random = threads, np.random.default_rng(seed)
        self._stride = STRIDE * _THREADS_AT_FULL_STRIDE // max(len(self.chains), _THREADS_AT_FULL_STRIDE)

    def walk(self, heat: float, iterations: int, donor: State | None, *, together: bool) -> int:
        """One stride each, of `iterations` in all at most. Returns how many were made.

        Chains that walk `together` divide a large fleet and then merge their changes, like one faster chain.
        """
        first, *others = self.chains
        hands = min(len(self.chains), len(first.kept.routes) // _FEWEST_VESSELS)
        together = together and hands > 1
        self._deal(hands if together else 1)
        stamps = first.kept.routes["stamp"].copy()
        each, extra = divmod(iterations, len(self.chains))
        walks = [
            partial(chain.walk, heat, each + (index < extra), self._stride, donor)
            for index, chain in enumerate(self.chains)
        ]
        done = sum(self._threads.in_step(walks))
        if together:
            for chain in others:
                take_parts(first.kept, chain.kept, stamps)
            for chain in self.chains:
                chain.move_to(first.kept)
        return done

    def _deal(self, hands: int) -> None:
        """Give each chain vessels and left jobs of its own, so that their changes seldom collide."""
        jobs, fleet = self.chains[0].kept.jobs, len(self.chains[0].kept.routes)
        if hands == self._hands == 1:
            return
        self._hands = hands
        vessel_hand, job_hand = (self._random.permutation(count) % hands for count in (fleet, len(jobs)))
        # A pair goes to one chain with the vessels that serve it, as far as those are not another pair's.
        taken: dict[int, int] = {}
        for pair in self._random.permutation(self.chains[0].kept.pairs):
            own = slice(pair["first"], pair["end"])
            serving = [vessel for vessel in jobs["vessel"][own].tolist() if vessel != NONE]
            hand = next(
                (taken[vessel] for vessel in serving if vessel in taken), self._random.integers(hands)
            )
            taken = dict.fromkeys(serving, int(hand)) | taken
            job_hand[own] = hand
        vessel_hand[list(taken)] = list(taken.values())
        for index, chain in enumerate(self.chains):
            chain.state.in_play[:] = vessel_hand == index % hands
            chain.state.on_offer[:] = job_hand == index % hands
