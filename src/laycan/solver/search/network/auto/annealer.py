"""One cooling of a set of routes: the Python side of `annealing`."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import inf

import numpy as np

from laycan.solver.search.network.auto.annealing import MOVES_PER_REPRICING, anneal
from laycan.solver.search.network.auto.editing import FRAME, SITE, SPARE_ROWS, Editor
from laycan.solver.search.network.shortlist import clear
from laycan.solver.search.network.simulator.tables import OPERATION, State, Table, empty_routes
from laycan.solver.search.network.workers import SLICE, Worker

MOVES_PER_ITERATION = 50
# A move costs this much work besides its simulated operations.
_WORK_PER_MOVE = 10
_TEMPERATURE_STEPS = 25
# The least price of a broken limit when a cooling begins, in units' delivery costs, and how far it rises.
_LEAST_WEIGHT, _HARDENING = 0.35, 6.0
# A storage that stays outside its limits through a whole cooling becomes about e to this power dearer.
_RAISING = 10.0


@dataclass(frozen=True)
class Cooling:
    """From `heat` to `cold`, in `moves` or by the run's `deadline` (in seconds elapsed), if sooner.

    Temperatures are in typical voyages' costs. `strictness` multiplies the price of a broken limit.
    """

    heat: float
    cold: float
    moves: float
    deadline: float = inf
    strictness: float = 1.0


class Annealer:
    def __init__(self, worker: Worker) -> None:
        self.worker = worker
        self.moves = self.work = 0
        self.shortlist = worker.new_shortlist()
        self._editor = _new_editor(worker)

    @property
    def moves_left(self) -> float:
        iterations = self.worker.run.iterations
        return inf if iterations is None else iterations * MOVES_PER_ITERATION - self.moves

    def cool(self, state: State, operations: Table, cooling: Cooling) -> Iterator[int]:
        """Anneals the operations from `state`. The shortlist then holds the best that was met."""
        worker, editor = self.worker, self._editor
        self._take_up(state, operations)
        began, moves, done = worker.run.elapsed, 0, 0.0
        while done < 1:
            work_per_move = _WORK_PER_MOVE + int(editor.lengths.sum())
            batch = int(
                max(1, min(SLICE // work_per_move, cooling.moves / _TEMPERATURE_STEPS, cooling.moves - moves))
            )
            temperature = worker.scale.voyage_cost * cooling.heat * (cooling.cold / cooling.heat) ** done
            least_weight = _LEAST_WEIGHT * cooling.strictness * _HARDENING ** (done * done)
            editor.frame["least_weight"] = least_weight * worker.scale.unit_cost
            # How long a cooling with a deadline is shows only as it goes.
            length = moves / done if done else cooling.moves
            editor.frame["raising"] = 1 + min(_RAISING * MOVES_PER_REPRICING / max(length, 1), 0.15)
            anneal(worker.sim, state, editor, self.shortlist, temperature, batch, worker.seed())
            moves += batch
            self.moves += batch
            self.work += batch * work_per_move
            worker.iterations = self.moves // MOVES_PER_ITERATION
            if state is worker.opening:
                worker.offer_noted(self.shortlist)
            yield batch * work_per_move
            done = max(
                moves / max(cooling.moves, 1),
                (worker.run.elapsed - began) / max(cooling.deadline - began, 1e-9),
            )

    def _take_up(self, state: State, operations: Table) -> None:
        editor = self._editor
        for vessel in range(len(editor.ships)):
            route = operations[operations["vessel"] == vessel][: editor.operations.shape[1]]
            editor.operations[vessel, : len(route)], editor.lengths[vessel] = route, len(route)
        editor.ships[:], editor.holds[:-1] = state.ships, state.holds
        editor.sites["weight"] = editor.sites["breach"] = 0.0
        until = state.tally[0]["until"]
        editor.frame["opens"], editor.frame["until"] = min(np.median(state.ships["ready"]), until), until
        clear(self.shortlist, self.worker.ceiling if state is self.worker.opening else -inf)


def _new_editor(worker: Worker) -> Editor:
    state, routes = worker.opening, empty_routes(worker.sim)
    vessels, length = routes.operations.shape
    tanks, tally = state.tanks, state.tally[0]
    sites = np.zeros(len(tanks), SITE)
    for name in ("port", "product", "supplies", "rate"):
        sites[name] = tanks[name]
    fits = np.minimum(
        tanks["span"] / np.maximum(tanks["gain"], 0.1), state.holds["capacity"].sum(axis=1).max()
    )
    needs = tanks["rate"] * tally["horizon"] - tanks["base"]
    sites["parcel"] = np.where(needs > 0, np.minimum(fits, needs), fits)
    frame = np.zeros(1, FRAME)
    frame["max_drops"], frame["voyage_hours"] = tally["max_drops"], worker.scale.voyage_hours
    frame["voyage_cost"] = worker.scale.voyage_cost
    return Editor(
        operations=np.zeros((vessels + SPARE_ROWS, length), OPERATION),
        lengths=np.zeros(vessels + SPARE_ROWS, np.int64),
        saved=routes.operations,
        saved_lengths=np.full(vessels, -1, np.int64),
        ships=state.ships.copy(),
        holds=np.concatenate([state.holds, state.holds[:1]]),
        legs=worker.sim.legs,
        sites=sites,
        frame=frame,
    )
