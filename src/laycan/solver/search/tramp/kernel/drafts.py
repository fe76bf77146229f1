"""From a state to a draft."""

from laycan.solver.model.draft import Draft, Step
from laycan.solver.model.problem import Problem
from laycan.solver.search.tramp.kernel.jobs import Job
from laycan.solver.search.tramp.kernel.state import NONE, State


class Snapshot:
    """A cheap copy of a state's routes. Call it for the draft."""

    def __init__(self, problem: Problem, jobs: list[Job], state: State) -> None:
        self._problem, self._jobs = problem, jobs
        self._lengths = state.routes["length"].tolist()
        visits = state.visits[:, : max(self._lengths, default=0) + 1]
        self._stops, self._starts, self._ends = (visits[name].copy() for name in ("stop", "start", "end"))
        self._quantities = state.jobs["quantity"].copy()
        self._stranded = (state.jobs["aboard"] & (state.jobs["vessel"] == NONE)).nonzero()[0].tolist()

    def __call__(self) -> Draft:
        draft = [self._route(vessel) for vessel in range(len(self._lengths))]
        # What is aboard is discharged even where no leg leads there, so that the checker can say so.
        for job in self._stranded:
            vessel = self._jobs[job].aboard
            ready = float(self._ends[vessel, self._lengths[vessel]])
            draft[vessel].append(self._step(2 * job + 1, ready))
        return draft

    def _route(self, vessel: int) -> list[Step]:
        visits = vessel, slice(1, self._lengths[vessel] + 1)
        return [
            self._step(stop, start)
            for stop, start in zip(self._stops[visits].tolist(), self._starts[visits].tolist(), strict=True)
            if stop & 1 or self._jobs[stop >> 1].aboard == NONE
        ]

    def _step(self, stop: int, start: float) -> Step:
        job, loads = self._jobs[stop >> 1], not stop & 1
        quantity, reserved = float(self._quantities[stop >> 1]), job.size.reserved
        if job.size.least < job.size.most:
            quantity = min(max(float(f"{quantity:.13g}"), job.size.least), job.size.most)
        if job.pair == NONE:
            return Step(loads, quantity, start, cargo=job.number, reserved_quantity=reserved)
        pair = self._problem.pairs[job.pair]
        storage = pair.source if loads else pair.sink
        return Step(loads, quantity, start, storage=storage, parcel=job.number, reserved_quantity=reserved)
