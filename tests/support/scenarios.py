"""Small seeded scenarios that between them use every field. Some have no feasible plan."""

import itertools
import math
import random
from datetime import UTC, datetime, timedelta

START = datetime(2027, 3, 15, tzinfo=UTC)  # Europe's clocks change on day 13
ZONES = ["UTC", "Europe/Oslo", "America/New_York", "Asia/Jakarta"]


def at(hours):
    return (START + timedelta(hours=hours)).isoformat().replace("+00:00", "Z")


def period(opens, closes):
    return {"from": at(opens), "to": at(closes)}


def _sometimes(rng, chance, **fields):
    return fields if rng.random() < chance else {}


def _geography(rng, count, days, port_hours):
    ports = [
        {"id": f"P{n}", "call_cost": rng.randrange(0, 3000, 100)}
        | _sometimes(rng, 0.5, call_hours=rng.uniform(0, 6))
        | _sometimes(rng, 0.15, max_draft_m=11)
        for n in range(count)
    ]
    for port in ports if port_hours else ():
        daily = rng.choice([("07:12", "16:48"), ("22:00", "06:00"), ("05:00", "21:30")])
        closed = rng.uniform(0, days * 24)
        port |= _sometimes(
            rng, 0.5, timezone=rng.choice(ZONES), open_hours=[{"from": daily[0], "to": daily[1]}]
        )
        port |= _sometimes(rng, 0.3, closures=[period(closed, closed + rng.uniform(5, 60))])
    spots = {port["id"]: (rng.uniform(0, 700), rng.uniform(0, 700)) for port in ports}
    legs = []
    for a, b in itertools.combinations(spots, 2):
        miles = 30 + math.dist(spots[a], spots[b])
        timed = {"hours": miles / rng.uniform(8, 16)} | _sometimes(rng, 0.5, cost=rng.uniform(5, 30) * miles)
        legs.append({"from": a, "to": b} | (timed if rng.random() < 0.2 else {"distance_nm": miles}))
        if rng.random() < 0.1:
            legs.append({"from": b, "to": a, "distance_nm": miles * 1.2})
        if rng.random() < 0.1:
            legs.append({"from": a, "to": b, "vessel": "V0", "hours": miles / 10, "cost": 15 * miles})
    return ports, legs


def _vessel(rng, number, ports, days, port_hours):
    off = rng.uniform(0, days * 24)
    return (
        {
            "id": f"V{number}",
            "open_port": rng.choice(ports)["id"],
            "speed_knots": rng.uniform(10, 15),
            "cost_per_sailing_day": rng.randrange(3000, 8000, 500),
        }
        | _sometimes(rng, 0.5, open_at=at(rng.uniform(0, 48)))
        | _sometimes(rng, 0.3 if number else 0, draft_m=12)
        | _sometimes(rng, 0.15 if number else 0, allowed_ports=[port["id"] for port in ports[:-1]])
        | _sometimes(rng, 0.2 if port_hours else 0, off_hire=[period(off, off + rng.uniform(10, 80))])
        | _sometimes(rng, 0.3, fuel_per_sailing_day=22, fuel_per_port_day=3)
    )


def random_cargo(rng, name, ports, vessels, opens):
    load, discharge = rng.sample([port["id"] for port in ports], 2)
    quantity = rng.randrange(1000, 9000, 50)
    kind = rng.choice(["spot", "spot", "contract"])
    handling = {"vessel": rng.choice(vessels)["id"], "load_hours": 5, "load_cost": 900, "discharge_cost": 400}
    tolerance = {"percent": rng.choice([5, 10, 20]), "option": rng.choice(["moloo", "molco"])}
    return (
        {"id": name, "kind": kind, "load_port": load, "discharge_port": discharge, "quantity": quantity}
        | {"load_window": period(opens, opens + rng.uniform(24, 150))}
        | rng.choice([{"freight": rng.randrange(5000, 60000)}, {"freight_per_unit": rng.uniform(2, 12)}])
        | _sometimes(
            rng, 0.5, discharge_window=period(opens + rng.uniform(0, 90), opens + rng.uniform(200, 400))
        )
        | _sometimes(rng, 0.8 if kind == "contract" else 0, relet_cost=rng.randrange(0, 40000))
        | _sometimes(rng, 0.7, load_per_day=rng.randrange(6000, 20000), discharge_per_day=9000)
        | _sometimes(rng, 0.2, allowed_vessels=[vessel["id"] for vessel in rng.sample(vessels, 2)])
        | _sometimes(rng, 0.3, tolerance=tolerance)
        | _sometimes(rng, 0.2, handling=[handling])
    )


def _storage(rng, name, port, product, rate, size):
    return (
        {"id": name, "port": port["id"], "product": product, "rate_per_day": rate}
        | {"min": 500, "max": 500 + size, "initial": 500 + size * rng.uniform(0.4, 0.6)}
        | _sometimes(rng, 0.75, handling_per_day=rng.randrange(5000, 20000))
        | _sometimes(rng, 0.4, setup_hours=rng.uniform(0.5, 4), setup_cost=rng.randrange(0, 800))
        | _sometimes(rng, 0.3, cost_per_unit=rng.uniform(0, 0.5))
    )


def random_tramp(seed, *, pairs=None, port_hours=None):
    """Cargoes and inventory pairs, as JSON data."""
    rng, days = random.Random(seed), 30
    port_hours = rng.random() < 0.4 if port_hours is None else port_hours
    ports, legs = _geography(rng, rng.randint(4, 6), days, port_hours)
    vessels = [
        _vessel(rng, n, ports, days, port_hours) | {"capacity": rng.randrange(8000, 14000, 500)}
        for n in range(rng.randint(2, 4))
    ]
    cargoes = [
        random_cargo(rng, f"C{n}", ports, vessels, rng.uniform(40, 500)) for n in range(rng.randint(2, 8))
    ]
    storages, inventory_pairs = [], []
    for n in range(rng.randint(0, 2) if pairs is None else pairs):
        rate = rng.randrange(350, 600)
        for name, port, sign in zip(("source", "sink"), rng.sample(ports, 2), (1, -1), strict=True):
            storages.append(_storage(rng, f"I{n}-{name}", port, f"grade-{n}", sign * rate, 16000))
        inventory_pairs.append(
            {"id": f"I{n}", "source": f"I{n}-source", "sink": f"I{n}-sink", "max_visits": rng.randint(2, 4)}
            | {"min_quantity": rng.choice([0, 1000, 2000]), "max_quantity": rng.randrange(7000, 10000, 500)}
            | _sometimes(rng, 0.4, freight_per_unit=rng.uniform(0.5, 6))
        )
    if rng.random() < 0.25:
        cargoes[0].pop("allowed_vessels", None)
        cargoes[0]["quantity"] = min(cargoes[0]["quantity"], 5000)
        vessels[0]["onboard"] = [{"cargo": "C0"}]
    if inventory_pairs and rng.random() < 0.2:
        inventory_pairs[0]["max_visits"] += 1
        vessels[0].setdefault("onboard", []).append({"pair": "I0", "quantity": 2500})
    scenario = {"start": at(0), "end": at(days * 24), "ports": ports, "legs": legs, "vessels": vessels}
    return scenario | {"cargoes": cargoes, "storages": storages, "inventory_pairs": inventory_pairs}


def random_network(seed, *, port_hours=None, days=20):
    """A distribution network, as JSON data."""
    rng = random.Random(seed)
    port_hours = rng.random() < 0.5 if port_hours is None else port_hours
    ports, legs = _geography(rng, rng.randint(3, 5), days, port_hours)
    products = ["white", "grey"][: rng.randint(1, 2)]
    plants = rng.randint(1, 2) if len(ports) > 3 else 1
    priced = _sometimes(rng, 0.5, shortage_cost_per_unit=rng.uniform(20, 80))
    storages = []
    for n, port in enumerate(ports):
        port |= _sometimes(rng, 0.3, berths=1)
        for product in products:
            name = f"{port['id']}-{product}"
            if n < plants:
                storages.append(
                    _storage(rng, name, port, product, rng.choice([0, 600]), 40000) | {"role": "supply"}
                )
            elif product == products[0] or rng.random() < 0.6:
                storages.append(_storage(rng, name, port, product, -rng.randrange(150, 400), 7000) | priced)
    vessels = []
    for n in range(rng.randint(2, 3)):
        holds = [
            {"id": f"H{h}", "capacity": rng.randrange(1500, 4000, 100)} for h in range(rng.randint(1, 3))
        ]
        laden = [{"product": rng.choice(products), "compartment": "H0", "quantity": 1200}]
        vessels.append(
            _vessel(rng, n, ports, days, port_hours)
            | {"compartments": holds}
            | _sometimes(rng, 0.3, onboard=laden)
        )
    scenario = {"start": at(0), "end": at(days * 24), "ports": ports, "legs": legs, "vessels": vessels}
    return (
        scenario
        | {"storages": storages}
        | _sometimes(rng, 0.5, max_discharge_ports_per_voyage=rng.randint(1, 2))
    )
