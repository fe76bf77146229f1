"""Which problems the search for full cargoes takes. It goes by their structure alone."""

from itertools import pairwise

from laycan.solver.model.features import Feature
from laycan.solver.model.problem import Problem, Storage

_HONOURED: frozenset[Feature] = frozenset(
    {
        *("network", "full_cargoes", "berths", "max_drops", "slots", "transfer_hours"),
        *("forecast", "overflow", "end_limits", "delivery_price"),
        *("passage_choice", "hire", "port_fuel", "idle_fuel", "end_value", "draft_by_load"),
    }
)


def covers(problem: Problem) -> bool:
    """A network in which every vessel carries full cargoes in one hold."""
    return (
        problem.is_network
        and problem.features <= _HONOURED
        and problem.horizon > max(storage.known_at for storage in problem.storages)
        and bool(problem.vessels)
        and all(vessel.full_cargoes and len(vessel.compartments) == 1 for vessel in problem.vessels)
        and not any(vessel.drops_made and vessel.compartments[0].quantity for vessel in problem.vessels)
        and not _loads_and_discharges_share_berths(problem)
        and all(_keeps_up(problem, each) or _fills_slots(problem, each) for each in problem.storages)
    )


def slot_hours_at(problem: Problem, storage: Storage) -> float | None:
    """Where transfers have to overlap to keep up with the storage, the search begins them together."""
    if problem.slot_hours or _keeps_up(problem, storage):
        return problem.slot_hours
    return storage.setup_hours + storage.transfer_hours


def _loads_and_discharges_share_berths(problem: Problem) -> bool:
    """A list in the order of loading cannot then say who berths first."""
    loading, discharging = (
        {storage.port for storage in problem.storages if storage.supplies == role} for role in (True, False)
    )
    fleet = len(problem.vessels)
    return any((problem.ports[port].berths or fleet) < fleet for port in loading & discharging)


def _keeps_up(problem: Problem, storage: Storage) -> bool:
    """Whether every transfer is as fast as the storage's own flow. Its ends are then the extremes."""
    least = min(vessel.compartments[0].quantity or vessel.capacity for vessel in problem.vessels)
    least = min(least, *(vessel.capacity for vessel in problem.vessels))
    hours = storage.transfer_hours + least * storage.hours_per_unit
    return all(abs(spell.rate_per_hour) * hours <= least for spell in storage.spells)


def _fills_slots(problem: Problem, storage: Storage) -> bool:
    """Whether transfers lie within slots in which the rate is steady. Again their ends are the extremes."""
    slot = slot_hours_at(problem, storage)
    if not slot or not 0 < storage.transfer_hours <= slot - storage.setup_hours + 1e-9:
        return False
    changes = (new.begins for old, new in pairwise(storage.spells) if old.rate_per_hour != new.rate_per_hour)
    return all(abs(begins / slot - round(begins / slot)) < 1e-9 for begins in changes)
