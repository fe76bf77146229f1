"""Small seeded scenarios that mix cargoes, pairs and a network, and between them use every field."""

import random

from tests.support.networks import awkward_network
from tests.support.scenarios import at, random_cargo


def random_mixed(seed, *, economics=None, jobs=True):
    rng, data = random.Random(f"mixed {seed}"), awkward_network(seed)
    for ship in data["vessels"]:
        for hold in ship["compartments"]:
            hold["capacity"] *= 2
    if jobs:
        _add_cargoes(rng, data)
        _add_pairs(rng, data)
    _add_stock_terms(rng, data)
    if rng.random() < 0.5 if economics is None else economics:
        _add_economics(rng, data)
    return data


def _add_cargoes(rng, data):
    data["cargoes"] = [
        random_cargo(rng, f"C{n}", data["ports"], data["vessels"], rng.uniform(20, 300))
        for n in range(rng.randint(1, 5))
    ]
    for cargo in data["cargoes"]:
        cargo["quantity"] //= 2
        cargo |= {"sole_cargo": True} if rng.random() < 0.2 else {}
    ship, cargo = data["vessels"][0], data["cargoes"][0]
    may_call = cargo["discharge_port"] in ship.get("allowed_ports", [cargo["discharge_port"]])
    if rng.random() < 0.25 and "onboard" not in ship and may_call:
        cargo.pop("allowed_vessels", None)
        cargo["quantity"], ship["onboard"] = 2000, [{"cargo": "C0"}]


def _add_pairs(rng, data):
    """None, one, or two that share their source."""
    count, (source, *sinks) = rng.choice([0, 1, 1, 2]), rng.sample(data["ports"], 3)
    levels = {"product": "lye", "min": 0, "max": 6000, "initial": 3000, "handling_per_day": 9000}
    data["inventory_pairs"] = []
    for n in range(count):
        if not n:
            data["storages"].append(
                levels | {"id": "works", "port": source["id"], "rate_per_day": 200 * count}
            )
        data["storages"].append(levels | {"id": f"mill{n}", "port": sinks[n]["id"], "rate_per_day": -200})
        pair = {"id": f"I{n}", "source": "works", "sink": f"mill{n}", "max_visits": rng.randint(2, 4)}
        pair |= {"min_quantity": rng.choice([0, 800]), "max_quantity": 4000}
        data["inventory_pairs"].append(pair | rng.choice([{}, {"freight_per_unit": 4}, {"sole_cargo": True}]))


def _add_stock_terms(rng, data):
    for silo in data["storages"]:
        rate, loss = silo["rate_per_day"], "overflow" if silo["rate_per_day"] > 0 else "shortage"
        if rate and rng.random() < 0.4:
            moments = sorted(rng.sample(range(30, 450), 2))
            silo["forecast"] = [
                {"from": at(h), "rate_per_day": rate * rng.choice([0, 0.5, 1.4])} for h in moments
            ]
            silo["forecast"][0] |= {f"{loss}_cost_per_unit": rng.uniform(5, 90)} if rng.random() < 0.3 else {}
        if rate > 0 and rng.random() < 0.25:
            silo["overflow_cost_per_unit"] = rng.uniform(1, 30)
        if rate < 0 and rng.random() < 0.2:
            silo |= rng.choice([{"end_min": silo["min"] + 900}, {"end_max": silo["initial"]}])
        if rng.random() < 0.15:
            silo.pop("handling_per_day", None)
            silo["transfer_hours"] = rng.choice([6, 24])
        if rate < 0 and silo["product"] != "lye" and rng.random() < 0.15:
            silo["price_per_unit"] = rng.uniform(1, 15)
    if rng.random() < 0.15:
        data["slot_hours"] = rng.choice([6, 24])
    for ship in data["vessels"]:
        if rng.random() < 0.15 and "onboard" not in ship:
            ship["full_cargoes"] = True
            for hold in ship["compartments"]:
                hold["capacity"] /= 2


def _add_economics(rng, data):
    data["fuels"] = [{"id": "oil", "price_per_tonne": 500, "co2_per_tonne": 3.1}]
    data |= {
        "ets_price_per_tonne": 70,
        "canals": [{"id": "cut", "cost": 3000, "ballast_cost": 1500, "hours": 5}],
    }
    for port in data["ports"]:
        port |= {"ets": rng.random() < 0.5, "end_value": rng.choice([0, -4000, 9000])}
        port |= {"waiting_hours": 3} if rng.random() < 0.2 else {}
    for leg in [leg for leg in data["legs"] if "distance_nm" in leg and rng.random() < 0.3]:
        data["legs"].append(leg | {"distance_nm": leg["distance_nm"] * 0.6, "via": ["cut"]})
    for ship in data["vessels"]:
        del ship["speed_knots"]
        ship.pop("fuel_per_sailing_day", None)
        ship["speeds"] = [
            {"knots": knots, "laden_fuel_per_day": knots**3 / 150, "ballast_fuel_per_day": knots**3 / 190}
            for knots in (9, 12, 15)
        ]
        ship |= {"sea_fuel": "oil", "cost_per_sailing_day": 500, "hire_per_day": rng.choice([0, 1000, 4000])}
        ship |= {"fuel_per_port_day": 2, "fuel_per_discharge_day": 5, "fuel_per_idle_day": rng.choice([0, 1])}
        if rng.random() < 0.5 and "onboard" not in ship:
            ship |= {"draft_m": 12, "tonnes_per_cm": 20}
