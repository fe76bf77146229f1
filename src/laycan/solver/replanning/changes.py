"""What changed between two plans."""

from collections.abc import Callable, Hashable, Iterator
from datetime import datetime, timedelta
from difflib import SequenceMatcher

from laycan.solver.model.moments import in_utc
from laycan.solver.model.plan import Call, Plan
from laycan.solver.model.plan_changes import CallRef, CarriedCargo, MovedCargo, PlanChanges, ShiftedCall

_NOTICEABLE = timedelta(minutes=1)


def carriers(plan: Plan) -> dict[str, str]:
    """The vessel of each cargo that the plan carries."""
    return {
        operation.cargo: route.vessel
        for route in plan.routes
        for call in route.calls
        for operation in call.operations
        if operation.cargo
    }


def diff_plans(before: Plan, after: Plan) -> PlanChanges:
    """Cargoes moved, added and dropped; calls shifted by a minute or more, added and dropped; and profit."""
    was, now = carriers(before), carriers(after)
    old_calls, new_calls = ({route.vessel: route.calls for route in plan.routes} for plan in (before, after))
    shifted, added, dropped = [], [], []
    for vessel in new_calls | old_calls:
        for old, new in _aligned(old_calls.get(vessel, []), new_calls.get(vessel, []), (_errand, _port)):
            if old and new:
                shifted += _shift(vessel, old, new)
            elif new:
                added.append(CallRef(vessel=vessel, port=new.port, arrival=new.arrival))
            elif old:
                dropped.append(CallRef(vessel=vessel, port=old.port, arrival=old.arrival))
    return PlanChanges(
        previous_profit=before.profit,
        profit=after.profit,
        profit_change=after.profit - before.profit,
        cargoes_moved=[
            MovedCargo(cargo=cargo, from_vessel=was[cargo], to_vessel=vessel)
            for cargo, vessel in now.items()
            if was.get(cargo, vessel) != vessel
        ],
        cargoes_added=[CarriedCargo(cargo=cargo, vessel=now[cargo]) for cargo in now if cargo not in was],
        cargoes_dropped=[CarriedCargo(cargo=cargo, vessel=was[cargo]) for cargo in was if cargo not in now],
        calls_shifted=shifted,
        calls_added=added,
        calls_dropped=dropped,
    )


def _port(call: Call) -> Hashable:
    return call.port


def _errand(call: Call) -> Hashable:
    return call.port, frozenset((operation.cargo, operation.storage) for operation in call.operations)


def _aligned(
    old: list[Call], new: list[Call], keys: tuple[Callable[[Call], Hashable], ...]
) -> Iterator[tuple[Call | None, Call | None]]:
    """Pairs calls that agree on the first key, then what lies between them on the next."""
    if not keys:
        yield from ((call, None) for call in old)
        yield from ((None, call) for call in new)
        return
    matcher = SequenceMatcher(None, list(map(keys[0], old)), list(map(keys[0], new)), autojunk=False)
    for tag, old_from, old_to, new_from, new_to in matcher.get_opcodes():
        olds, news = old[old_from:old_to], new[new_from:new_to]
        yield from zip(olds, news, strict=True) if tag == "equal" else _aligned(olds, news, keys[1:])


def _work_starts(call: Call) -> datetime:
    return in_utc(call.operations[0].start if call.operations else call.arrival)


def _shift(vessel: str, old: Call, new: Call) -> list[ShiftedCall]:
    arrives_later = in_utc(new.arrival) - in_utc(old.arrival)
    starts_later = (
        _work_starts(new) - _work_starts(old) if old.operations and new.operations else arrives_later
    )
    if max(abs(starts_later), abs(arrives_later)) < _NOTICEABLE:
        return []
    hours = starts_later / timedelta(hours=1)
    return [
        ShiftedCall(
            vessel=vessel, port=new.port, arrival=new.arrival, previous_arrival=old.arrival, shift_hours=hours
        )
    ]
