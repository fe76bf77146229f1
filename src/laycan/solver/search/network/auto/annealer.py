"""One cooling of a set of routes: the Python side of `annealing`."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil, inf

import numpy as np

from laycan.solver.search.jit.cooling import Cooling
from laycan.solver.search.jit.decorators import load
from laycan.solver.search.jit.random_draws import stream
from laycan.solver.search.jit.tables import Table, single
from laycan.solver.search.network.auto.annealing import MOVES_PER_REPRICING, anneal
from laycan.solver.search.network.auto.moves import menu_of
from laycan.solver.search.network.auto.route_editor import SPARE_ROWS, Editor, Frame, Site, Trouble
from laycan.solver.search.network.search_threads import SLICE, Worker
from laycan.solver.search.network.shortlist import clear
from laycan.solver.search.network.simulator.rows import CONTINUES
from laycan.solver.search.network.simulator.tables import State, empty_routes

MOVES_PER_ITERATION = 50
# A move costs this much work besides its simulated operations.
_WORK_PER_MOVE = 10
# The least price of a broken limit when a cooling begins, in units' delivery costs, and how far it rises.
_LEAST_WEIGHT, _HARDENING = 0.35, 6.0
# A storage that stays outside its limits through a whole cooling becomes about e to this power dearer.
_RAISING = 10.0
# The chance of a further move, and of sailing one that seems too dear. In a large fleet both seldom pay.
_BOLDNESS, _LEAST_BOLDNESS, _SMALL_FLEET = 0.3, 0.1, 4
# The share of the fleet that may be compared when a vessel is wanted near a port.
_RIVALS = 0.3
# With more operations than this, or with priced limits this, moves go to who is served more than to sizes.
_DETAILED_SIZE, _PRICED_SIZE = 80, 200
# Zeal lasts for this share of a cooling.
_ZEALOUS_SHARE = 0.4


@dataclass(frozen=True)
class PricedCooling(Cooling):
    """Temperatures are in typical voyages' costs."""

    strictness: float = 1.0  # multiplies the price of a broken limit
    annealed_share: float = 0.0  # of the time being planned, from its beginning: it is heated less
    zeal: float = 0.0  # at first optional work counts for more, so that a long way to it is tried too


class Annealer:
    def __init__(self, worker: Worker) -> None:
        self.worker, self.work = worker, 0
        self.shortlist = worker.new_shortlist()
        self._editor = _new_editor(worker)

    def load_kernels(self) -> None:
        load(anneal, self.worker.sim, self.worker.opening, self._editor, self.shortlist, 1.0, 1)

    def cool(self, state: State, operations: Table, cooling: PricedCooling) -> Iterator[int]:
        """Anneals the operations from `state`. The shortlist then holds the best that was met."""
        worker, editor, frame, made = self.worker, self._editor, self._editor.frame, 0
        self._take_up(state, operations)
        frame["warm_from"] = frame["opens"] + cooling.annealed_share * (frame["until"] - frame["opens"])
        anneal(worker.sim, state, editor, self.shortlist, 0.0, 0)
        for done, heat, most in cooling.steps(worker.budget):
            work = MOVES_PER_ITERATION * (_WORK_PER_MOVE + int(editor.lengths.sum()))
            iterations = max(1, min(SLICE // work, most))
            least_weight = _LEAST_WEIGHT * cooling.strictness * _HARDENING ** (done * done)
            frame["least_weight"] = least_weight * worker.scale.unit_cost
            frame["zeal"] = cooling.zeal if done < _ZEALOUS_SHARE else 0.0
            # How long a cooling by the clock is shows only as it goes.
            moves = MOVES_PER_ITERATION * (made / done if done else cooling.iterations)
            frame["raising"] = 1 + min(_RAISING * MOVES_PER_REPRICING / max(moves, 1), 0.15)
            temperature = worker.scale.voyage_cost * heat
            anneal(worker.sim, state, editor, self.shortlist, temperature, iterations * MOVES_PER_ITERATION)
            made += iterations
            self.work += iterations * work
            worker.budget.spend(iterations)
            if state is worker.opening:
                worker.offer_noted(self.shortlist)
            yield iterations * work

    def _take_up(self, state: State, operations: Table) -> None:
        editor, frame = self._editor, self._editor.frame
        for vessel in range(len(editor.ships)):
            route = operations[operations["vessel"] == vessel][: editor.operations.shape[1]]
            editor.operations[vessel, : len(route)], editor.lengths[vessel] = route, len(route)
        editor.operations["rule"] &= ~CONTINUES
        editor.ships[:], editor.holds[:], editor.progress[:] = state.ships, state.holds, state.progress
        editor.troubles[:] = (0.0, 0.0, 0.0, inf, 0.0)
        until = float(state.tally["until"])
        frame["opens"], frame["until"] = min(np.median(state.ships["ready"]), until), until
        frame["least_weight"] = _LEAST_WEIGHT * self.worker.scale.unit_cost
        clear(self.shortlist, self.worker.ceiling if state is self.worker.opening else -inf)


def _new_editor(worker: Worker) -> Editor:
    state, sim, scale = worker.opening, worker.sim, worker.scale
    routes, tanks = empty_routes(sim, SPARE_ROWS), state.tanks
    sites, network = np.zeros(len(tanks), Site), np.flatnonzero(tanks["product"] >= 0)
    for name in ("port", "product", "supplies"):
        sites[name] = tanks[name]
    largest = state.ships["capacity"].max()
    fits = np.minimum(tanks["span"] / np.maximum(tanks["gain"], 0.1), largest)
    needs = tanks["least_base"] - tanks["base"]
    sites["parcel"][network] = np.where((needs > 0) & ~tanks["eager"], np.minimum(fits, needs), fits)[network]
    ranges = np.minimum(sim.jobs["most"], largest) - sim.jobs["paid_from"]
    earnings = max((tanks["unit_price"] * fits).max(initial=0), (sim.jobs["freight"] * ranges).max(initial=0))
    job_share = np.clip(scale.job_operations / scale.operations, 0.2, 0.8) if len(network) else 1.0
    boldness = np.clip(_BOLDNESS * _SMALL_FLEET / len(state.ships), _LEAST_BOLDNESS, _BOLDNESS)
    detailed = len(sim.jobs) > 0 or scale.operations < (
        _PRICED_SIZE if tanks["priced"].any() else _DETAILED_SIZE
    )
    frame = single(
        Frame,
        max_drops=state.tally["max_drops"],
        storages=state.tally["storages"],
        rivals=ceil(_RIVALS * len(state.ships)),
        another_move=boldness,
        doubt=boldness,
        voyage_hours=scale.voyage_hours,
        voyage_cost=scale.voyage_cost,
        upside=earnings + 0.3 * scale.voyage_cost * (state.ships["timed"].any() or not detailed),
    )
    return Editor(
        operations=routes.operations,
        lengths=routes.lengths,
        saved=empty_routes(sim).operations,
        saved_lengths=np.full(len(state.ships), -1, np.int64),
        ships=state.ships.copy(),
        holds=state.holds.copy(),
        plan=state.holds[0].copy(),
        legs=sim.legs,
        jobs=sim.jobs,
        handling=sim.handling,
        progress=state.progress.copy(),
        carriers=np.full(len(sim.jobs), -1, np.int64),
        sites=sites,
        network=network,
        troubles=np.zeros(len(sim.lacks), Trouble),
        menu=menu_of(
            job_share * (len(sim.jobs) > 0),
            speeds=bool(len(sim.ways)),
            detailed=detailed,
        ),
        frame=frame,
        random=stream(worker.seed()),
    )
