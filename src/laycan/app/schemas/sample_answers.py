"""The example responses in the OpenAPI document: what the service answers to the requests in `samples`."""

from typing import Any

from laycan.app.schemas import samples
from laycan.solver.model.plan import Plan
from laycan.solver.model.validation import parse_scenario
from laycan.solver.questions.plan import check
from laycan.solver.replanning.changes import diff_plans

_THEN = "2027-02-26T09:30:00Z"
_COUNTS = {"ports": 2, "legs": 1, "vessels": 1, "cargoes": 1, "storages": 2, "inventory_pairs": 1}
_SUMMARY = {
    "id": samples.SCENARIO_ID,
    "version": 1,
    "name": samples.SCENARIO["name"],
    "counts": _COUNTS,
    "created_at": _THEN,
    "updated_at": _THEN,
}
_JOB = {
    "id": samples.JOB_ID,
    "kind": "plan",
    "status": "queued",
    "progress": 0,
    "has_result": False,
    "scenario_id": samples.SCENARIO_ID,
    "scenario_version": 1,
    "scenario_name": samples.SCENARIO["name"],
    "options": {"method": "auto", "time_limit_seconds": 2, "seed": 1, "threads": 1},
    "attempts": 0,
    "cancel_requested": False,
    "created_at": _THEN,
    **dict.fromkeys(["best_profit", "feasible", "error", "schedule_id", "baseline_job_id", "as_of"]),
    **dict.fromkeys(["optimal", "bound", "gap_percent", "cargo", "what_if", "started_at", "finished_at"]),
    "trial": False,
}
_SCHEDULE = {
    "id": samples.SCHEDULE_ID,
    **samples.SCHEDULE,
    "kind": "plan",
    "scenario_name": samples.SCENARIO["name"],
    "paused": False,
    "next_run_at": "2027-02-27T01:00:00Z",
    "created_at": _THEN,
    **dict.fromkeys(["name", "horizon_days", "history_days", "last_job_id"]),
}
_MAP = {
    "ports": [
        {"id": "NLRTM", "name": "Rotterdam", "lat": 51.9, "lon": 4.4},
        {"id": "NOMON", "name": "Mongstad", "lat": 60.8, "lon": 5.0},
    ],
    "paths": [
        {
            "from": "NLRTM",
            "to": "NOMON",
            "via": [],
            "points": [[4.4, 51.9], [3.6, 52.4], [4.2, 60.5], [5.0, 60.8]],
        }
    ],
}
_SURVEY = {
    "sheets": [
        {
            "name": "Tonnage",
            "table": "vessels",
            "heading_row": 1,
            "columns": [{"heading": "Ship", "field": "id", "samples": ["Fulmar"]}],
        }
    ],
    "tables": [{"name": "vessels", "columns": [{"name": "id", "required": True, "meaning": "Its name."}]}],
}
_WORKERS = {"workers_alive": 1}
_QUEUE = {"jobs_queued": 0, "jobs_running": 1}


def sample_answers() -> dict[str, Any]:
    """By the name of their schema."""
    scenario = parse_scenario(samples.SCENARIO)
    plan = check(scenario, Plan.model_validate(samples.EVALUATION["plan"]))
    parts = samples.SPARE_PARTS
    singles = {
        "Actuals": samples.ACTUALS,
        "Cargo": parts["cargoes"],
        "Example": {"name": "north-sea", "title": scenario.name, "vessels": 1, "cargoes": 1}
        | {"storages": 2, "inventory_pairs": 1},
        "Fuel": parts["fuels"],
        "Health": {"status": "ok"},
        "InventoryPair": parts["inventory_pairs"],
        "Job": _JOB,
        "Plan": plan.model_dump(mode="json"),
        "PlanChanges": diff_plans(check(scenario, Plan(routes=[])), plan).model_dump(mode="json"),
        "Port": parts["ports"],
        "PortMatch": {
            "locode": "NLRTM",
            "name": "Rotterdam",
            "lat": 51.9,
            "lon": 4.4,
            "country": "NL",
            "description": "Rotterdam, Netherlands (NLRTM)",
        },
        "Readiness": {"status": "ok"} | _WORKERS,
        "RolledScenario": _SUMMARY | {"job_id": samples.JOB_ID},
        "RouteMap": _MAP,
        "Scenario": samples.SCENARIO,
        "ScenarioSummary": _SUMMARY,
        "Schedule": _SCHEDULE,
        "Status": {"version": "1.1.0", "keys_required": True, "scope": "write"} | _WORKERS | _QUEUE,
        "Storage": parts["storages"],
        "StoredScenario": _SUMMARY | {"scenario": samples.SCENARIO},
        "TableSurvey": _SURVEY,
        "UploadedScenario": _SUMMARY | {"notes": []},
        "Vessel": parts["vessels"],
    }
    lists = {f"Items_{name}_": {"items": [item]} for name, item in singles.items()}
    pages = {f"Page_{name}_": {"items": [item], "next_cursor": None} for name, item in singles.items()}
    return singles | lists | pages
