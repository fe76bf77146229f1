"""Random tramp scenarios, bent towards the corners of the stock rules."""

import random

from tests.support.scenarios import random_tramp


def awkward_tramp(seed):
    """Tight or lopsided storages, priced shortages, slow pumps, idle plants and roundabout legs."""
    rng = random.Random(f"awkward {seed}")
    scenario = random_tramp(seed, pairs=rng.randint(1, 3))
    for storage in scenario["storages"]:
        supplies = storage["rate_per_day"] > 0
        span = rng.choice([6000, 10000, 16000, 30000])
        storage |= {"max": 500 + span, "initial": 500 + span * rng.uniform(0.3, 0.7)}
        storage["rate_per_day"] *= rng.uniform(0.7, 1.3)
        if rng.random() < 0.1:
            storage |= {"rate_per_day": 0, "role": "supply" if supplies else "demand"}
        if rng.random() < 0.07:
            storage["handling_per_day"] = rng.uniform(300, 1500)
        if not supplies and rng.random() < 0.4:
            storage["shortage_cost_per_unit"] = rng.choice([0.5, 5, 40])
    for pair in scenario["inventory_pairs"]:
        pair["max_visits"] = rng.randint(2, 7)
    for leg in scenario["legs"]:
        if "distance_nm" in leg and rng.random() < 0.1:
            leg["distance_nm"] *= 5
    return scenario
