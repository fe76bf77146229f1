"""The outer loop: build a first solution, anneal it, and report."""

from dataclasses import replace

import numpy as np

from laycan.solver.model.draft import Outcome
from laycan.solver.model.problem import Problem
from laycan.solver.run import Run
from laycan.solver.tramp.auto.annealing import anneal
from laycan.solver.tramp.auto.chain import Chain, is_better
from laycan.solver.tramp.kernel.building import build_state
from laycan.solver.tramp.kernel.changes import breach_and_cost, copy_solution
from laycan.solver.tramp.kernel.drafts import Snapshot
from laycan.solver.tramp.kernel.state import NONE
from laycan.solver.tramp.kernel.warm import load_draft

KNOBS = {0: 0.02, 1: 15, 2: 6, 3: 3.0, 4: 6, 5: 0.5, 6: 8, 7: 0.1, 8: 8, 30: 0.25, 31: 0.008}
_STRIDE_WORK = 200_000
_OFFERED_AT_ONCE = 32


def load_kernels(problem: Problem) -> None:
    if anneal.signatures:  # type: ignore[attr-defined]
        return
    nothing = replace(problem, cargoes=(), pairs=())
    state, _ = build_state(nothing)
    load_draft(state, nothing, [], [])
    breach_and_cost(state)
    copy_solution(state, state)
    anneal(state, state, state, 0.0, 0, 0)


class Search:
    def __init__(self, problem: Problem, run: Run) -> None:
        self.problem, self.run = problem, run
        self.best, self.jobs = build_state(problem)
        for knob, value in KNOBS.items():
            self.best.knobs[knob] = value
        load_draft(self.best, problem, self.jobs, problem.warm_start or [])
        self.chain = Chain(self.best, run.seed)
        self.iterations = 0

    def finish(self) -> Outcome:
        if self.jobs and self.problem.vessels:
            self._construct()
            self._anneal()
        return Outcome(Snapshot(self.problem, self.jobs, self.best)(), self.iterations)

    def _construct(self) -> None:
        state = self.chain.state
        waiting = state.jobs["wanted"] & (state.jobs["vessel"] == NONE)
        aboard = (waiting & state.jobs["aboard"]).nonzero()[0]
        batches = [aboard[index : index + 1] for index in range(len(aboard))]
        for pair in state.pairs:
            own = np.arange(pair["first_new"], pair["end"])
            batches.append(own[waiting[own]] if pair["under_coa"] else own[:1])
        cargoes = (waiting & ~state.jobs["aboard"] & (state.jobs["pair"] == NONE)).nonzero()[0]
        cargoes = cargoes[
            np.lexsort((state.stops["opens"][2 * cargoes], -state.jobs["left_breach"][cargoes]))
        ]
        batches += np.array_split(cargoes, 1 + len(cargoes) // _OFFERED_AT_ONCE)
        for index, batch in enumerate(batches):
            if index >= len(aboard) and self.run.should_stop():
                break
            if len(batch):
                self.chain.offer(batch)
        self._collect()

    def _collect(self) -> None:
        if is_better(self.chain.best, self.best):
            copy_solution(self.chain.best, self.best)
            self.run.improved(Snapshot(self.problem, self.jobs, self.best))

    def _anneal(self) -> None:
        run = self.run
        limit = run.iterations or (None if run.time_limit else 30_000 + 300 * len(self.jobs))
        hot, cold = KNOBS[30], KNOBS[31]
        self.chain.relax()
        while not run.should_stop() and self.iterations != limit:
            share = self.iterations / limit if limit else run.elapsed / (run.time_limit or 1)
            stride = min(limit - self.iterations, 1 + limit // 100) if limit else 10**9
            done, improved = self.chain.walk(hot * (cold / hot) ** share, stride, _STRIDE_WORK)
            self.iterations += done
            if improved:
                self._collect()
            run.progress(min(1.0, share))
