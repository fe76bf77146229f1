"""A dry-bulk chartering desk with all of voyage economics, from port codes alone. Every figure is made up."""

from itertools import combinations
from random import Random
from typing import NamedTuple

from laycan.solver import geography
from laycan.solver.generating.documents import Json, moment, require_within, stream
from laycan.solver.model.scenario import Port

_PORTS = (
    *("NLRTM", "BEANR", "DEHAM", "PLGDN", "ESALG", "ITGOA", "EGALY", "MACAS", "SNDKR", "ZADUR", "AEJEA"),
    *("SGSIN", "IDJKT", "KRPUS", "JPYOK", "AUFRE", "BRSSZ", "BRPNG", "ARBUE", "USHOU", "USMSY", "USBAL"),
    *("CAHAL", "PECLL"),
)
_FUELS = [
    {"id": "VLSFO", "price_per_tonne": 510, "co2_per_tonne": 3.151, "fueleu_cost_per_tonne": 54},
    {"id": "MGO", "price_per_tonne": 740, "co2_per_tonne": 3.206, "fueleu_cost_per_tonne": 39},
]
_CANALS = [
    {"id": "suez", "cost": 210_000, "ballast_cost": 175_000, "hours": 24},
    {"id": "panama", "cost": 180_000, "ballast_cost": 145_000, "hours": 40},
]
_CONTRACT_SHARE = 0.3
# Freight against the cost of the laden passage and of half as much again in ballast.
_MARKET = (0.85, 1.35)


class _Class(NamedTuple):
    """`fuel` is the tonnes a day that it burns laden at 12 knots."""

    name: str
    capacity: int
    hire: int
    fuel: float
    draft_m: float
    tonnes_per_cm: int


_CLASSES = (
    _Class("Handy", 36_000, 10_500, 18.5, 10.4, 50),
    _Class("Supra", 56_000, 13_000, 23.0, 12.8, 57),
    _Class("Panamax", 76_000, 14_500, 27.0, 14.2, 68),
)


def generate_desk(*, vessels: int = 6, cargoes: int = 30, days: int = 150, seed: int = 1) -> Json:
    """A scenario document. Every contract cargo can be relet, so there is always a feasible plan."""
    require_within(vessels=(vessels, 1, 500), cargoes=(cargoes, 0, 20_000), days=(days, 60, 3650))
    positions = [geography.locate(Port(id=code)) or (0.0, 0.0) for code in _PORTS]
    ways = geography.sea_ways(list(combinations(positions, 2)), (), ())
    miles = {
        frozenset(ends): way.distance_nm
        for ends, (way, *_) in zip(combinations(_PORTS, 2), ways, strict=True)
    }
    classes = _CLASSES[:vessels]
    return {
        "name": f"Generated dry-bulk desk: {vessels} vessels, {cargoes} cargoes, seed {seed}",
        "currency": "USD",
        "start": moment(0),
        "end": moment(24 * days),
        "sea_margin_percent": 5,
        "ets_price_per_tonne": 80,
        "fuels": [dict(fuel) for fuel in _FUELS],
        "canals": [dict(canal) for canal in _CANALS],
        "ports": [_port(stream(seed, code), code) for code in _PORTS],
        "vessels": [
            _vessel(stream(seed, f"vessel {v}"), v, classes[v % len(classes)]) for v in range(vessels)
        ],
        "cargoes": [_cargo(stream(seed, f"cargo {c}"), c, classes, miles, days) for c in range(cargoes)],
    }


def speeds(fuel_at_12_knots: float) -> list[Json]:
    """By the cube of the speed, on top of what the auxiliaries burn."""
    laden = {knots: 2 + (fuel_at_12_knots - 2) * (knots / 12) ** 3 for knots in range(10, 15)}
    return [
        {"knots": knots, "laden_fuel_per_day": round(fuel, 1), "ballast_fuel_per_day": round(0.84 * fuel, 1)}
        for knots, fuel in laden.items()
    ]


def _port(random: Random, code: str) -> Json:
    port = {"id": code, "call_cost": 1000 * random.randint(30, 85), "call_hours": 6}
    port |= {
        "waiting_hours": random.choice([0, 0, 12, 24, 72]),
        "end_value": 10_000 * random.randint(-12, 15),
    }
    return port | ({"max_draft_m": random.choice([12.2, 13.5])} if random.random() < 0.15 else {})


def _vessel(random: Random, index: int, kind: _Class) -> Json:
    return {
        "id": f"{kind.name}{index + 1}",
        "capacity": kind.capacity,
        "open_port": random.choice(_PORTS),
        "open_at": moment(random.randint(0, 24 * 15)),
        "hire_per_day": kind.hire,
        "speeds": speeds(kind.fuel * random.choice([0.92, 1.0, 1.08])),
        "sea_fuel": "VLSFO",
        "eca_fuel": "MGO",
        "fuel_per_port_day": 3.5,
        "fuel_per_discharge_day": 5,
        "fuel_per_idle_day": 2.5,
        "draft_m": kind.draft_m,
        "tonnes_per_cm": kind.tonnes_per_cm,
    }


def _cargo(
    random: Random, index: int, classes: tuple[_Class, ...], miles: dict[frozenset[str], float], days: int
) -> Json:
    kind, ends = random.choice(classes), random.sample(_PORTS, 2)
    quantity = round(kind.capacity * random.uniform(0.82, 0.98), -3)
    sea_days = 1.5 * miles[frozenset(ends)] / 12 / 24
    cost = sea_days * (kind.hire + 600 * kind.fuel) + 9 * kind.hire + 115_000
    freight, opens = round(cost * random.uniform(*_MARKET) / quantity, 2), 24 * random.randint(5, days - 45)
    cargo = {
        "id": f"C{index + 1}",
        "kind": "spot",
        "load_port": ends[0],
        "discharge_port": ends[1],
        "quantity": quantity,
        "freight_per_unit": freight,
        "commission_percent": random.choice([1.25, 2.5, 3.75]),
        "sole_cargo": True,
        "load_window": {"from": moment(opens), "to": moment(opens + 24 * random.randint(3, 8))},
        "load_per_day": random.choice([10_000, 15_000, 20_000]),
        "discharge_per_day": random.choice([8_000, 10_000, 15_000]),
    }
    if random.random() < _CONTRACT_SHARE:
        cargo |= {
            "kind": "contract",
            "relet_cost": round(random.uniform(0.02, 0.12) * freight * quantity, -3),
        }
    return cargo
