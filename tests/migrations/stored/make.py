"""Makes the stored databases that every later release must open: `python -m tests.migrations.stored.make`.

Run it once for a release that changes the schema. Files of earlier releases are never made again.
"""

import re
import sqlite3
import subprocess
import tempfile
from contextlib import closing
from pathlib import Path

from laycan.app.access import create_key
from tests.support.servers import private_postgres, program
from tests.support.services import Service
from tests.support.stored import ONE_CARGO

FOLDER = Path(__file__).parent
BRIEF = {"iterations": 20}
PAIR = {
    "storages": [
        {
            "id": "mine",
            "port": "A",
            "product": "ore",
            "min": 0,
            "max": 200,
            "initial": 120,
            "rate_per_day": 4,
        },
        {
            "id": "mill",
            "port": "B",
            "product": "ore",
            "min": 0,
            "max": 200,
            "initial": 80,
            "rate_per_day": -4,
        },
    ],
    "inventory_pairs": [
        {
            "id": "P",
            "source": "mine",
            "sink": "mill",
            "max_visits": 2,
            "min_quantity": 10,
            "max_quantity": 100,
        }
    ],
}
ECONOMICS = {
    "name": "Desk",
    "fuels": [{"id": "VLSFO", "price_per_tonne": 50}],
    "canals": [{"id": "kiel", "cost": 100}],
    "legs": [
        {"from": "A", "to": "B", "distance_nm": 500},
        {"from": "A", "to": "B", "distance_nm": 300, "via": ["kiel"]},
    ],
    "vessels": [
        ONE_CARGO["vessels"][0]
        | {"sea_fuel": "VLSFO", "hire_per_day": 20}
        | {
            "speeds": [
                {"knots": n, "laden_fuel_per_day": n * n / 20, "ballast_fuel_per_day": n * n / 25}
                for n in (10, 14)
            ]
        }
    ],
}


def fill(service: Service) -> None:
    """Through the API: scenarios, a job of each kind, a replan, trials, a roll, schedules and a key."""

    def post(path: str, body: dict | None = None, **headers: str) -> str:
        return service.http.post(path, json=body, headers=headers).raise_for_status().json()["id"]

    def run(kind: str, **terms: object) -> str:
        return service.wait_for(
            post("/v1/jobs", {"kind": kind, "options": BRIEF, **terms}), status="succeeded"
        )["id"]

    command = service.serve()
    scenario_id = post("/v1/scenarios", ONE_CARGO | {"name": "first"})
    service.http.put(f"/v1/scenarios/{scenario_id}", json=ONE_CARGO).raise_for_status()
    plan = run("plan", scenario_id=scenario_id)
    replan = {"scenario_id": scenario_id, "baseline_job_id": plan, "as_of": "2027-03-06T00:00:00Z"}
    run("plan", **replan)
    run("assessment", baseline_job_id=plan, cargo=ONE_CARGO["cargoes"][0] | {"id": "D", "quantity": 20})
    run("comparison", scenario=ONE_CARGO | PAIR)
    schedule = post("/v1/schedules", {"scenario_id": scenario_id, "cron": "0 2 * * *", "options": BRIEF})
    post(f"/v1/schedules/{schedule}/pause")

    desk = post("/v1/scenarios", ONE_CARGO | PAIR | ECONOMICS, **{"Idempotency-Key": "desk"})
    kept = run("plan", baseline_job_id=run("plan", scenario_id=desk), what_if=[{"cargo": "C", "vessel": "V"}])
    post(f"/v1/jobs/{kept}/keep")
    rolled = service.http.post(f"/v1/scenarios/{desk}/roll", json={"start": "2027-03-02"}).json()["job_id"]
    run("plan", baseline_job_id=rolled, what_if=[{"cargo": "C"}])
    run("comparison", scenario_id=desk, options=BRIEF | {"samples": 2, "by_pair": True})
    rolling = {"cron": "0 3 * * *", "options": BRIEF, "horizon_days": 30, "history_days": 7}
    post(f"/v1/schedules/{post('/v1/schedules', {'scenario_id': desk} | rolling)}/pause")
    command.terminate()
    command.wait()

    command = service.serve(concurrency=0)
    post("/v1/jobs", {"kind": "plan", "options": BRIEF, **replan}, **{"Idempotency-Key": "stored"})
    command.terminate()
    command.wait()
    create_key(service.database, "desk", "write")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, Service(Path(folder)) as service:
        fill(service)
        with closing(sqlite3.connect(service.database.engine.url.database)) as file:
            (revision,) = file.execute("SELECT version_num FROM alembic_version").fetchone()
            (FOLDER / f"{revision}.sqlite.sql").write_text("\n".join(file.iterdump()) + "\n")
    with tempfile.TemporaryDirectory() as folder, private_postgres() as postgres:
        url = postgres.new_database()
        with Service(Path(folder), database_url=url) as service:
            fill(service)
        command = [program("pg_dump"), "--inserts", "--no-owner", url]
        dump = subprocess.run(command, check=True, capture_output=True, text=True).stdout
        # Comments and psql's own commands go, so that any client can load it.
        (FOLDER / f"{revision}.postgresql.sql").write_text(re.sub(r"(?m)^(--.*|\\.*|)\n", "", dump))


if __name__ == "__main__":
    main()
