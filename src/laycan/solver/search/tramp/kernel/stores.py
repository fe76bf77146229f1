"""A pair's storages in the terms of `slices`. A source gives stock and overflows; a sink mirrors it."""

from typing import Any

import numpy as np

from laycan.solver.model.problem import Floats, Problem, Storage
from laycan.solver.search.jit.tables import Table
from laycan.solver.search.tramp.kernel.problem_rows import Spell, Store

_ROUNDING = 1e-12


def store_tables(problem: Problem, largest_parcels: Floats) -> dict[str, Any]:
    stores, spells = np.zeros((len(problem.pairs), 2), Store), np.zeros(0, Spell)
    for row, pair, largest in zip(stores, problem.pairs, largest_parcels, strict=True):
        for store, end, supplies in zip(row, (pair.source, pair.sink), (True, False), strict=True):
            own = _spells(problem.storages[end], problem.horizon)
            store["first_spell"], store["end_spell"] = len(spells), len(spells) + len(own)
            store["rounding"] = _ROUNDING * (own["flow_after"][-1] + largest)
            _fill(store, problem.storages[end], own, supplies)
            spells = np.concatenate([spells, own], dtype=Spell)
    return {"stores": stores, "spells": spells}


def _spells(storage: Storage, horizon: float) -> Table:
    given = [storage.spells[0], *(spell for spell in storage.forecast if spell.begins < horizon)]
    spells = np.zeros(len(given), Spell)
    spells["begins"] = [max(spell.begins, storage.known_at) for spell in given]
    spells["ends"] = [*spells["begins"][1:], max(horizon, storage.known_at)]
    spells["rate"] = [abs(spell.rate_per_hour) for spell in given]
    spells["flow_after"] = np.cumsum(spells["rate"] * (spells["ends"] - spells["begins"]))
    spells["flow"][1:] = spells["flow_after"][:-1]
    spells["price"] = [spell.loss_cost or 0.0 for spell in given]
    spells["priced"] = [spell.loss_cost is not None for spell in given]
    lasts = spells["ends"] > spells["begins"]
    return np.asarray(spells[lasts] if lasts.any() else spells[-1:])


def _fill(store: Table, storage: Storage, spells: Table, supplies: bool) -> None:
    stock, room = storage.initial - storage.min, storage.max - storage.initial
    fall, rise = storage.initial - storage.end_min, storage.end_max - storage.initial
    spare, grace, end_spare, end_grace = (stock, room, fall, rise) if supplies else (room, stock, rise, fall)
    if spells["priced"][0] and grace < 0:
        # Nothing flows until it is back at its limit, so it counts as starting there.
        spare, end_spare, end_grace, grace = spare + grace, end_spare + grace, end_grace - grace, 0.0
    flow = spells["flow_after"][-1]
    store["spare"], store["grace"] = spare, grace
    store["most"], store["need"] = flow + min(spare, end_spare), flow - min(grace, end_grace)
    store["rate"], store["price"] = spells["rate"].max(), spells["price"].max()
    store["priced"], store["optional"] = spells["priced"].any(), spells["priced"].all() and end_grace >= grace
    for name in ("known_at", "setup_hours", "transfer_hours", "hours_per_unit"):
        store[name] = getattr(storage, name)
