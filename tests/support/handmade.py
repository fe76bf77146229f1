"""Scenarios and plans small enough to work out on paper. Times are hours since the start."""

from laycan.solver.model.parsing import parse_document
from laycan.solver.model.plan import Plan
from laycan.solver.model.validation import parse_scenario
from laycan.solver.questions.plan import check
from tests.support.scenarios import START, at, period


def coast(**parts):
    """Ports A, B and C, a day's sail apart. A day at sea costs 1,000 and a call 100."""
    return {
        "start": at(0),
        "end": at(240),
        "ports": [{"id": name, "call_cost": 100} for name in "ABC"],
        "legs": [{"from": a, "to": b, "distance_nm": 240} for a, b in ("AB", "BC", "AC")],
        "vessels": [vessel("V1"), vessel("V2")],
    } | parts


def vessel(name, **fields):
    size = {} if "compartments" in fields else {"capacity": 1000}
    return {"id": name, "open_port": "A", "speed_knots": 10, "cost_per_sailing_day": 1000} | size | fields


def cargo(name="C1", **fields):
    """600 from A to B, taking 6 hours at each end."""
    ends = {"load_port": "A", "discharge_port": "B", "load_window": period(10, 20)}
    rates = {"load_per_day": 2400, "discharge_per_day": 2400}
    return {"id": name, "kind": "spot", "quantity": 600, "freight": 5000} | ends | rates | fields


def storage(name, port, rate_per_day, **fields):
    levels = {"min": 0, "max": 1000, "initial": 500, "handling_per_day": 2400}
    return {"id": name, "port": port, "product": "oil", "rate_per_day": rate_per_day} | levels | fields


def with_pair(**fields):
    """72 a day flows from A to B, so at least 220 must move."""
    pair = {"id": "P", "source": "S", "sink": "D", "max_visits": 2, "min_quantity": 100, "max_quantity": 600}
    return coast(storages=[storage("S", "A", 72), storage("D", "B", -72)], inventory_pairs=[pair | fields])


def operation(action, start, end, quantity, **names):
    return {"action": action, "start": at(start), "end": at(end), "quantity": quantity} | names


def call(port, arrival, departure, *operations):
    return {"port": port, "arrival": at(arrival), "departure": at(departure), "operations": list(operations)}


def trip(start=10, quantity=600, to="B", loads=None, discharges=None):
    """Load at A from `start` at 100 an hour, sail for a day, and discharge."""
    loaded, loads = start + quantity / 100, loads or {"cargo": "C1"}
    arrives = loaded + 24
    done = arrives + quantity / 100
    return [
        call("A", start, loaded, operation("load", start, loaded, quantity, **loads)),
        call(to, arrives, done, operation("discharge", arrives, done, quantity, **(discharges or loads))),
    ]


def parcel_trip(start, quantity, parcel="P#1"):
    return trip(start, quantity, "B", {"storage": "S", "parcel": parcel}, {"storage": "D", "parcel": parcel})


def checked(scenario, as_of=None, **routes):
    plan = {"routes": [{"vessel": name, "calls": calls} for name, calls in routes.items()]}
    plan |= {} if as_of is None else {"as_of": at(as_of)}
    return check(parse_scenario(scenario), parse_document(Plan, plan))


def faults(plan):
    return [(violation.rule, violation.kind, round(violation.amount, 3)) for violation in plan.violations]


def hours(moment):
    return round((moment - START).total_seconds() / 3600, 4)
