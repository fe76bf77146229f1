"""Storages as tables: their terms, and their forecasts with running sums."""

import math

import numpy as np

from laycan.solver.model.problem import Problem, Storage
from laycan.solver.search.jit.tables import Table
from laycan.solver.search.network.full_cargoes.coverage import slot_hours_at
from laycan.solver.search.network.full_cargoes.tables import NEVER, Bucket, Spell, Terminal


def ready_at(storage: Storage, level: float) -> float:
    return level - storage.min if storage.supplies else storage.max - level


def storage_tables(problem: Problem) -> tuple[Table, Table, Table]:
    """The terminals, spells and buckets. Berths and the worth of a unit are left for the caller."""
    storages = problem.storages
    most_spells = max(len(storage.spells) for storage in storages)
    terminals = np.zeros(len(storages), Terminal)
    spells = np.zeros((len(storages), most_spells + 1), Spell)
    buckets = np.zeros((len(storages), 2 * most_spells), Bucket)
    spells["begins"] = spells["flow"] = 4 * NEVER
    for s, storage in enumerate(storages):
        own = spells[s, : len(storage.spells)]
        _fill_spells(own, storage)
        steady_rate = own["rate"][0] if (own["rate"] == own["rate"][0]).all() else 0.0
        per_hour = buckets.shape[1] / problem.horizon
        per_flow = buckets.shape[1] / max(storage.flow_until(problem.horizon), 1e-9)
        edges = np.arange(buckets.shape[1]) * (1 - 1e-12)
        buckets[s]["by_time"] = np.maximum(0, np.searchsorted(own["begins"], edges / per_hour) - 1)
        buckets[s]["by_flow"] = np.maximum(0, np.searchsorted(own["flow"], edges / per_flow) - 1)
        slot = slot_hours_at(problem, storage) or 0.0
        at_end = sorted(ready_at(storage, level) for level in (storage.end_min, storage.end_max))
        for name, value in {
            "span": storage.max - storage.min,
            "setup_hours": storage.setup_hours,
            "transfer_hours": storage.transfer_hours,
            "hours_per_unit": storage.hours_per_unit,
            "steady_rate": steady_rate,
            "hours_per_flow": 1 / steady_rate if steady_rate else math.inf,
            "known_at": storage.known_at,
            "slot_hours": slot,
            "slots_per_hour": 1 / (slot or 1.0),
            "buckets_per_hour": per_hour,
            "buckets_per_flow": per_flow,
            "least_at_end": at_end[0],
            "most_at_end": at_end[1],
            "price_per_unit": storage.price_per_unit,
            "port": storage.port,
            "product": storage.product,
        }.items():
            terminals[name][s] = value
    return terminals, spells, buckets


def _fill_spells(rows: Table, storage: Storage) -> None:
    rows["begins"] = [spell.begins for spell in storage.spells]
    rows["rate"] = [abs(spell.rate_per_hour) for spell in storage.spells]
    rows["price"] = [spell.loss_cost or 0.0 for spell in storage.spells]
    rows["hard"] = [spell.loss_cost is None for spell in storage.spells]
    flows = rows["rate"][:-1] * np.diff(rows["begins"])
    for total, weights in (("flow", 1.0), ("value", rows["price"][:-1]), ("hard_flow", rows["hard"][:-1])):
        rows[total] = np.concatenate(([0.0], np.cumsum(flows * weights)))
