"""What a vessel has aboard: its capacity, rule 8 for compartments, and the drops between loadings."""

from dataclasses import dataclass

from laycan.solver.checking.replay import Replay, Voyage, Work, quantity_slack
from laycan.solver.model.message_text import figure
from laycan.solver.model.resolving import parcels_aboard


@dataclass
class _Hold:
    id: str
    capacity: float
    product: str | None = None
    quantity: float = 0.0


def check(replay: Replay, voyage: Voyage) -> None:
    vessel = voyage.vessel
    holds = {hold.id: _Hold(hold.id, hold.capacity) for hold in vessel.holds}
    only_hold = next(iter(holds.values()))
    for item in vessel.onboard or ():
        if item.product:
            hold = holds.get(item.compartment or "", only_hold)
            hold.product, hold.quantity = item.product, item.quantity or 0.0
    room_taken = _consignments_aboard(replay, voyage)
    # A capacity far beyond what is moved, given to mean no limit, must not hide a fault or a laden passage.
    moved = sum(room_taken.values()) + sum(work.quantity for stay in voyage.stays for work in stay.works)
    slack = quantity_slack(min(vessel.total_capacity, moved))

    def aboard() -> float:
        return sum(room_taken.values()) + sum(hold.quantity for hold in holds.values())

    for stay in voyage.stays:
        if stay.passage and aboard() > slack:
            stay.passage = stay.passage.model_copy(update={"laden": True})
        for work in stay.works:
            key = (work.pair.id if work.pair else work.operation.cargo, work.operation.parcel)
            if not work.cargo and not work.pair:
                _transfer(replay, work, holds.get(work.operation.compartment or "", only_hold), moved)
            elif not work.loads:
                room_taken.pop(key, None)
            else:
                room_taken[key] = work.room
                if (excess := aboard() - vessel.total_capacity) > slack:
                    message = f"{work.subject} exceeds its capacity by {figure(excess)}"
                    replay.report(4, "over_capacity", message, excess, "quantity", **work.place)
    _check_drops(replay, voyage)


def _consignments_aboard(replay: Replay, voyage: Voyage) -> dict[tuple[str | None, str | None], float]:
    aboard: dict[tuple[str | None, str | None], float] = {}
    for item in voyage.vessel.onboard or ():
        if item.cargo:
            aboard[item.cargo, None] = item.quantity or replay.cargoes[item.cargo].quantity
        elif item.pair:
            parcels = parcels_aboard(replay.scenario, item.pair)
            aboard |= {(item.pair, p.id): p.quantity for p in parcels if p.vessel == voyage.index}
    return aboard


def _transfer(replay: Replay, work: Work, hold: _Hold, moved: float) -> None:
    assert work.storage
    product, slack = work.storage.product, quantity_slack(min(hold.capacity, moved))
    if hold.quantity > slack and hold.product != product:
        contents = f"{figure(hold.quantity)} of {hold.product}"
        message = f"{work.subject} is of {product}, but compartment {hold.id} holds {contents}"
        replay.report(8, "products_mixed", message, hold.quantity, "quantity", **work.place)
    hold.product = product
    hold.quantity += work.quantity if work.loads else -work.quantity
    if work.loads and (excess := hold.quantity - hold.capacity) > slack:
        message = f"{work.subject} overfills compartment {hold.id} by {figure(excess)}"
        replay.report(8, "over_capacity", message, excess, "quantity", **work.place)
    if hold.quantity < -slack:
        message = f"{work.subject} takes {figure(-hold.quantity)} more than compartment {hold.id} holds"
        replay.report(8, "not_aboard", message, -hold.quantity, "quantity", **work.place)
    hold.quantity = max(0.0, hold.quantity)


def _check_drops(replay: Replay, voyage: Voyage) -> None:
    limit = replay.scenario.max_discharge_ports_per_voyage
    drops, dropped_here = 0, False
    for stay in voyage.stays if limit else ():
        dropped_here = dropped_here and not stay.passage
        for work in stay.works:
            if work.loads:
                drops, dropped_here = 0, False
            elif not dropped_here:
                drops, dropped_here = drops + 1, True
                if limit and drops > limit:
                    message = f"{work.subject} is drop {drops} since it loaded; the limit is {limit}"
                    replay.report(8, "too_many_drops", message, drops - limit, "count", **work.place)
