"""What a desk waits for: a trial's answer, a comparison on one worker and on two, and nights on end.

Everything runs on loopback, in processes that this starts. Each part takes about a minute once the kernels
are compiled, and all but the last need both cores to themselves. Linux only.
"""

import argparse
import os
import signal
import tempfile
import time
from contextlib import closing
from datetime import UTC, datetime, timedelta
from pathlib import Path
from statistics import mean, median

from benchmarks.service import MODES, deployment
from laycan import examples
from laycan.app.broker import Broker
from laycan.app.logs import configure_logging
from laycan.app.scheduling import create_schedule
from laycan.app.schemas.samples import SCENARIO
from laycan.app.settings import Settings
from laycan.app.store.database import Database
from laycan.app.store.documents import get_job_document
from laycan.app.store.migrating import migrate
from laycan.app.store.scenarios import get_document
from laycan.app.store.schedules import NewSchedule
from laycan.solver.generating import generate_tramp
from laycan.worker.scheduler import start_due_runs
from tests.support.faults import ENDLESS, FLEET, start_all
from tests.support.services import Service, wait_until
from tests.support.stored import run_here, store_scenario


def seconds_to_answer(service: Service, plan: str, move: dict) -> float:
    began = time.monotonic()
    trial = service.http.post("/v1/jobs", json={"baseline_job_id": plan, "what_if": [move]})
    job = service.wait_for(trial.raise_for_status().json()["id"], status="succeeded")
    service.http.get(f"/v1/jobs/{job['id']}/changes").raise_for_status()
    return time.monotonic() - began


def trials(quick: bool) -> None:
    desk = examples.load("dry-bulk")
    cargoes, vessels = desk["cargoes"][: 2 if quick else 5], desk["vessels"]
    moves = [{"cargo": cargo["id"], "carry": False} for cargo in cargoes]
    moves += [
        {"cargo": cargo["id"], "vessel": cargo.get("allowed_vessels", [vessels[n % len(vessels)]["id"]])[0]}
        for n, cargo in enumerate(cargoes)
    ]
    with deployment(MODES[0]) as service:
        start_all(service)
        plan = service.wait_for(service.submit(desk, time_limit_seconds=2), status="succeeded")["id"]
        for state in ("an idle worker", "a worker busy with a long job"):
            seconds = [seconds_to_answer(service, plan, move) for move in moves]
            print(f"A trial on dry-bulk, {state}: median {median(seconds):.2f} s, worst {max(seconds):.2f} s")
            if state == "an idle worker":
                service.wait_for(service.submit(FLEET, **ENDLESS), has_result=True)


def cpu_seconds(service: Service) -> list[float]:
    """Of each worker, so far."""
    stats = (Path(f"/proc/{pid}/stat").read_text() for pid in sorted(each.pid for each in service.workers()))
    return [sum(map(int, stat.split()[13:15])) / os.sysconf("SC_CLK_TCK") for stat in stats]


def seconds_to_compare(workers: int, **limit: float) -> tuple[float, list[float], list]:
    """From post to end; each worker's CPU seconds in that time; and the answer."""
    scenario = generate_tramp(cargoes=20, vessels=5, pairs=2)
    with deployment(MODES[1]) as service:
        for _ in range(workers):
            service.start("worker")
        service.serve()
        wait_until(lambda: len(service.workers()) == workers)
        # So that every worker has loaded its kernels.
        service.wait_for(service.submit(scenario, "comparison", iterations=10, samples=4 * workers))
        while len({event["worker_id"] for event in service.events("job_searching")}) < workers:
            service.wait_for(service.submit(scenario, "comparison", iterations=10, samples=20))
        before = cpu_seconds(service)
        job_id = service.submit(scenario, "comparison", samples=20, **limit)
        job = service.wait_for(job_id, status="succeeded")
        took = datetime.fromisoformat(job["finished_at"]) - datetime.fromisoformat(job["created_at"])
        spent = [
            round(after - earlier, 1) for earlier, after in zip(before, cpu_seconds(service), strict=True)
        ]
        return took.total_seconds(), spent, [arm["spread"] for arm in service.result(job_id)["coa"]]


def samples(quick: bool) -> None:
    (one, (cpu,), alone), (two, cpus, shared) = (
        seconds_to_compare(workers, iterations=500 if quick else 2000) for workers in (1, 2)
    )
    print(f"20 samples: {one:.1f} s on one Celery worker, {two:.1f} s on two: {two / one:.2f} of the time")
    print(
        f"CPU seconds: {cpu} on one, and {cpus} on two, the busier of which has {max(cpus) / cpu:.2f} of that"
    )
    print(f"The same spreads: {alone == shared}")


def timed_samples(quick: bool) -> None:
    limit = 15 if quick else 30
    one, two = (seconds_to_compare(workers, time_limit_seconds=limit)[0] for workers in (1, 2))
    print(f"20 samples with a limit of {limit} s: {one:.1f} s on one, {two:.1f} s on two: {two / one:.2f}")


def nights(quick: bool) -> None:
    """One pair, replanned by a schedule with a rolling start, on a clock that this turns."""
    first, count = datetime(2027, 3, 1, tzinfo=UTC), 140 if quick else 700
    with tempfile.TemporaryDirectory() as folder:
        settings = Settings(data_dir=Path(folder), database_url=None, broker_url=None, log_level="warning")
        configure_logging(settings)
        with closing(Database(settings.database_address)) as database:
            migrate(database)
            terms = {"options": {"iterations": 100}, "horizon_days": 45, "history_days": 14}
            new = NewSchedule(scenario_id=store_scenario(database, SCENARIO).id, cron="0 0 * * *", **terms)
            with database.write() as connection:
                create_schedule(connection, new, first - timedelta(hours=1))
            record = [night(database, settings, first + timedelta(days)) for days in range(count)]
    for last in (70, count):
        seconds, size, _ = (mean(figures) for figures in zip(*record[last - 30 : last], strict=True))
        print(f"The 30 nights to night {last}: {1000 * seconds:.0f} CPU ms and {size / 1000:.1f} kB a night")
    print(f"Feasible nights: {sum(feasible for *_, feasible in record)} of {count}")


def night(database: Database, settings: Settings, slot: datetime) -> tuple[float, int, bool]:
    began = time.process_time()
    (job,) = start_due_runs(database, Broker(settings), slot)
    job = run_here(database, job)
    seconds = time.process_time() - began
    with database.read() as connection:
        stored = [get_job_document(connection, job.id, role) or "" for role in ("baseline", "result")]
        stored.append(get_document(connection, job.scenario_id, job.scenario_version))
    return seconds, sum(map(len, stored)), bool(job.feasible)


def main() -> None:
    parts = {part.__name__: part for part in (samples, timed_samples, trials, nights)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=parts)
    parser.add_argument("--quick", action="store_true", help="a shorter run")
    arguments = parser.parse_args()
    # So that the servers are stopped on the way out.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    for name in [arguments.only] if arguments.only else parts:
        parts[name](arguments.quick)


if __name__ == "__main__":
    main()
