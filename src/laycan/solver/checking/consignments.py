"""Rules 4, 5 and 6: each cargo and parcel goes whole in one vessel, and what must be carried is."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

from laycan.solver.checking.replay import Replay, Work, quantity_slack
from laycan.solver.model.message_text import figure
from laycan.solver.model.plan import Unserved
from laycan.solver.model.resolving import parcels_aboard
from laycan.solver.model.scenario import Cargo, InventoryPair


@dataclass
class _Consignment:
    """`aboard` is the vessel and quantity of one that was loaded before the start."""

    aboard: tuple[str, float] | None = None
    works: list[Work] = field(default_factory=list)


def check(replay: Replay) -> list[Unserved]:
    cargoes: dict[str, _Consignment] = defaultdict(_Consignment)
    parcels: dict[str, dict[str, _Consignment]] = defaultdict(lambda: defaultdict(_Consignment))
    for vessel in replay.scenario.vessels:
        for item in vessel.onboard or ():
            if item.cargo:
                cargoes[item.cargo].aboard = vessel.id, item.quantity or replay.cargoes[item.cargo].quantity
    for pair in replay.scenario.inventory_pairs:
        for parcel in parcels_aboard(replay.scenario, pair.id):
            parcels[pair.id][parcel.id].aboard = replay.scenario.vessels[parcel.vessel].id, parcel.quantity
    for work in replay.works:
        if work.cargo:
            cargoes[work.cargo.id].works.append(work)
        elif work.pair and work.operation.parcel:
            parcels[work.pair.id][work.operation.parcel].works.append(work)

    for cargo_id, consignment in cargoes.items():
        _check_whole(replay, f"cargo {cargo_id}", consignment, {"cargo": cargo_id})
        _check_cargo(replay, replay.cargoes[cargo_id], consignment)
    for pair in replay.scenario.inventory_pairs:
        for parcel_id, consignment in parcels[pair.id].items():
            _check_whole(replay, f"parcel {parcel_id}", consignment, {"pair": pair.id})
        _check_pair(replay, pair, list(parcels[pair.id].values()))
    return [_left(replay, cargo) for cargo in replay.scenario.cargoes if cargo.id not in cargoes]


def _check_whole(replay: Replay, name: str, consignment: _Consignment, place: dict[str, Any]) -> None:
    """Works are in route order, so a sound consignment is one loading and then its discharge."""
    aboard = dict([consignment.aboard] if consignment.aboard else [])
    loadings = len(aboard)
    for work in consignment.works:
        if work.loads:
            loadings += 1
            aboard[work.vessel.id] = work.quantity
            if loadings > 1:
                replay.report(4, "loaded_twice", f"{name} is loaded more than once", 1, "count", **work.place)
        elif (loaded := aboard.pop(work.vessel.id, None)) is None:
            message = f"{work.vessel.id} discharges {name}, which it does not have aboard"
            replay.report(4, "not_aboard", message, work.quantity, "quantity", **work.place)
        elif (difference := abs(loaded - work.quantity)) > quantity_slack(loaded):
            message = f"{name} is loaded as {figure(loaded)} but discharged as {figure(work.quantity)}"
            replay.report(4, "not_whole", message, difference, "quantity", **work.place)
    for vessel, quantity in aboard.items():
        message = f"{vessel} ends with {name} ({figure(quantity)}) still aboard"
        replay.report(1, "not_discharged", message, quantity, "quantity", vessel=vessel, **place)


def _check_cargo(replay: Replay, cargo: Cargo, consignment: _Consignment) -> None:
    owners_margin = (
        cargo.tolerance.percent / 100 if cargo.tolerance and cargo.tolerance.option == "moloo" else 0
    )
    least, most = cargo.quantity * (1 - owners_margin), cargo.quantity * (1 + owners_margin)
    for work in (work for work in consignment.works if work.loads):
        _check_size(replay, 4, work, least, most)
        if cargo.allowed_vessels is not None and work.vessel.id not in cargo.allowed_vessels:
            message = f"{work.vessel.id} is not allowed to carry {cargo.id}"
            replay.report(4, "vessel_not_allowed", message, 1, "count", **work.place)
        elif cargo.pinned_vessel not in (None, work.vessel.id):
            message = f"{cargo.id} is pinned to {cargo.pinned_vessel}, but {work.vessel.id} carries it"
            replay.report(5, "pin_broken", message, 1, "count", **work.place)


def _check_size(replay: Replay, rule: int, work: Work, least: float, most: float) -> None:
    # A `max_quantity` or a capacity so large as to mean no limit must not excuse a small parcel.
    slack = quantity_slack(min(most, max(least, work.quantity)))
    if (outside := max(least - work.quantity, work.quantity - most)) > slack:
        allowed = figure(most) if least == most else f"{figure(least)} to {figure(most)}"
        message = f"{work.subject} is of {figure(work.quantity)}, but must be {allowed}"
        replay.report(rule, "wrong_quantity", message, outside, "quantity", **work.place)


def _check_pair(replay: Replay, pair: InventoryPair, parcels: list[_Consignment]) -> None:
    loadings = [work for parcel in parcels for work in parcel.works if work.loads]
    for work in loadings:
        _check_size(replay, 6, work, pair.min_quantity, pair.max_quantity)
    visits = sum(work.start >= replay.as_of for work in loadings) if pair.rolling_visits else len(parcels)
    if loadings and visits > pair.max_visits:
        message = f"pair {pair.id} has {visits} parcels; the limit is {pair.max_visits}"
        last = max(work.start for work in loadings)
        replay.report(6, "too_many_visits", message, visits - pair.max_visits, "count", pair=pair.id, at=last)


def _left(replay: Replay, cargo: Cargo) -> Unserved:
    if cargo.pinned_vessel:
        promise = f"is pinned to {cargo.pinned_vessel}"
    elif cargo.fixed:
        promise = "is fixed"
    elif cargo.kind == "contract" and cargo.relet_cost is None:
        promise = "is under contract with no relet cost"
    else:
        return Unserved(cargo=cargo.id, relet=cargo.kind == "contract", detail="The plan does not carry it.")
    replay.report(
        5,
        "not_carried",
        f"{cargo.id} {promise}, but is not carried",
        cargo.quantity,
        "quantity",
        cargo=cargo.id,
        port=cargo.load_port,
        vessel=cargo.pinned_vessel,
        at=replay.timeline.window(cargo.load_window, cargo.load_port).closes,
        lasting=True,
    )
    return Unserved(cargo=cargo.id, detail=f"It {promise}, but the plan does not carry it.")
