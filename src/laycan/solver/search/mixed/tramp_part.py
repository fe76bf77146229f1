"""The cargoes and pairs of a mixed problem, as a problem that the tramp search takes."""

from dataclasses import replace

import numpy as np

from laycan.solver.model.draft import NONE, Draft, Step
from laycan.solver.model.problem import Compartment, Problem, Vessel
from laycan.solver.replanning.itinerary import durations, port_of


class TrampPart:
    """What is left when each vessel keeps `kept`, the first steps of its route.

    Compartments, berths, drops and slots are ignored, and pairs that share a source are left out. So a draft
    of this part is only a proposal, of which the network search keeps what is sound.
    """

    def __init__(self, whole: Problem, draft: Draft | None = None) -> None:
        self._whole = whole
        sources = [pair.source for pair in whole.pairs]
        shared = {p for p, source in enumerate(sources) if sources.count(source) > 1}
        self.kept = _kept_steps(whole, draft, shared) if draft else [[] for _ in whole.vessels]
        done = [step for steps in self.kept for step in steps]
        self._cargoes = sorted(set(range(len(whole.cargoes))) - {step.cargo for step in done})
        self._pairs = sorted(set(range(len(whole.pairs))) - shared - {whole.pair_of(step) for step in done})
        pairs = [whole.pairs[p] for p in self._pairs]
        self._storages = [end for pair in pairs for end in (pair.source, pair.sink)]
        warm = draft or whole.warm_start
        self.problem = replace(
            whole,
            vessels=tuple(map(self._vessel, range(len(whole.vessels)))),
            cargoes=tuple(whole.cargoes[c] for c in self._cargoes),
            storages=tuple(whole.storages[s] for s in self._storages),
            pairs=tuple(replace(pair, source=2 * p, sink=2 * p + 1) for p, pair in enumerate(pairs)),
            features=whole.features
            - {"network", "shared_source", "compartments", "berths", "max_drops", "slots"},
            max_drops=None,
            slot_hours=None,
            warm_start=warm and [self._own_steps(steps) for steps in warm],
        )

    def joined(self, draft: Draft) -> Draft:
        """The kept steps and then the draft's, in the whole problem's indices."""
        return [[*kept, *map(self._whole_step, steps)] for kept, steps in zip(self.kept, draft, strict=True)]

    def _whole_step(self, step: Step) -> Step:
        if step.cargo != NONE:
            return replace(step, cargo=self._cargoes[step.cargo])
        return replace(step, storage=self._storages[step.storage], pair=self._pairs[step.storage // 2])

    def _own_steps(self, steps: list[Step]) -> list[Step]:
        own = []
        for step in steps:
            if step.cargo in self._cargoes:
                own.append(replace(step, cargo=self._cargoes.index(step.cargo), compartments=()))
            elif step.storage in self._storages:
                own.append(
                    replace(step, storage=self._storages.index(step.storage), pair=NONE, compartments=())
                )
        return own

    def _vessel(self, v: int) -> Vessel:
        whole, vessel = self._whole, self._whole.vessels[v]
        vessel = replace(vessel, compartments=(Compartment("", vessel.capacity),), full_cargoes=False)
        if not self.kept[v]:
            return vessel
        last = self.kept[v][-1]
        port, free = port_of(whole, last), last.start + durations(whole, v, last)[1]
        off_hire = tuple(window for window in vessel.off_hire if window.closes > free)
        return replace(vessel, open_port=port, open_at=free, off_hire=off_hire)


def _kept_steps(whole: Problem, draft: Draft, pairs: set[int]) -> Draft:
    """Each route up to its last network operation, and on until no cargo or pair is left half done."""
    cargoes: set[int] = set()
    pairs, kept = set(pairs), None

    def is_held(step: Step) -> bool:
        return step.compartment != NONE or step.cargo in cargoes or whole.pair_of(step) in pairs

    while True:
        ends = [np.flatnonzero([is_held(step) for step in steps]).max(initial=-1) + 1 for steps in draft]
        if (longer := [steps[:end] for steps, end in zip(draft, ends, strict=True)]) == kept:
            return longer
        kept = longer
        cargoes |= {step.cargo for steps in kept for step in steps} - {NONE}
        pairs |= {whole.pair_of(step) for steps in kept for step in steps} - {NONE}
