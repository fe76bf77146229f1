"""Tiny scenarios made to trip a solver, and small enough to solve by trying everything.

Vessels open far off, legs break the triangle inequality, rates do not divide evenly, and stakes run from 1
to 10^9. Deadlines, closures and off-hire fall on the very moments at which some vessel could arrive.
"""

import math
from itertools import combinations
from random import Random
from typing import Literal

from laycan.solver.generating.documents import Json, moment, stream

Kind = Literal["cargoes", "pair", "network"]
_OPEN_HOURS = (("07:12", "16:48"), ("06:00", "18:00"), ("22:20", "05:40"), ("08:06", "08:54"))
_RATES_PER_DAY = (7000, 9000, 11000, 14400, 23000)
_KNOTS = 12


def generate_awkward(seed: int, kind: Kind | None = None, *, economics: bool = False) -> Json:
    """Without a `kind`, eight seeds in ten give cargoes. `economics` adds to the same scenario."""
    kind = kind or ("pair" if seed % 10 == 8 else "network" if seed % 10 == 9 else "cargoes")
    case = _Case(stream(seed, f"awkward {kind}"), most_vessels=3 if kind == "cargoes" else 2)
    if kind == "cargoes":
        case.add_cargoes()
    else:
        case.add_storages(paired=kind == "pair")
    case.add_stoppages()
    scenario = {"name": f"Generated: awkward {kind}, seed {seed}", **case.document()}
    if economics:
        _add_economics(scenario, stream(seed, "awkward economics"))
    return scenario


def _to_the_second(hours: float) -> str:
    """Never before `hours`, so that a deadline set on an arrival can be met."""
    return moment(math.ceil(max(0.0, hours) * 3600 - 1e-4) / 3600)


def _period(opens: float, closes: float) -> Json:
    return {"from": _to_the_second(opens), "to": _to_the_second(closes)}


class _Case:
    def __init__(self, rng: Random, most_vessels: int) -> None:
        self.rng = rng
        self.money = 10.0 ** rng.choice([-3, 0, 0, 0, 0, 2])
        self.horizon = 24.0 * rng.randint(12, 30)
        self.ports = [self._port(f"P{number}") for number in range(rng.randint(3, 5))]
        self.hours = {(port["id"], port["id"]): 0.0 for port in self.ports}
        far = rng.choice([None, self.ports[-1]["id"]])
        self.legs = [self._leg(a["id"], b["id"], far) for a, b in combinations(self.ports, 2)]
        self.vessels = [self._vessel(f"V{number}", far) for number in range(rng.randint(1, most_vessels))]
        self.parts: Json = {}
        # Moments at which something could just happen.
        self.landmarks = [rng.uniform(0, self.horizon / 2)]

    def document(self) -> Json:
        fleet = {"ports": self.ports, "legs": self.legs, "vessels": self.vessels}
        return {"start": moment(0), "end": _to_the_second(self.horizon), **fleet, **self.parts}

    def _port(self, name: str) -> Json:
        rng = self.rng
        port = {"id": name, "call_cost": self.money * rng.choice([0, 2000, 9000])}
        port["call_hours"] = rng.choice([0, 0, 0.1, 2.7])
        if rng.random() < 0.25:
            port["open_hours"] = [dict(zip(("from", "to"), rng.choice(_OPEN_HOURS), strict=True))]
        return port

    def _leg(self, a: str, b: str, far: str | None) -> Json:
        stretch = self.rng.choice([1, 1, 1, 1, 6]) * (4 if far in (a, b) else 1)
        hours = stretch * self.rng.randint(30, 400) / 10
        self.hours[a, b] = self.hours[b, a] = hours
        if self.rng.random() < 0.5:
            return {"from": a, "to": b, "distance_nm": round(hours * _KNOTS, 1)}
        cost = self.money * round(hours * self.rng.choice([40, 400, 400, 3000]))
        return {"from": a, "to": b, "hours": hours, "cost": cost}

    def _vessel(self, name: str, far: str | None) -> Json:
        rng = self.rng
        vessel = {
            "id": name,
            "capacity": rng.choice([6000, 10000, 10000, 20000]),
            "open_port": far if far and rng.random() < 0.6 else rng.choice(self.ports)["id"],
            "speed_knots": _KNOTS,
            "cost_per_sailing_day": self.money * rng.choice([5000, 11000]),
        }
        if rng.random() < 0.1:
            barred = rng.choice([port for port in self.ports if port["id"] != vessel["open_port"]])
            vessel["allowed_ports"] = [port["id"] for port in self.ports if port is not barred]
        return vessel

    def _stake(self) -> float:
        if self.rng.random() < 0.15:
            return float(10 ** self.rng.randint(0, 9))
        return self.money * self.rng.randint(5, 150) * 1000

    def add_cargoes(self) -> None:
        """Each follows on from where some vessel's last would leave it, so chains of them just fit."""
        rng = self.rng
        positions = {vessel["id"]: (vessel["open_port"], 0.0) for vessel in self.vessels}
        cargoes = self.parts["cargoes"] = []
        for number in range(rng.randint(2, 5)):
            vessel = rng.choice(self.vessels)
            origin, destination = rng.sample(self.ports, 2)
            quantity = rng.choice([10000 / 3, 3000, 4000, 5000, 6000, 10000])
            cargo = {"id": f"C{number}", "load_port": origin["id"], "discharge_port": destination["id"]}
            cargo |= {"quantity": quantity, **self._terms()}
            here, now = positions[vessel["id"]]
            for action, port in (("load", origin), ("discharge", destination)):
                now = self._ready_at(here, now, port)
                if action == "load" or rng.random() < 0.6:
                    cargo[f"{action}_window"] = self._window_at(now)
                if rng.random() < 0.6:
                    cargo[f"{action}_per_day"] = rng.choice(_RATES_PER_DAY)
                    now += 24 * quantity / cargo[f"{action}_per_day"]
                here = port["id"]
                self.landmarks.append(now)
                if action == "load" or rng.random() < 0.7:
                    positions[vessel["id"]] = here, now
            if rng.random() < 0.15:
                cargo["allowed_vessels"] = [vessel["id"]]
            cargoes.append(cargo)
        latest = max(self.landmarks)
        self.horizon = rng.choice([latest + 1, latest + 200, latest + 200])

    def _terms(self) -> Json:
        draw = self.rng.random()
        if draw < 0.6:
            return {"kind": "spot", "freight": self._stake()}
        if draw < 0.85:
            return {"kind": "contract", "relet_cost": self._stake()}
        return {"kind": "contract", "freight": self._stake()}

    def _ready_at(self, here: str, now: float, port: Json) -> float:
        if here == port["id"]:
            return now
        left = next(each for each in self.ports if each["id"] == here)
        arrival = _next_open(port, _next_open(left, now) + self.hours[here, port["id"]])
        self.landmarks.append(arrival)
        return arrival + float(port["call_hours"])

    def _window_at(self, ready: float) -> Json:
        closes = max(0.5, ready + self.rng.choice([0, 0, 0, -1 / 60, 0.1, 7, 30, 100]))
        return _period(min(ready + 2, closes - self.rng.choice([0.25, 12, 72, 1000])), closes)

    def add_storages(self, *, paired: bool) -> None:
        rng = self.rng
        size = min(vessel["capacity"] for vessel in self.vessels)
        ports = rng.sample(self.ports, 2 if paired else rng.randint(2, 3))
        storages = [self._storage(port, size, supplies=port is ports[0]) for port in ports]
        self.parts["storages"] = storages
        if paired:
            pair = {"id": "Pair", "source": storages[0]["id"], "sink": storages[1]["id"], "max_visits": 2}
            pair |= {"min_quantity": size * rng.choice([0.1, 1 / 3, 0.5]), "max_quantity": size}
            self.parts["inventory_pairs"] = [pair | {"freight_per_unit": self._stake() / size}]
        elif rng.random() < 0.3:
            rng.choice(ports)["berths"] = 1
        for vessel in self.vessels:
            loads = self._ready_at(vessel["open_port"], 0.0, ports[0])
            self._ready_at(ports[0]["id"], loads, ports[1])

    def _storage(self, port: Json, size: float, *, supplies: bool) -> Json:
        """Over the horizon it makes or uses up to two loads, and may begin right at a limit."""
        rng = self.rng
        low, span = rng.choice([0, 500]), size * rng.choice([1, 1, 4 / 3, 2])
        in_hand = rng.choice([1, 1, 0.9, 2 / 3, 0.5])
        flow = min(
            span * in_hand + size * rng.choice([0, 0.1, 0.2, 0.5, 0.9]), span if supplies else 2 * size
        )
        per_day = rng.choice([0, 1, 1, 1, 1, 1]) * flow * 24 / self.horizon
        storage = {"id": f"S{port['id']}", "port": port["id"], "product": "oil", "min": low}
        storage |= {"max": low + span, "role": "supply" if supplies else "demand"}
        storage["initial"] = low + span * (rng.choice([0, 0, 0.3, 0.5]) if supplies else in_hand)
        storage["rate_per_day"] = per_day if supplies else -per_day
        if rng.random() < 0.6:
            storage |= {"handling_per_day": rng.choice(_RATES_PER_DAY), "setup_hours": rng.choice([0, 1.3])}
        if not supplies and rng.random() < 0.5:
            storage["shortage_cost_per_unit"] = self._stake() / 1000
        return storage

    def add_stoppages(self) -> None:
        for owners, field in ((self.ports, "closures"), (self.vessels, "off_hire")):
            for owner in owners:
                if self.rng.random() < 0.2:
                    edge, hours = self.rng.choice(self.landmarks), self.rng.choice([0.7, 9, 50])
                    # A closure includes its first instant, so one that touches an arrival begins just after.
                    opens = edge + (field == "closures") / 60
                    ends_there = edge > 1 and self.rng.random() < 0.5
                    owner[field] = [
                        _period(edge - hours, edge) if ends_there else _period(opens, opens + hours)
                    ]


def _next_open(port: Json, now: float) -> float:
    for daily in port.get("open_hours", ()):
        opens, closes = (int(daily[end][:2]) + int(daily[end][3:]) / 60 for end in ("from", "to"))
        if (now - opens) % 24 > (closes - opens) % 24:
            return now + (opens - now) % 24
    return now


def _add_economics(scenario: Json, rng: Random) -> None:
    """Each of sole cargoes, hire, end values and speeds comes in about half of the scenarios."""
    sole, hire, ends, speeds = (rng.random() < 0.5 for _ in range(4))
    day = scenario["vessels"][0]["cost_per_sailing_day"]
    for job in (*scenario.get("cargoes", ()), *scenario.get("inventory_pairs", ())):
        if sole and rng.random() < 0.7:
            job["sole_cargo"] = True
    for port in scenario["ports"] if ends else ():
        port["end_value"] = day * rng.choice([-8, 0, 0, 3, 20])
    for vessel in scenario["vessels"] if hire else ():
        vessel["hire_per_day"] = day * rng.choice([0.1, 1, 2])
    if speeds:
        scenario["fuels"] = [{"id": "oil", "price_per_tonne": day / 20}]
        for vessel in scenario["vessels"]:
            del vessel["speed_knots"]
            vessel["sea_fuel"] = "oil"
            vessel["speeds"] = [
                {"knots": knots, "laden_fuel_per_day": knots**3 / 80, "ballast_fuel_per_day": knots**3 / 100}
                for knots in rng.choice([(9, _KNOTS), (_KNOTS, 14.5)])
            ]
