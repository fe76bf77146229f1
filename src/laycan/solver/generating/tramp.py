"""Cargoes and inventory pairs by the recipe of Hemmati, Stålhane, Hvattum and Andersson (section 4).

The recipe gives the proportions. The ports, prices, speeds and laycans are ours.
"""

from itertools import combinations
from random import Random

from laycan.solver.generating.atlantic import EAST, HARBOURS, WEST, distance_nm
from laycan.solver.generating.documents import Json, moment, require_within, stream
from laycan.solver.generating.roster import Roster, Shipment

# From the recipe; sizes are in loads of the smallest vessel.
_OCEAN_CROSSING_SHARE = 0.8
_CARGO_LOADS = (0.1, 0.8)
_STORAGE_LOADS = 3.0
_LOADS_TO_MOVE = 2
_LARGEST_VESSEL_LOADS = 1.5

_LOAD = 20_000
_MIN_STOCK = 2_500
_HANDLING_PER_DAY = 12_000
_COST_PER_CAPACITY_DAY = 0.5
_FREIGHT_PER_UNIT_NM = 0.014
_SLOWEST_KNOTS = 13
_DRAWS = 50


def generate_tramp(
    *,
    cargoes: int = 10,
    vessels: int = 4,
    pairs: int = 2,
    max_visits: int = 4,
    days: int = 90,
    contract_share: float = 0.2,
    seed: int = 1,
) -> Json:
    """A scenario document. `cargoes` does not count the pairs.

    Pairs and contract cargoes are redrawn until a plain schedule can serve them. A contract cargo that
    never fits becomes spot; a pair that never fits stays, and the scenario may then be infeasible.
    """
    require_within(
        cargoes=(cargoes, 0, 5000),
        vessels=(vessels, 1, 500),
        pairs=(pairs, 0, 100),
        max_visits=(max_visits, _LOADS_TO_MOVE, 100),
        days=(days, 30, 730),
        contract_share=(contract_share, 0, 1),
    )
    roster, horizon = Roster(), 24.0 * days
    fleet = [_vessel(stream(seed, f"vessel {v}"), v, vessels, roster) for v in range(vessels)]
    trades = [_pair_trade(stream(seed, f"pair {p}"), horizon, roster) for p in range(pairs)]
    contracts = round(cargoes * contract_share)
    prices = stream(seed, "ports")
    return {
        "name": f"Generated: {cargoes} cargoes, {pairs} pairs, {vessels} vessels, {days} days, seed {seed}",
        "currency": "USD",
        "start": moment(0),
        "end": moment(horizon),
        "ports": [{**port._asdict(), "call_cost": 1000 * prices.randint(14, 30)} for port in HARBOURS],
        "legs": [
            {"from": a.id, "to": b.id, "distance_nm": distance_nm(a.id, b.id)}
            for a, b in combinations(HARBOURS, 2)
        ],
        "vessels": fleet,
        "cargoes": [
            _cargo(stream(seed, f"cargo {c}"), c, horizon, roster if c < contracts else None)
            for c in range(cargoes)
        ],
        "storages": [storage for p, trade in enumerate(trades) for storage in _storages(p, trade, days)],
        "inventory_pairs": [_pair(p, max_visits) for p in range(pairs)],
    }


def _vessel(random: Random, index: int, fleet_size: int, roster: Roster) -> Json:
    growth = (_LARGEST_VESSEL_LOADS - 1) * index / max(1, fleet_size - 1)
    capacity = round(_LOAD * (1 + growth), -2)
    port, opens = random.choice(HARBOURS).id, random.randint(0, 96)
    speed = _SLOWEST_KNOTS + random.choice((0, 0.5, 1))
    roster.add_vessel(port, opens, speed)
    return {
        "id": f"V{index + 1}",
        "capacity": capacity,
        "open_port": port,
        "open_at": moment(opens),
        "speed_knots": speed,
        "cost_per_sailing_day": capacity * _COST_PER_CAPACITY_DAY,
    }


def _trade(random: Random) -> tuple[str, str]:
    home, abroad = random.sample((EAST, WEST), 2)
    origin, destination = random.sample(home, 2)
    if random.random() < _OCEAN_CROSSING_SHARE:
        destination = random.choice(abroad)
    return origin.id, destination.id


def _handling_hours(quantity: float) -> float:
    return 24 * quantity / _HANDLING_PER_DAY


def _pair_trade(random: Random, horizon: float, roster: Roster) -> tuple[str, str]:
    slack = _STORAGE_LOADS / 2
    hours_per_load = horizon / (slack + _LOADS_TO_MOVE)
    # The source has a lifting in stock at the first moment, and the sink runs dry without it at the second.
    spans = [
        ((lifting + 1 - slack) * hours_per_load, (lifting + slack) * hours_per_load)
        for lifting in range(_LOADS_TO_MOVE)
    ]
    for _ in range(_DRAWS):
        trade = _trade(random)
        if roster.book(*(Shipment(*trade, ready, due, due, _handling_hours(_LOAD)) for ready, due in spans)):
            break
    return trade


def _storages(index: int, trade: tuple[str, str], days: int) -> list[Json]:
    rate = int(_LOAD * (_STORAGE_LOADS / 2 + _LOADS_TO_MOVE) / days)
    return [
        {
            "id": f"P{index + 1}-{end}",
            "port": port,
            "product": f"grade-{index + 1}",
            "min": _MIN_STOCK,
            "max": _MIN_STOCK + _LOAD * _STORAGE_LOADS,
            "initial": _MIN_STOCK + _LOAD * _STORAGE_LOADS / 2,
            "rate_per_day": sign * rate,
            "handling_per_day": _HANDLING_PER_DAY,
        }
        for end, port, sign in zip(("source", "sink"), trade, (1, -1), strict=True)
    ]


def _pair(index: int, max_visits: int) -> Json:
    return {
        "id": f"P{index + 1}",
        "source": f"P{index + 1}-source",
        "sink": f"P{index + 1}-sink",
        "max_visits": max_visits,
        "min_quantity": _LOAD / 5,
        "max_quantity": _LOAD * _LARGEST_VESSEL_LOADS,
    }


def _shipment(random: Random, quantity: float, horizon: float) -> Shipment:
    origin, destination = _trade(random)
    handling = _handling_hours(quantity)
    transit = round(handling + distance_nm(origin, destination) / _SLOWEST_KNOTS)
    laycan, leeway = random.randint(72, 168), random.randint(96, 240)
    ready = random.randint(0, max(0, int(horizon) - transit - laycan))
    due = min(horizon, ready + laycan + transit + leeway)
    return Shipment(origin, destination, ready, ready + laycan, due, handling)


def _cargo(random: Random, index: int, horizon: float, roster: Roster | None) -> Json:
    """A contract cargo if it can be booked in `roster`, and otherwise a spot cargo."""
    quantity = round(_LOAD * random.uniform(*_CARGO_LOADS), -2)
    for _ in range(_DRAWS):
        shipment = _shipment(random, quantity, horizon)
        contract = roster is not None and roster.book(shipment)
        if contract or roster is None:
            break
    market = _FREIGHT_PER_UNIT_NM * quantity * distance_nm(shipment.origin, shipment.destination)
    return {
        "id": f"C{index + 1}",
        "kind": "contract" if contract else "spot",
        "load_port": shipment.origin,
        "discharge_port": shipment.destination,
        "quantity": quantity,
        "load_window": {"from": moment(shipment.ready), "to": moment(shipment.cancelling)},
        "discharge_window": {"from": moment(shipment.ready), "to": moment(shipment.due)},
        "freight": 0 if contract else round(market, -2),
        "load_per_day": _HANDLING_PER_DAY,
        "discharge_per_day": _HANDLING_PER_DAY,
    }
