"""The outer loop: a first solution, one annealing after another, and the finishing touches."""

import random
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from laycan.solver.model.draft import Draft, Outcome
from laycan.solver.model.problem import Problem
from laycan.solver.run import Run
from laycan.solver.tramp.auto.annealing import anneal
from laycan.solver.tramp.auto.budget import Budget
from laycan.solver.tramp.auto.chain import Chain, is_better
from laycan.solver.tramp.auto.crew import Crew
from laycan.solver.tramp.auto.merging import take_parts
from laycan.solver.tramp.auto.rounding import with_round_sizes
from laycan.solver.tramp.kernel.building import build_state
from laycan.solver.tramp.kernel.changes import breach_and_cost, copy_solution
from laycan.solver.tramp.kernel.drafts import Snapshot
from laycan.solver.tramp.kernel.state import NONE, PARCEL, State
from laycan.solver.tramp.kernel.warm import load_draft

KNOBS = {
    0: 0.01,
    1: 8,
    2: 4,
    3: 4.0,
    4: 20,
    5: 0.9,
    6: 8,
    7: 0.1,
    8: 0.1,
    9: 0.35,
    10: 24,
    11: 0.5,
    12: 50,
    13: 4,
    14: 0.0,
    15: 0.7,
    16: 0.5,
    17: 0.7,
    18: 0,
    19: 0,
    20: 0.3,
    21: 0.5,
    22: 0.1,
    23: 0.1,
    24: 0.1,
    25: 0.2,
    26: 0.5,
    27: 0.6,
    28: 0.4,
    30: 0.22,
    31: 0.01,
    32: 0,
    33: 0.3,
    34: 6,
    35: 0.06,
    36: 0,
    37: 0.5,
    38: 10,
    39: 0.0, 40: 0.2, 41: 16, 42: 0.25, 43: 6, 44: 0.3, 45: 0.2, 46: 0.03,
}
_OFFERED_AT_ONCE = 32


def load_kernels(problem: Problem) -> None:
    if anneal.signatures:  # type: ignore[attr-defined]
        return
    nothing = replace(problem, cargoes=(), pairs=())
    state, _ = build_state(nothing)
    load_draft(state, nothing, [], [])
    breach_and_cost(state)
    copy_solution(state, state)
    take_parts(state, state, state.routes["stamp"].copy())
    anneal(state, state, state, state, 0.0, 0, 0)


class Search:
    def __init__(self, problem: Problem, run: Run) -> None:
        self.problem, self.run = problem, run
        self._blank, self.jobs = build_state(problem)
        for knob, value in KNOBS.items():
            self._blank.knobs[knob] = value
        self.best = self._loaded(problem.warm_start or [])
        self._start = self.best.copy()
        choices = self._blank.jobs["wanted"] & (self._blank.jobs["carriers"] > 0)
        self._size = int(
            choices.sum() + np.minimum(self._blank.pairs["end"] - self._blank.pairs["first"], 6).sum()
        )
        self.budget = Budget(run, self._size)

    def finish(self) -> Outcome:
        if self.jobs and self.problem.vessels:
            with ThreadPoolExecutor(self.run.threads) as executor:
                self._construct(Chain(self.best, self.run.seed))
                self.crew = Crew(self.best, self.run.seed, self.run.threads, executor)
                self._anneal_until_spent()
            self._tidy()
        return Outcome(self._draft(), self.budget.iterations)

    def _draft(self) -> Draft:
        return Snapshot(self.problem, self.jobs, self.best)()

    def _loaded(self, draft: Draft) -> State:
        state = self._blank.copy()
        load_draft(state, self.problem, self.jobs, draft)
        return state

    def _construct(self, chain: Chain) -> None:
        state = chain.state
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
            if index >= len(aboard) and (self.run.cancelled() or self.run.elapsed > (self.run.time_limit or 1e9) + 0.3):
                break
            if len(batch):
                chain.offer(batch)
        if is_better(chain.best, self.best):
            copy_solution(chain.best, self.best)
        self.run.improved(Snapshot(self.problem, self.jobs, self.best))

    def _collect(self, found: State) -> None:
        before = breach_and_cost(self.best)
        take_parts(self.best, found, self.crew.no_stamps)
        if breach_and_cost(self.best) != before:
            self.run.improved(Snapshot(self.problem, self.jobs, self.best))

    def _anneal_until_spent(self) -> None:
        budget = self.budget
        if self.problem.pairs or self._blank.totals["has_margins"]:
            budget.keep_back(0.01 + 2e-4 * self._size)
        length = int(KNOBS[34] * self._size**2) + 2000
        if budget.unlimited:
            length = min(length, 1000 * self._size + 2000)
        warm = (self._start.jobs["vessel"] != NONE).sum() > 0.5 * (self.best.jobs["vessel"] != NONE).sum()
        self.elite, self.rng = [], random.Random(self.run.seed)
        chains = self.crew.chains
        self._anneal(KNOBS[46] if warm else KNOBS[30], length // 3, KNOBS[44] if warm else 0.03, together=True)
        if not budget.unlimited and budget.iterations * (1 - budget.share) < 2.5 * length * budget.share:
            if warm:
                self._anneal(KNOBS[45], 2**60, 1.0, together=True, graft_below=KNOBS[45])
            else:
                self._anneal(KNOBS[30], 2**60, 1.0, together=True)
        took = 0.0
        while not budget.is_spent and not budget.has_converged:
            began = budget.share
            if 1 - began > 0.8 * took:
                self._anneal(KNOBS[30], length * len(chains), 1 - 0.2 * (1 - began), graft_below=KNOBS[39])
            for chain in chains:
                chain.restart(self.best if KNOBS[37] > 0 else chain.best)
            self._anneal(KNOBS[35], int(KNOBS[42] * length) * len(chains), 1.0, graft_below=1.0)
            took = max(took, budget.share - began)

    def _anneal(self, hot: float, length: int, until: float, *, together: bool = False, graft_below: float = 0.0) -> None:
        budget, crew = self.budget, self.crew
        began, made, before = budget.share, 0, breach_and_cost(self.best)
        cold = KNOBS[31]
        together = together and len(self.problem.vessels) >= 16
        first = True
        while made < length and budget.share < until and not budget.is_spent:
            done = min(1.0, max(made / length, (budget.share - began) / (until - began)))
            most = min(length - made, budget.iterations_left, 1 + min(length, budget.iterations_left + made) // 30)
            heat = hot * (cold / hot) ** done
            donor = self.rng.choice(self.elite) if heat <= graft_below and self.elite else None
            count = crew.walk(heat, most, donor, together=together)
            made += count
            budget.spend(count)
            for chain in crew.chains:
                if chain.improved:
                    self._collect(chain.best)
                if first:
                    copy_solution(chain.kept, chain.best)
            first = done < 0.1
        self._resize()
        if budget.is_spent:
            return
        for chain in crew.chains:
            if all(is_better(chain.best, other) or is_better(other, chain.best) for other in self.elite):
                self.elite.append(chain.best.copy())
        if len(self.elite) > KNOBS[43]:
            del self.elite[: -int(KNOBS[43])]
        breach, cost = breach_and_cost(self.best)
        if breach < before[0] - 1e-4 or cost < before[1] - 3e-4 * self._size * self._blank.totals["typical_cost"]:
            budget.note_gain()

    def _resize(self) -> None:
        if (
            not self._blank.totals["has_margins"]
            or breach_and_cost(self.best)[0] > 0
            or self.run.should_stop()
        ):
            return
        from laycan.solver.tramp.auto.sizes_lp import with_best_sizes

        draft = with_best_sizes(self.problem, self.jobs, self.best, self.run.remaining)
        if draft:
            self._collect(self._loaded(draft))

    def _tidy(self) -> None:
        """At no cost in profit, fewer parcels and rounder sizes."""
        if not self.problem.pairs or not is_better(self.best, self._start) or self.run.should_stop():
            return
        chain = self.crew.chains[0]
        chain.restart(self.best)
        chain.state.totals["tidying"] = True
        left = 60 * int(((self.best.jobs["kind"] == PARCEL) & (self.best.jobs["vessel"] != NONE)).sum())
        while left and not self.run.should_stop():
            chain.forbid_breaches()
            left -= chain.walk(0.0, left, 200_000)
        self.best = chain.kept
        for figures in (3, 5):
            if self.run.should_stop():
                return
            rounded = self._loaded(with_round_sizes(self.problem, self._draft(), figures))
            if not is_better(self.best, rounded):
                self.best = rounded
                return
