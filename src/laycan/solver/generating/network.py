"""Coastal distribution networks: plants supply terminals, whose demand is scaled to the fleet."""

from dataclasses import dataclass
from itertools import combinations
from math import dist
from random import Random
from statistics import fmean

from laycan.solver.generating.documents import Json, moment, require_within, stream

_TERMINALS_PER_PLANT = 7
_SEA_NM = 420
_KNOTS = 11
_HANDLING_PER_DAY = 9_600
# Hours of a round trip that go to calls, set-up and waiting for daylight.
_DELAY_HOURS = 24
# The share of what the fleet could deliver, sailing full and without a pause, that is consumed.
_UTILISATION = 0.4
_FEATURE_CHANCE = 0.5


@dataclass(frozen=True)
class _Scale:
    """What storages are sized by."""

    days: int
    round_trip_days: float
    hold: float
    largest_vessel: float
    demand_per_day: float


def generate_network(
    *,
    ports: int = 4,
    vessels: int = 2,
    products: int = 2,
    days: int = 15,
    port_hours: bool | None = None,
    berths: bool | None = None,
    shortages: bool | None = None,
    direct: bool | None = None,
    seed: int = 1,
) -> Json:
    """A scenario document. The seed decides each feature that is left as None.

    Stock lasts until the fleet can first arrive, and the fleet has room to spare, so that there is a
    feasible plan as a rule. With few vessels for many terminals there may be none.
    """
    require_within(
        ports=(ports, 2, 200), vessels=(vessels, 1, 200), products=(products, 1, 20), days=(days, 5, 730)
    )
    port_hours, berths, shortages, direct = (
        stream(seed, f"feature {index}").random() < _FEATURE_CHANCE if wanted is None else wanted
        for index, wanted in enumerate((port_hours, berths, shortages, direct))
    )
    plants = [f"PLANT{p + 1}" for p in range(1 + ports // (_TERMINALS_PER_PLANT + 1))]
    terminals = [f"T{t + 1}" for t in range(ports - len(plants))]
    names = [f"product-{p + 1}" for p in range(products)]
    miles = _distances(stream(seed, "positions"), plants + terminals)
    fleet = [_vessel(stream(seed, f"vessel {v}"), v, plants, terminals, names) for v in range(vessels)]
    scale = _scale(fleet, fmean(miles[plant, terminal] for plant in plants for terminal in terminals), days)
    consumers = _consumers(stream(seed, "demand"), terminals, names, scale, shortages)
    plant_berths = max(1, round(vessels / len(plants) / 2))
    document = {
        "name": f"Generated: {ports} ports, {products} products, {vessels} vessels, {days} days, seed {seed}",
        "currency": "USD",
        "start": moment(0),
        "end": moment(24 * days),
        "ports": [
            _port(stream(seed, port), port, port_hours, berths * (plant_berths if port in plants else 1))
            for port in plants + terminals
        ],
        "legs": [{"from": a, "to": b, "distance_nm": distance} for (a, b), distance in miles.items()],
        "vessels": fleet,
        "storages": _producers(stream(seed, "supply"), plants, names, consumers, scale) + consumers,
    }
    return document | ({"max_discharge_ports_per_voyage": 1} if direct else {})


def _distances(random: Random, ports: list[str]) -> dict[tuple[str, str], int]:
    """Straight lines on an open sea, and the pilotage at each end."""
    at = {port: (random.uniform(0, _SEA_NM), random.uniform(0, _SEA_NM)) for port in ports}
    return {(a, b): 20 + round(dist(at[a], at[b])) for a, b in combinations(ports, 2)}


def _port(random: Random, name: str, port_hours: bool, berths: int) -> Json:
    port: Json = {"id": name, "call_cost": 500 * random.randint(4, 12), "call_hours": random.randint(1, 3)}
    if port_hours and random.random() < 0.7:
        port["open_hours"] = [{"from": f"{random.randint(5, 8):02}:00", "to": f"{random.randint(17, 20)}:00"}]
    return port | ({"berths": berths} if berths else {})


def _vessel(random: Random, index: int, plants: list[str], terminals: list[str], products: list[str]) -> Json:
    holds = [500 * random.randint(3, 6) for _ in range(2 if len(products) < 4 else random.randint(2, 3))]
    vessel = {
        "id": f"V{index + 1}",
        "compartments": [{"id": f"H{h + 1}", "capacity": capacity} for h, capacity in enumerate(holds)],
        "open_port": random.choice(plants),
        "open_at": moment(random.randint(0, 24)),
        "speed_knots": _KNOTS + random.randint(0, 2),
        "cost_per_sailing_day": round(3000 + sum(holds) * random.uniform(0.8, 1.2), -2),
    }
    if random.random() < 0.3:
        vessel["open_port"] = random.choice(terminals)
        vessel["onboard"] = [{"product": random.choice(products), "compartment": "H1", "quantity": holds[0]}]
    return vessel


def _scale(fleet: list[Json], mean_nm: float, days: int) -> _Scale:
    holds = [[hold["capacity"] for hold in vessel["compartments"]] for vessel in fleet]
    capacities = [sum(vessel) for vessel in holds]
    round_trip = (2 * mean_nm / _KNOTS + _DELAY_HOURS) / 24 + 2 * fmean(capacities) / _HANDLING_PER_DAY
    hold = fmean(capacity for vessel in holds for capacity in vessel)
    return _Scale(days, round_trip, hold, max(capacities), _UTILISATION * sum(capacities) / round_trip)


def _storage(random: Random, port: str, product: str, lowest: float, usable: float, room: float) -> Json:
    return {
        "id": f"{port}-{product}",
        "port": port,
        "product": product,
        "min": round(lowest),
        "max": round(lowest + usable + room),
        "initial": round(lowest + usable),
        "handling_per_day": _HANDLING_PER_DAY,
        "setup_hours": random.randint(1, 3),
        "setup_cost": 100 * random.randint(2, 8),
    }


def _consumers(
    random: Random, terminals: list[str], products: list[str], scale: _Scale, shortages: bool
) -> list[Json]:
    # Every product has a customer and every terminal a product; the other combinations come by chance.
    certain = {(n % len(terminals), n % len(products)) for n in range(max(len(terminals), len(products)))}
    weights = {
        (terminal, product): random.uniform(0.6, 1.4)
        for t, terminal in enumerate(terminals)
        for p, product in enumerate(products)
        if (t, p) in certain or random.random() < 0.4
    }
    lead_days, total_weight = 1.3 * scale.round_trip_days, sum(weights.values())
    storages = []
    # Storages run low one after another, never all at once.
    turns = random.sample(range(len(weights)), len(weights))
    for turn, ((terminal, product), weight) in zip(turns, weights.items(), strict=True):
        rate = max(1, round(scale.demand_per_day * weight / total_weight))
        spread_days = min(scale.hold / rate, max(0.0, scale.days - lead_days))
        stock = rate * (lead_days + spread_days * (turn + random.random()) / len(weights))
        room = rate * lead_days + scale.hold * random.uniform(1.1, 1.8) - stock
        storage = _storage(random, terminal, product, rate, stock, room)
        storage |= {"rate_per_day": -rate, "cost_per_unit": random.randint(1, 4)}
        price = random.randint(8, 40)
        storages.append(storage | ({"shortage_cost_per_unit": price} if shortages else {}))
    return storages


def _producers(
    random: Random, plants: list[str], products: list[str], consumers: list[Json], scale: _Scale
) -> list[Json]:
    storages = []
    for product in products:
        demand = -sum(storage["rate_per_day"] for storage in consumers if storage["product"] == product)
        rate = max(1, round(demand / len(plants)))
        for plant in plants:
            stock = scale.largest_vessel * random.uniform(0.7, 1.5) + rate * scale.round_trip_days
            room = rate * min(scale.days, 30) * random.uniform(0.7, 1.2) + scale.hold
            storages.append(_storage(random, plant, product, 0, stock, room) | {"rate_per_day": rate})
    return storages
