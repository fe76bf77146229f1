"""Short ways to put scenarios and jobs in a database, and to look at them."""

import json
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path
from threading import Barrier

import psycopg

from laycan.app.store.database import Database
from laycan.app.store.jobs import JobRecord, NewJob, create_job, get_job
from laycan.app.store.leases import StoredResult, claim_job, finish_attempt, renew_lease
from laycan.app.store.scenarios import ScenarioContent, ScenarioRecord, create_scenario
from laycan.app.store.totals import read_totals

ONE_CARGO = {
    "name": "Skagerrak Ø",
    "start": "2027-03-01",
    "end": "2027-03-31",
    "ports": [{"id": "A"}, {"id": "B"}],
    "legs": [{"from": "A", "to": "B", "hours": 48, "cost": 1000}],
    "vessels": [{"id": "V", "capacity": 100, "open_port": "A"}],
    "cargoes": [
        {
            "id": "C",
            "kind": "spot",
            "load_port": "A",
            "discharge_port": "B",
            "quantity": 80,
            "load_window": {"from": "2027-03-05", "to": "2027-03-08"},
            "freight": 5000,
        }
    ],
}


def content_of(document: dict) -> ScenarioContent:
    return ScenarioContent(
        json.dumps(document, ensure_ascii=False), document.get("name"), {"vessels": len(document["vessels"])}
    )


def store_scenario(database: Database, document: dict = ONE_CARGO, *, inline: bool = False) -> ScenarioRecord:
    with database.write() as connection:
        return create_scenario(connection, content_of(document), inline=inline)


def queue_job(database: Database, scenario: ScenarioRecord | None = None, kind="plan", **fields) -> JobRecord:
    scenario = scenario or store_scenario(database)
    with database.write() as connection:
        return create_job(connection, NewJob(kind, scenario.id, scenario.version, **fields))


def claim(database: Database, job: JobRecord, lease_seconds: float = 60) -> JobRecord | None:
    with database.write() as connection:
        return claim_job(connection, job.id, "worker", lease_seconds)


def complete(database: Database, job: JobRecord, *, feasible: bool = True) -> JobRecord:
    """End a queued job with an empty plan, with no search."""
    claimed = claim(database, job)
    plan = StoredResult(json.dumps({"routes": [], "feasible": feasible}), 0, feasible)
    with database.write() as connection:
        finish_attempt(connection, renew_lease(connection, claimed, 60, 1, plan), None)
    return reread(database, job.id)


def reread(database: Database, job_id: str) -> JobRecord | None:
    with database.read() as connection:
        return get_job(connection, job_id)


def endings(database: Database) -> int:
    """How many times any job has ended. A job that ended twice would count twice."""
    with database.read() as connection:
        return sum(total.jobs for total in read_totals(connection) if total.outcome != "retried")


def restore(revision: str, settings) -> None:
    """Fills an empty database as the release of that revision left it."""
    folder = Path(__file__).parents[1] / "migrations" / "stored"
    if settings.database_url is None:
        with closing(sqlite3.connect(settings.database_address.database)) as file:
            file.executescript((folder / f"{revision}.sqlite.sql").read_text(encoding="utf-8"))
    else:
        with psycopg.connect(settings.database_url.get_secret_value()) as connection:
            connection.execute((folder / f"{revision}.postgresql.sql").read_text(encoding="utf-8"))


def at_once(action, times: int = 6) -> list:
    """What `action` returns on each of several threads that start together."""
    barrier = Barrier(times)

    def act(_):
        barrier.wait()
        return action()

    with ThreadPoolExecutor(times) as pool:
        return list(pool.map(act, range(times)))


def run_here(database: Database, job: JobRecord, **settings) -> JobRecord:
    """The worker's job function, in this process."""
    from laycan.app.settings import Settings
    from laycan.worker.runner import Runner

    Runner(database, Settings(**settings), "worker").run_job(job.id)
    return reread(database, job.id)
