"""Several chains that walk at once, one to a thread."""

from concurrent.futures import ThreadPoolExecutor

from laycan.solver.tramp.auto.chain import STRIDE, Chain
from laycan.solver.tramp.auto.merging import take_parts
from laycan.solver.tramp.kernel.state import State

# More threads than this take shorter strides, in case they share a processor.
_THREADS_AT_FULL_STRIDE = 8


class Crew:
    """Strides are measured in work and all end before any result is read, so timing decides nothing."""

    def __init__(self, start: State, seed: int, threads: int, executor: ThreadPoolExecutor) -> None:
        self.chains = [Chain(start, seed, thread) for thread in range(threads)]
        self._executor = executor
        self._stride = STRIDE * _THREADS_AT_FULL_STRIDE // max(threads, _THREADS_AT_FULL_STRIDE)

    def walk(self, heat: float, iterations: int, donor: State | None, *, together: bool) -> int:
        """One stride each, of `iterations` in all at most. Returns how many were made.

        Chains that walk `together` then share what each changed, and so act as one faster chain.
        """
        first, *others = self.chains
        together = together and bool(others)
        stride = int(self._stride * first.state.knobs[33]) if together else self._stride
        stamps = first.kept.routes["stamp"].copy()
        each, extra = divmod(iterations, len(self.chains))
        walks = [
            self._executor.submit(chain.walk, heat, each + (index < extra), stride, donor)
            for index, chain in enumerate(others, 1)
        ]
        done = first.walk(heat, each + (extra > 0), stride, donor) + sum(walk.result() for walk in walks)
        if together:
            for chain in others:
                take_parts(first.kept, chain.kept, stamps)
            for chain in self.chains:
                chain.move_to(first.kept)
        return done
