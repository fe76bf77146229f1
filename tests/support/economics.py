"""Random voyage economics and stock terms, added to a scenario of cargoes and pairs."""

import random

from tests.support.scenarios import at


def with_economics(data, seed):
    """Curves that need not be convex, ways round a canal, hire, port fuel, drafts and sole cargoes."""
    rng = random.Random(f"economics {seed}")
    data["fuels"] = [
        {"id": "oil", "price_per_tonne": 300, "co2_per_tonne": 3.1},
        {"id": "gas oil", "price_per_tonne": 500, "co2_per_tonne": 3.2},
    ]
    data |= {"ets_price_per_tonne": rng.choice([0, 80]), "sea_margin_percent": 4}
    data["canals"] = [{"id": "cut", "cost": 3000, "ballast_cost": 1500, "hours": 3, "max_draft_m": 11.5}]
    for leg in list(data["legs"]):
        if "distance_nm" in leg and rng.random() < 0.4:
            miles = leg["distance_nm"] * rng.uniform(0.4, 0.9)
            data["legs"].append(leg | {"distance_nm": miles, "via": ["cut"]})
    for port in data["ports"]:
        port |= {"ets": rng.random() < 0.5, "end_value": rng.choice([0, -4000, 9000])}
        port["waiting_hours"] = rng.choice([0, 0, 5])
    for vessel in data["vessels"]:
        _add_to_vessel(vessel, rng)
    for job in (*data.get("cargoes", ()), *data.get("inventory_pairs", ())):
        job |= {"commission_percent": 2.5, "sole_cargo": rng.random() < 0.2 and not _any_aboard(data)}
    return data


def _any_aboard(data):
    return any("onboard" in vessel for vessel in data["vessels"])


def _add_to_vessel(vessel, rng):
    knots, roughness = vessel.pop("speed_knots"), rng.choice([0, 0.25])
    vessel.pop("fuel_per_sailing_day", None)
    vessel["speeds"] = [
        {"knots": knots + step, "ballast_fuel_per_day": 0.8 * tonnes}
        | ({"laden_fuel_per_day": tonnes} if step < 2 else {})
        for step in (-3, -2, -1, 0, 1, 2)
        for tonnes in [(knots + step) ** 3 / 90 * (1 + rng.uniform(-roughness, roughness))]
    ]
    vessel |= {"sea_fuel": "oil", "eca_fuel": "gas oil", "cost_per_sailing_day": rng.choice([0, 500])}
    vessel |= {"fuel_per_port_day": 2, "fuel_per_discharge_day": 5, "fuel_per_idle_day": rng.choice([0, 1])}
    vessel["hire_per_day"] = rng.choice([0, 500, 4000])
    if "draft_m" in vessel:
        vessel["tonnes_per_cm"] = 45


def with_stock_terms(data, seed):
    """Forecasts with pauses and prices, overflow, limits at the end, and transfers of a fixed length."""
    rng = random.Random(f"stock terms {seed}")
    for storage in data["storages"]:
        rate, span = storage["rate_per_day"], storage["max"] - storage["min"]
        price = "overflow_cost_per_unit" if rate > 0 else "shortage_cost_per_unit"
        if rng.random() < 0.7:
            storage["forecast"] = [
                {"from": at(hours), "rate_per_day": rate * rng.choice([0, 0.5, 1.3, 2])}
                | ({price: rng.uniform(1, 9)} if rng.random() < 0.15 else {})
                for hours in sorted(rng.sample(range(30, 700, 10), rng.randint(1, 4)))
            ]
        if rng.random() < 0.3:
            storage[price] = rng.uniform(1, 9)
        for name, share in (("end_min", 0.2), ("end_max", 0.8)):
            if rng.random() < 0.3:
                storage[name] = storage["min"] + share * span
        if rng.random() < 0.3:
            storage.pop("handling_per_day", None)
            storage["transfer_hours"] = rng.uniform(4, 40)
    return data
