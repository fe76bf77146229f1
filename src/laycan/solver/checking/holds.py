"""What a vessel has aboard: its capacity, and rules 8, 15, 17 and 19 on what may go where."""

from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from laycan.solver.checking.replay import Replay, Stay, Track, Work, quantity_slack
from laycan.solver.model.message_text import figure, listed
from laycan.solver.model.opening_stowage import compartments_named, opening_compartments
from laycan.solver.model.resolving import parcels_aboard

# A cargo's id and None, or a pair's id and the parcel's.
_Key = tuple[str | None, str | None]


@dataclass
class _Hold:
    """`product` and `quantity` are of the network."""

    id: str
    capacity: float
    product: str | None = None
    quantity: float = 0.0


class _Consignment(NamedTuple):
    quantity: float
    room: float
    sole: bool
    compartments: list[str]


def check(replay: Replay, track: Track) -> None:
    """Also notes on each stay and work what is aboard."""
    holds = _Holds(replay, track)
    for stay in track.stays:
        stay.aboard = holds.aboard
        for work in stay.works:
            holds.carry_out(work)
            work.aboard = holds.aboard
        if track.vessel.full_cargoes:
            _check_full_cargoes(replay, stay, holds)
    _check_drops(replay, track)


def _key(work: Work) -> _Key:
    return work.pair.id if work.pair else work.operation.cargo, work.operation.parcel


class _Holds:
    def __init__(self, replay: Replay, track: Track) -> None:
        self._replay, self._capacity = replay, track.vessel.total_capacity
        self._holds = {hold.id: _Hold(hold.id, hold.capacity) for hold in track.vessel.holds}
        for item in track.vessel.onboard or ():
            if item.product:
                hold = self._hold(item.compartment)
                hold.product, hold.quantity = item.product, item.quantity or 0.0
        self._consignments = _opening_consignments(replay, track)
        # What of the network's products is aboard after each work, by its identity.
        self.product_left: dict[int, float] = {}
        # A vast capacity, given to mean no limit, must not hide a fault or a laden passage.
        self._moved = sum(c.room for c in self._consignments.values()) + sum(w.quantity for w in track.works)
        self.slack = quantity_slack(min(self._capacity, self._moved))

    @property
    def aboard(self) -> float:
        """Exactly 0 where only rounding is left."""
        total = self._products + sum(each.quantity for each in self._consignments.values())
        return total if total > self.slack or self._consignments else 0.0

    @property
    def _products(self) -> float:
        return sum(hold.quantity for hold in self._holds.values())

    def carry_out(self, work: Work) -> None:
        if work.loads:
            self._check_sole(work)
        if work.in_network:
            self._transfer(work, self._hold(work.operation.compartment))
        elif work.loads:
            self._load(work)
        else:
            self._discharge(work)
        self.product_left[id(work)] = self._products
        if work.loads and self._consignments and len(self._holds) == 1:
            taken = self._products + sum(each.room for each in self._consignments.values())
            if (excess := taken - self._capacity) > self.slack:
                self._report(4, "over_capacity", work, f"exceeds its capacity by {figure(excess)}", excess)

    def _hold(self, name: str | None) -> _Hold:
        return self._holds.get(name or "") or next(iter(self._holds.values()))

    def _report(self, rule: int, kind: str, work: Work, fault: str, quantity: float) -> None:
        self._replay.report(rule, kind, f"{work.subject} {fault}", quantity, "quantity", **work.place)

    def _check_sole(self, work: Work) -> None:
        terms = work.cargo or work.pair
        if terms and terms.sole_cargo and self.aboard:
            self._report(
                15, "not_sole", work, f"is a sole cargo, but {figure(self.aboard)} is aboard", self.aboard
            )
        elif sole := [
            parcel or owner or "" for (owner, parcel), each in self._consignments.items() if each.sole
        ]:
            self._report(15, "not_sole", work, f"comes beside the sole cargo {sole[0]}", work.quantity)

    def _load(self, work: Work) -> None:
        terms, names = work.cargo or work.pair, work.operation.compartments or []
        if len(self._holds) > 1:
            for name in names:
                self._check_free(work, self._holds[name], product=None)
            if (excess := work.room - sum(self._holds[name].capacity for name in names)) > self.slack:
                self._report(
                    17, "over_capacity", work, f"overfills {listed(names)} by {figure(excess)}", excess
                )
        self._consignments[_key(work)] = _Consignment(
            work.quantity, work.room, bool(terms and terms.sole_cargo), names
        )

    def _discharge(self, work: Work) -> None:
        loaded, names = self._consignments.pop(_key(work), None), work.operation.compartments
        if loaded and names and len(self._holds) > 1 and set(names) != set(loaded.compartments):
            fault = f"is from {listed(names)}, but it lies in {listed(loaded.compartments)}"
            self._report(17, "wrong_compartments", work, fault, work.quantity)

    def _check_free(self, work: Work, hold: _Hold, product: str | None) -> None:
        if hold.quantity > quantity_slack(min(hold.capacity, self._moved)) and hold.product != product:
            of = f"is of {product}" if product else "needs its compartments empty"
            fault = f"{of}, but compartment {hold.id} holds {figure(hold.quantity)} of {hold.product}"
            self._report(8 if product else 17, "products_mixed", work, fault, hold.quantity)
        for (owner, parcel), each in self._consignments.items():
            if hold.id in each.compartments and len(self._holds) > 1:
                fault = f"uses compartment {hold.id}, which {parcel or owner} has to itself"
                self._report(17, "compartment_taken", work, fault, work.quantity)

    def _transfer(self, work: Work, hold: _Hold) -> None:
        assert work.storage
        slack = quantity_slack(min(hold.capacity, self._moved))
        self._check_free(work, hold, work.storage.product)
        hold.product = work.storage.product
        hold.quantity += work.quantity if work.loads else -work.quantity
        if work.loads and (excess := hold.quantity - hold.capacity) > slack:
            self._report(
                8, "over_capacity", work, f"overfills compartment {hold.id} by {figure(excess)}", excess
            )
        if hold.quantity < -slack:
            fault = f"takes {figure(-hold.quantity)} more than compartment {hold.id} holds"
            self._report(8, "not_aboard", work, fault, -hold.quantity)
        hold.quantity = max(0.0, hold.quantity)


def _opening_consignments(replay: Replay, track: Track) -> dict[_Key, _Consignment]:
    """Where the scenario does not say which compartments one fills, its discharge may."""
    vessel, ids = track.vessel, [hold.id for hold in track.vessel.holds]
    stowed = opening_compartments(replay.scenario, vessel)
    pairs = {pair.id: pair for pair in replay.scenario.inventory_pairs}
    parcels = {
        pair: iter(parcel for parcel in parcels_aboard(replay.scenario, pair) if parcel.vessel == track.index)
        for pair in {item.pair for item, _ in stowed if item.pair}
    }
    discharges = {_key(work): work for work in reversed(track.works) if not work.loads} if stowed else {}
    aboard: dict[_Key, _Consignment] = {}
    for item, assumed in stowed:
        terms = replay.cargoes[item.cargo] if item.cargo else pairs[item.pair or ""]
        key = terms.id, next(parcels[item.pair]).id if item.pair else None
        quantity = item.quantity or replay.cargoes[terms.id].quantity
        names = compartments_named(item)
        if not names and (work := discharges.get(key)) and (told := work.operation.compartments):
            taken = {name for each in aboard.values() for name in each.compartments}
            taken |= {
                name for other in vessel.onboard or () if other.quantity for name in compartments_named(other)
            }
            room = sum(hold.capacity for hold in vessel.holds if hold.id in set(told) - taken)
            names = told if room >= quantity - quantity_slack(quantity) and not taken & set(told) else []
        aboard[key] = _Consignment(
            quantity, quantity, bool(terms.sole_cargo), names or [ids[i] for i in assumed]
        )
    return aboard


def _check_full_cargoes(replay: Replay, stay: Stay, holds: _Holds) -> None:
    """Operations in a row at one storage count as one, since each fills a single compartment."""
    aboard = stay.aboard
    for storage, group in groupby(stay.works, key=lambda work: work.in_network and work.operation.storage):
        works = list(group)
        if storage and works[0].loads:
            wrong_by = max(aboard, works[0].vessel.total_capacity - sum(work.quantity for work in works))
        else:
            wrong_by = holds.product_left[id(works[-1])] if storage else 0.0
        if wrong_by > holds.slack:
            must = "begin empty and fill the vessel" if works[0].loads else "leave none of it aboard"
            message = f"{works[0].subject} is not of a full cargo, by {figure(wrong_by)}: it must {must}"
            replay.report(19, "not_full_cargo", message, wrong_by, "quantity", **works[0].place)
        aboard = works[-1].aboard


def _check_drops(replay: Replay, track: Track) -> None:
    limit = replay.scenario.max_discharge_ports_per_voyage
    drops, dropped_here = 0, False
    for stay in track.stays if limit else ():
        dropped_here = dropped_here and not stay.entered
        for work in stay.works:
            if work.loads:
                drops, dropped_here = 0, False
            elif not dropped_here:
                drops, dropped_here = drops + 1, True
                if limit and drops > limit:
                    message = f"{work.subject} is drop {drops} since it loaded; the limit is {limit}"
                    replay.report(8, "too_many_drops", message, drops - limit, "count", **work.place)
