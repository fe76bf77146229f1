"""A coastal tanker operator: terminals to supply, contracts and spot cargoes, on the same vessels."""

from random import Random

from laycan.solver.generating.documents import Json, moment, require_within, stream
from laycan.solver.generating.network import generate_network

_CONTRACT_SHARE = 0.25
_HANDLING_PER_DAY = 12_000
# Freight against what a laden and a ballast leg cost a typical vessel.
_MARKET = (0.7, 1.6)


def generate_mixed(
    *,
    ports: int = 6,
    vessels: int = 3,
    products: int = 2,
    cargoes: int = 10,
    pairs: int = 1,
    days: int = 30,
    seed: int = 1,
) -> Json:
    """A scenario document: a generated network with berths and weekly demand, and work to fill its gaps.

    Every contract cargo can be relet, and a pair's sink may run short at a price, so that neither takes a
    feasible plan away from the network.
    """
    require_within(cargoes=(cargoes, 0, 5000), pairs=(pairs, 0, 100))
    document = generate_network(
        ports=ports,
        vessels=vessels,
        products=products,
        days=days,
        port_hours=False,
        berths=True,
        shortages=False,
        direct=False,
        seed=seed,
    )
    for storage in document["storages"]:
        if storage["rate_per_day"] < 0:
            storage["forecast"] = _weekly(stream(seed, f"forecast {storage['id']}"), storage, days)
        else:
            storage["overflow_cost_per_unit"] = 25
    document["cargoes"] = [_cargo(stream(seed, f"cargo {c}"), c, document, days) for c in range(cargoes)]
    document["inventory_pairs"] = [_pair(stream(seed, f"pair {p}"), p, document, days) for p in range(pairs)]
    size = f"{ports} ports, {vessels} vessels, {cargoes} cargoes, {pairs} pairs, {days} days"
    return document | {"name": f"Generated tanker desk: {size}, seed {seed}"}


def _weekly(random: Random, storage: Json, days: int) -> list[Json]:
    return [
        {"from": moment(24 * day), "rate_per_day": round(storage["rate_per_day"] * random.uniform(0.7, 1.2))}
        for day in range(7, days, 7)
    ]


def _trade(random: Random, document: Json) -> tuple[str, str, float, float]:
    """Two ports, a quantity that some vessel can carry, and a freight per unit."""
    leg, vessel = random.choice(document["legs"]), random.choice(document["vessels"])
    origin, destination = random.sample([leg["from"], leg["to"]], 2)
    holds = [hold["capacity"] for hold in vessel["compartments"]]
    quantity = round(sum(random.sample(holds, random.randint(1, len(holds)))) * random.uniform(0.8, 1), -2)
    voyage_cost = 2 * leg["distance_nm"] / vessel["speed_knots"] / 24 * vessel["cost_per_sailing_day"] + 8000
    return origin, destination, quantity, round(voyage_cost / quantity * random.uniform(*_MARKET), 2)


def _cargo(random: Random, index: int, document: Json, days: int) -> Json:
    origin, destination, quantity, freight = _trade(random, document)
    opens = 24 * random.randint(1, max(1, days - 5))
    cargo = {
        "id": f"C{index + 1}",
        "kind": "spot",
        "load_port": origin,
        "discharge_port": destination,
        "quantity": quantity,
        "freight_per_unit": freight,
        "load_window": {"from": moment(opens), "to": moment(opens + 24 * random.randint(1, 3))},
        "load_per_day": _HANDLING_PER_DAY,
        "discharge_per_day": _HANDLING_PER_DAY,
    }
    if random.random() < _CONTRACT_SHARE:
        cargo |= {"kind": "contract", "relet_cost": round(0.3 * freight * quantity, -2)}
    return cargo


def _pair(random: Random, index: int, document: Json, days: int) -> Json:
    """Its two storages are added to the document."""
    origin, destination, parcel, freight = _trade(random, document)
    name, rate = f"P{index + 1}", round(parcel / random.uniform(10, 16))
    both = {"product": f"grade-{index + 1}", "min": 0, "max": 3 * parcel, "initial": 1.5 * parcel}
    both |= {"handling_per_day": _HANDLING_PER_DAY, "setup_hours": 2}
    document["storages"] += [
        {"id": f"{name}-source", "port": origin, "rate_per_day": rate, "overflow_cost_per_unit": 30} | both,
        {"id": f"{name}-sink", "port": destination, "rate_per_day": -rate, "shortage_cost_per_unit": 60}
        | both,
    ]
    return {
        "id": name,
        "source": f"{name}-source",
        "sink": f"{name}-sink",
        "max_visits": 2 + round(rate * days / parcel),
        "min_quantity": parcel / 2,
        "max_quantity": parcel,
        "freight_per_unit": freight,
    }
