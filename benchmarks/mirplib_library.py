"""MIRPLib's group 2 (Papageorgiou et al., 2014): its files, their translation, and our reading of its rules.

Nothing here shares code with a search or with the checker. Routes are, for each vessel, the (port, period) of
each of its operations.
"""

import re
from collections import Counter
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from itertools import pairwise
from pathlib import Path

Routes = list[list[tuple[int, int]]]
START = datetime(2027, 1, 1, tzinfo=UTC)
# The files' cost matrix leaves this discount out.
BALLAST_SHARE = 0.8


@dataclass(frozen=True)
class Port:
    capacity: float
    initial: float
    rates: list[float]
    berths: int
    fee: float


@dataclass(frozen=True)
class Vessel:
    kind: int
    capacity: float
    aboard: float
    port: int
    first_period: int


@dataclass(frozen=True)
class Instance:
    """Port 0 produces. `days` and `costs` are by [class][from][to]; a cost includes the fee at its end."""

    periods: int
    ports: list[Port]
    vessels: list[Vessel]
    days: list[list[list[float]]]
    costs: list[list[list[float]]]
    loss_price: float
    discount: float
    daily_reward: float

    def sailing_cost(self, vessel: Vessel, origin: int, to: int) -> float:
        """Without the fee."""
        return (self.costs[vessel.kind][origin][to] - self.ports[to].fee) * (BALLAST_SHARE if to == 0 else 1)

    def price_of_loss(self, period: int) -> float:
        return self.loss_price * self.discount**period


def read(path: Path, periods: int) -> Instance:
    text = path.read_text()

    def rows(label: str, within: str = text) -> list[list[float]]:
        lines = re.findall(rf"^ *{label} +:? *([-\d. ]+)$", within, re.MULTILINE)
        return [[float(word) for word in line.split()] for line in lines]

    def matrices(title: str) -> list[list[list[float]]]:
        section = text.split(f"----- {title} -----")[1].split(f"{title}(")[0]
        blocks = [block.strip().splitlines()[2:] for block in section.split("Vessel_Class")[1:]]
        return [[[float(word) for word in line.split()[1:]] for line in block] for block in blocks]

    capacities, stocks, rates, berths = (
        rows(name)[0] for name in ("Capacity", "Inventory", "Rate", "BerthLimit")
    )
    daily = [[abs(rate)] * periods for rate in rates]
    if (seasonal := path.with_suffix(".rates.txt")).exists():
        lines = seasonal.read_text().strip().splitlines()
        daily = [[abs(float(word)) for word in line.split()][:periods] for line in lines]
    fees = [fee for (fee,) in rows("PortFee")]
    fleet = text.split("Vessel Table")[1]
    columns = ("Class", "Capacity", "InitInventory", "InitPortIndex", "FirstTimeAvailable")
    settings = ("spotMarketPricePerUnit", "spotMarketDiscountFactor", "perPeriodRewardForFinishingEarly")
    return Instance(
        periods,
        [Port(*port) for port in zip(capacities, stocks, daily, map(int, berths), fees, strict=True)],
        [
            Vessel(*map(int, vessel))
            for vessel in zip(*(rows(name, fleet)[0] for name in columns), strict=True)
        ],
        matrices("FullTravelTimeMatrixForClass"),
        matrices("FullTravelCostMatrixForClass"),
        *(rows(name)[0][0] for name in settings),
    )


def _day(period: int) -> str:
    return (START + timedelta(days=period)).isoformat()


def scenario_of(instance: Instance) -> dict:
    """A transfer fills its day, so legs are a day shorter. Rules that a scenario lacks are left out."""
    legs = [
        {
            "from": f"P{a}",
            "to": f"P{b}",
            "vessel": f"V{v}",
            "hours": 24 * (instance.days[vessel.kind][a][b] - 1),
            "cost": instance.sailing_cost(vessel, a, b),
        }
        for v, vessel in enumerate(instance.vessels)
        for port in range(1, len(instance.ports))
        for a, b in ((0, port), (port, 0))
    ]
    vessels = [
        {
            "id": f"V{v}",
            "capacity": vessel.capacity,
            "full_cargoes": True,
            "open_port": f"P{vessel.port}",
            "open_at": _day(vessel.first_period),
            "hire_per_day": instance.daily_reward,
            "onboard": [{"product": "gas", "compartment": "hold", "quantity": vessel.aboard}]
            * bool(vessel.aboard),
        }
        for v, vessel in enumerate(instance.vessels)
    ]
    return {
        "start": _day(0),
        "end": _day(instance.periods),
        "slot_hours": 24,
        "max_discharge_ports_per_voyage": 1,
        "ports": [
            {"id": f"P{p}", "call_cost": port.fee, "berths": port.berths}
            for p, port in enumerate(instance.ports)
        ],
        "legs": legs,
        "vessels": vessels,
        "storages": [_storage(instance, p) for p in range(len(instance.ports))],
    }


def _storage(instance: Instance, p: int) -> dict:
    port = instance.ports[p]
    sign, loss = (1, "overflow_cost_per_unit") if p == 0 else (-1, "shortage_cost_per_unit")
    days = [
        {"rate_per_day": sign * rate, loss: instance.price_of_loss(t)} for t, rate in enumerate(port.rates)
    ]
    return {
        **{"id": f"S{p}", "port": f"P{p}", "product": "gas", "min": 0, "max": port.capacity},
        **{"initial": port.initial, "transfer_hours": 24, **days[0]},
        "forecast": [{"from": _day(t), **day} for t, day in enumerate(days) if t],
    }


def routes_of(plan) -> Routes:
    return [
        [
            (int(call.port[1:]), round((op.start - START) / timedelta(days=1)))
            for call in route.calls
            for op in call.operations
        ]
        for route in plan.routes
    ]


class BrokenRuleError(ValueError):
    pass


def _require(holds: bool, rule: str) -> None:
    if not holds:
        raise BrokenRuleError(rule)


def price(instance: Instance, routes: Routes) -> float:
    """The library's cost. Raises `BrokenRuleError` where the library would not allow the routes."""
    cost, moved, working, convoys = 0.0, Counter(), Counter(), Counter()
    for v, (vessel, route) in enumerate(zip(instance.vessels, routes, strict=True)):
        _require(bool(route) and route[0][0] == vessel.port, f"V{v} must work at its first port")
        _require(route[0][1] >= vessel.first_period, f"V{v} works before it is available")
        _require(route[-1][1] < instance.periods, f"V{v} works after the last period")
        cost += instance.ports[vessel.port].fee - instance.daily_reward * (
            instance.periods - 1 - route[-1][1]
        )
        for (origin, left), (to, works) in pairwise(route):
            _require((origin == 0) != (to == 0), f"V{v} must sail from port 0 to a consumer, or back")
            _require(works >= left + instance.days[vessel.kind][origin][to], f"V{v} is too early in {works}")
            cost += instance.sailing_cost(vessel, origin, to) + instance.ports[to].fee
            convoys[vessel.kind, origin, to, left] += 1
        for call in route:
            moved[call] += vessel.capacity
            working[call] += 1
    _require(all(count == 1 for count in convoys.values()), "two of a class take one leg in one period")
    for p, port in enumerate(instance.ports):
        level = port.initial
        for t, rate in enumerate(port.rates):
            _require(working[p, t] <= port.berths, f"too many vessels work at port {p} in period {t}")
            level += rate - moved[p, t] if p == 0 else moved[p, t] - rate
            _require(
                level > -1e-9 if p == 0 else level < port.capacity + 1e-9,
                f"port {p} cannot take period {t}'s work",
            )
            kept = min(max(level, 0), port.capacity)
            cost, level = cost + abs(level - kept) * instance.price_of_loss(t), kept
    return cost
