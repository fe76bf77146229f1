"""The examples in the OpenAPI document. They fit one another, and their figures are made up."""

from typing import Any

# Where a request names a stored scenario, job or schedule: put a real id in its place.
SCENARIO_ID = "18f2c9a1b04e7d00a3c65a7593133e2f"
JOB_ID = "18f2c9a7c1d05e00acff1ca7ce7fb39d"
SCHEDULE_ID = "18f2c9b30a9f4200389c0817817317ef"

_STORAGE = {"product": "gasoil", "min": 1000, "max": 20000, "initial": 10000, "handling_per_day": 20000}
_VESSEL = {"capacity": 15000, "speed_knots": 13, "cost_per_sailing_day": 14000}
_CARGO = {"kind": "spot", "load_port": "NOMON", "discharge_port": "NLRTM", "quantity": 9000}

SCENARIO: dict[str, Any] = {
    "name": "North Sea, March",
    "currency": "USD",
    "start": "2027-03-01",
    "end": "2027-03-31",
    "ports": [
        {"id": "NLRTM", "name": "Rotterdam", "call_cost": 12000, "call_hours": 6},
        {"id": "NOMON", "name": "Mongstad", "call_cost": 9000, "call_hours": 4},
    ],
    "legs": [{"from": "NLRTM", "to": "NOMON", "distance_nm": 560}],
    "vessels": [{"id": "Fulmar", "open_port": "NLRTM"} | _VESSEL],
    "cargoes": [
        {"id": "C1", "freight": 160000, "load_window": {"from": "2027-03-04", "to": "2027-03-08"}} | _CARGO
    ],
    "storages": [
        {"id": "refinery", "port": "NOMON", "rate_per_day": 500} | _STORAGE,
        {"id": "terminal", "port": "NLRTM", "rate_per_day": -500} | _STORAGE,
    ],
    "inventory_pairs": [
        {
            "id": "gasoil",
            "source": "refinery",
            "sink": "terminal",
            "max_visits": 2,
            "min_quantity": 3000,
            "max_quantity": 12000,
            "freight_per_unit": 18,
        }
    ],
}

# One of each part, that can be put into SCENARIO and taken out again.
SPARE_PARTS: dict[str, dict[str, Any]] = {
    "ports": {"id": "DEHAM", "name": "Hamburg", "timezone": "Europe/Berlin", "call_cost": 15000},
    "vessels": {"id": "Gannet", "open_port": "NOMON", "open_at": "2027-03-10"} | _VESSEL,
    "cargoes": {"id": "C2", "freight": 150000, "load_window": {"from": "2027-03-20", "to": "2027-03-24"}}
    | _CARGO,
    "storages": {"id": "depot", "port": "NLRTM", "rate_per_day": -200} | _STORAGE,
    "inventory_pairs": SCENARIO["inventory_pairs"][0] | {"max_visits": 3},
    "fuels": {"id": "VLSFO", "price_per_tonne": 560, "co2_per_tonne": 3.151},
}

EDIT = {"upsert": {"cargoes": [SPARE_PARTS["cargoes"]]}, "remove": {"cargoes": ["C1"]}}

ACTUALS = {
    "delays": [{"vessel": "Fulmar", "at": "2027-03-02T06:00:00Z", "hours": 10}],
    "readings": [{"storage": "terminal", "at": "2027-03-03T00:00:00Z", "level": 8800}],
}

_OPTIONS = {"time_limit_seconds": 2}
JOBS = {
    "plan": {"kind": "plan", "scenario": SCENARIO, "options": _OPTIONS},
    "comparison": {"kind": "comparison", "scenario_id": SCENARIO_ID, "options": _OPTIONS},
    "replan": {"baseline_job_id": JOB_ID, "as_of": "2027-03-03T00:00:00Z", "options": {"change_cost": 5000}},
    "assessment": {"kind": "assessment", "baseline_job_id": JOB_ID, "cargo": SPARE_PARTS["cargoes"]},
    "trial": {"baseline_job_id": JOB_ID, "what_if": [{"cargo": "C1", "vessel": "Fulmar"}]},
    "report": {"baseline_job_id": JOB_ID, "as_of": "2027-03-03T00:00:00Z", "actuals": ACTUALS},
}

ROLL = {"start": "2027-03-08", "end": "2027-04-07"}

SCHEDULE = {
    "scenario_id": SCENARIO_ID,
    "cron": "0 2 * * *",
    "timezone": "Europe/Oslo",
    "options": {"time_limit_seconds": 30, "change_cost": 5000},
}


def _call(port: str, arrival: str, start: str, end: str, **operation: object) -> dict[str, Any]:
    work = {**operation, "quantity": 9000, "start": start, "end": end}
    return {"port": port, "arrival": arrival, "departure": end, "operations": [work]}


_CALLS = [
    _call(
        "NOMON",
        *("2027-03-10T00:00:00Z", "2027-03-10T04:00:00Z", "2027-03-10T14:48:00Z"),
        action="load",
        storage="refinery",
        parcel="gasoil#1",
    ),
    _call(
        "NLRTM",
        *("2027-03-13T00:00:00Z", "2027-03-13T06:00:00Z", "2027-03-13T16:48:00Z"),
        action="discharge",
        storage="terminal",
        parcel="gasoil#1",
    ),
]
EVALUATION = {"scenario": SCENARIO, "plan": {"routes": [{"vessel": "Fulmar", "calls": _CALLS}]}}
