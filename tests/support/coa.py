"""The COA's terms worked out from a scenario's JSON, apart from the code that makes and enforces them."""

import itertools
from collections import defaultdict
from datetime import datetime

import pytest

HOUR_TOLERANCE = 1e-3


def assert_obeys_derived_coa(data, arm):
    start, end = (datetime.fromisoformat(data[key]) for key in ("start", "end"))
    horizon = (end - start).total_seconds() / 3600
    storages = {storage["id"]: storage for storage in data["storages"]}
    operations = defaultdict(dict)
    for operation in (op for route in arm.plan.routes for call in route.calls for op in call.operations):
        operations[operation.storage][operation.parcel] = operation
    share = arm.tolerance_percent / 100
    for pair in data["inventory_pairs"]:
        source, sink = storages[pair["source"]], storages[pair["sink"]]
        loads, discharges = operations[source["id"]], operations[sink["id"]]
        aboard = sum(op.quantity for parcel, op in discharges.items() if parcel not in loads)
        ends = [
            (
                source["rate_per_day"] / 24,
                source["initial"] - source["min"],
                source["max"] - source["initial"],
            ),
            (
                -sink["rate_per_day"] / 24,
                sink["max"] - sink["initial"] - aboard,
                sink["initial"] - sink["min"] + aboard,
            ),
        ]
        total = max(0, *(rate * horizon - headroom for rate, _, headroom in ends))
        assert sum(op.quantity for op in loads.values()) == pytest.approx(total, abs=1e-3)
        assert len(loads) <= pair["max_visits"]
        nominal, spread = total / max(1, len(loads)), share if arm.option == "moloo" else 0
        for load in loads.values():
            assert pair["min_quantity"] - 1e-3 <= load.quantity <= pair["max_quantity"] + 1e-3
            assert abs(load.quantity - nominal) <= spread * nominal + 1e-3
        starts = [
            [(side[parcel].start - start).total_seconds() / 3600 for side in (loads, discharges)]
            for parcel in loads
        ]
        assert any(_in_windows(order, ends, nominal, share) for order in itertools.permutations(starts))
    if arm.option == "molco":
        _assert_reserves_room_and_time(data, arm, storages)


def _in_windows(starts, ends, nominal, share):
    return all(
        (m * nominal * (1 + share) - available) / rate - HOUR_TOLERANCE
        <= moment
        <= (headroom + (m - 1) * nominal * (1 - share)) / rate + HOUR_TOLERANCE
        for m, lifting in enumerate(starts, 1)
        for moment, (rate, available, headroom) in zip(lifting, ends, strict=True)
    )


def _assert_reserves_room_and_time(data, arm, storages):
    capacities = {vessel["id"]: vessel["capacity"] for vessel in data["vessels"]}
    for route in arm.plan.routes:
        lifted = {
            op.parcel for call in route.calls for op in call.operations if op.action == "load" and op.parcel
        }
        room_used = 0.0
        for call in reversed(route.calls):
            next_moment = call.departure
            for operation in reversed(call.operations):
                reserved = operation.quantity * (
                    1 + arm.tolerance_percent / 100 * (operation.parcel in lifted)
                )
                room_used += reserved if operation.action == "discharge" else -reserved
                assert room_used <= capacities[route.vessel] + 1e-3
                if operation.parcel in lifted:
                    storage = storages[operation.storage]
                    held = storage.get("setup_hours", 0) + 24 * reserved / storage.get(
                        "handling_per_day", float("inf")
                    )
                    assert (next_moment - operation.start).total_seconds() / 3600 >= held - HOUR_TOLERANCE
                next_moment = operation.start
