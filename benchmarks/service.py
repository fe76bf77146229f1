"""The service under load and under kills, on SQLite and on a private PostgreSQL and Redis.

Everything runs on loopback, in processes that this starts. A full run takes about four minutes once the
kernels are compiled. Linux only.
"""

import argparse
import itertools
import json
import os
import random
import signal
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from statistics import median

from sqlalchemy import func, insert, select

from benchmarks.service_load import lasting, latencies, p99
from laycan.app.store.columns import new_id
from laycan.app.store.leases import running_jobs
from laycan.app.store.tables import job_documents, jobs
from laycan.solver.formats import read_scenario
from laycan.solver.generating import generate_network, generate_tramp
from laycan.worker.warming import REHEARSALS
from tests.support.faults import ENDLESS, FLEET, start_all
from tests.support.services import Service, private_postgres, private_redis, wait_until
from tests.support.stored import endings, reread, store_scenario

# What was measured, its target, and the figure.
Row = tuple[str, str, str]
MODES = ("SQLite, built-in worker", "PostgreSQL, Redis, Celery")
CONNECTIONS = 16
PAIRS = generate_tramp(cargoes=14, vessels=4, pairs=2)
NETWORK = generate_network(ports=6, vessels=3, days=20)
SEARCHES = [
    *(("pairs", PAIRS, "plan", method) for method in ("auto", "icgr", "exact")),
    ("pairs", PAIRS, "comparison", "auto"),
    *(("network", NETWORK, "plan", method) for method in ("auto", "ga", "multi-heuristic-ga", "exact")),
]


@dataclass(frozen=True)
class Effort:
    seconds: float
    stored_jobs: int
    submissions: int
    jobs_under_kills: int
    searches: int


FULL, QUICK = Effort(5, 100_000, 20, 200, len(SEARCHES)), Effort(0.5, 1000, 3, 10, 1)


@contextmanager
def deployment(mode: str, **settings: object) -> Iterator[Service]:
    with ExitStack() as stack:
        if mode == MODES[1]:
            settings["database_url"] = stack.enter_context(private_postgres(durable=True)).new_database()
            settings["broker_url"] = stack.enter_context(private_redis()).url
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        yield stack.enter_context(Service(folder, **settings))


def cancel(service: Service, job_id: str) -> float:
    """The seconds until the job is seen to have ended."""
    began = time.monotonic()
    service.http.post(f"/v1/jobs/{job_id}/cancel").raise_for_status()
    wait_until(lambda: service.job(job_id)["finished_at"], pause=0.01)
    return time.monotonic() - began


def time_to_search(service: Service, effort: Effort) -> Iterator[Row]:
    seconds = []
    for _ in range(effort.submissions):
        posted = datetime.now(UTC)
        job_id = service.submit(PAIRS, iterations=500)
        service.wait_for(job_id, status="succeeded")
        (first_report,) = service.events("job_searching", job_id=job_id)
        seconds.append((datetime.fromisoformat(first_report["timestamp"]) - posted).total_seconds())
    figure = f"{median(seconds):.2f} s; {max(seconds):.2f} s"
    yield "From the post to the search's first report: median; worst", "under 0.5 s", figure


def polling(service: Service, job_id: str, effort: Effort) -> Iterator[Row]:
    began = time.monotonic()
    seconds = latencies(service.port, f"/v1/jobs/{job_id}", CONNECTIONS, lasting(effort.seconds))
    rate = len(seconds) / (time.monotonic() - began)
    yield (
        f"Status polls a second, {CONNECTIONS} connections, a solve running",
        "at least 1,000",
        f"{rate:,.0f}",
    )
    yield "Their p99", "under 100 ms", f"{1000 * p99(seconds):.0f} ms"


def uploading(service: Service, job_id: str, upload: bytes) -> Iterator[Row]:
    headers = {"Content-Type": "application/json"}
    with ThreadPoolExecutor(1) as pool:
        posting = pool.submit(service.http.post, "/v1/scenarios", content=upload, headers=headers)
        seconds = latencies(service.port, f"/v1/jobs/{job_id}", 1, lambda: not posting.done())
    posting.result().raise_for_status()
    figure = f"{1000 * p99(seconds):.0f} ms; {1000 * max(seconds):.0f} ms"
    yield f"Polls during an upload of {len(upload) / 1e6:.1f} MB: p99; worst", "no stall", figure


def store_finished_jobs(service: Service, like: str, count: int) -> str:
    """Copies of one finished job, a hundred to a scenario. Returns the oldest of those scenarios."""
    row = vars(reread(service.database, like))
    scenario_ids = []
    for _ in range(count // 100):
        scenario_ids.append(store_scenario(service.database).id)
        copies = [row | {"id": new_id(), "scenario_id": scenario_ids[-1]} for _ in range(100)]
        with service.database.write() as connection:
            connection.execute(insert(jobs), copies)
    return scenario_ids[0]


def growing(service: Service, job_id: str, effort: Effort) -> Iterator[Row]:
    (done,) = service.http.get("/v1/jobs?status=succeeded&limit=1").json()["items"]
    paths = {
        "A poll": f"/v1/jobs/{job_id}",
        "A page of 50 jobs": "/v1/jobs",
        "The running jobs": "/v1/jobs?status=running",
        "A page of one scenario's": "/v1/jobs?status=succeeded&scenario_id="
        + store_finished_jobs(service, done["id"], 100),
    }

    def milliseconds() -> list[float]:
        timed = [latencies(service.port, path, 1, lasting(effort.seconds / 5)) for path in paths.values()]
        return [1000 * median(seconds) for seconds in timed]

    few = milliseconds()
    store_finished_jobs(service, done["id"], effort.stored_jobs)
    for name, before, after in zip(paths, few, milliseconds(), strict=True):
        what = f"{name}, median: about 100 jobs stored; {effort.stored_jobs:,} more"
        yield what, "no slower", f"{before:.1f} ms; {after:.1f} ms"


def stopping(service: Service, effort: Effort) -> Iterator[Row]:
    for family, scenario, kind, method in SEARCHES[: effort.searches]:
        job_id = service.submit(scenario, kind, method=method, **ENDLESS)
        service.wait_for(job_id, status="running")
        time.sleep(1)
        to_cancel = cancel(service, job_id)
        assert service.job(job_id)["status"] == "cancelled", f"{method} ended before it could be cancelled"
        job = service.wait_for(service.submit(scenario, kind, method=method, time_limit_seconds=1))
        assert job["status"] == "succeeded", job
        took = datetime.fromisoformat(job["finished_at"]) - datetime.fromisoformat(job["started_at"])
        yield f"`{method}`, {kind}, {family}", f"{to_cancel:.2f} s", f"{took.total_seconds() - 1:+.2f} s"


def under_kills(service: Service, effort: Effort) -> Iterator[Row]:
    """After every random few jobs a busy worker is killed; one time in four, everything is."""
    chance, kills, total = random.Random(1), 0, effort.jobs_under_kills
    service.serve(concurrency=0)
    job_ids = [service.submit(PAIRS, time_limit_seconds=0.1) for _ in range(total)]
    restart_everything(service)
    marks = itertools.accumulate(chance.randint(total // 40 + 1, total // 8 + 2) for _ in itertools.count())
    for mark in itertools.takewhile(lambda mark: mark < total, marks):
        wait_until(lambda mark=mark: endings(service.database) >= mark, 600)
        time.sleep(chance.uniform(0, 0.1))
        if pids := busy_workers(service):
            kills += 1
            if kills % 4:
                os.kill(chance.choice(pids), signal.SIGKILL)
            else:
                restart_everything(service)
    ended = [service.wait_for(job_id) for job_id in job_ids]
    with service.database.read() as connection:
        results = connection.execute(select(func.count()).where(job_documents.c.role == "result")).scalar()
    lost = sum(job["status"] != "succeeded" for job in ended) + len(ended) - results
    retried = sum(job["attempts"] > 1 for job in ended)
    figure = f"{lost}; {endings(service.database) - len(ended)} ({kills} kills, {retried} jobs retried)"
    yield f"{len(ended)} jobs under random kills: lost; doubled", "0; 0", figure


def slowest_post_without_redis(effort: Effort) -> tuple[float, float]:
    """Seconds to a 202 while Redis is silent, and while it is down."""
    with ExitStack() as stack:
        database, redis = stack.enter_context(private_postgres()), stack.enter_context(private_redis())
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        service = Service(folder, database_url=database.new_database(), broker_url=redis.url)
        stack.enter_context(service).serve()

        def post() -> float:
            time.sleep(effort.seconds / 20)
            began = time.monotonic()
            service.submit(PAIRS)
            return time.monotonic() - began

        post()
        with redis.silent():
            silent = max(post() for _ in range(effort.submissions))
        redis.stop()
        return silent, max(post() for _ in range(effort.submissions))


def restart_everything(service: Service) -> None:
    while service.processes:
        service.signal_group(command := service.processes.pop(), signal.SIGKILL)
        command.wait()
    start_all(service)


def busy_workers(service: Service) -> list[int]:
    """The pids of the workers that hold a job, among the children of our own commands."""
    with service.database.read() as connection:
        busy = {job.worker_id for job in running_jobs(connection)}
    groups, pids = [process.pid for process in service.processes], []
    for worker in service.workers():
        with suppress(ProcessLookupError):
            if worker.id in busy and os.getpgid(worker.pid) in groups:
                pids.append(worker.pid)
    return pids


def measure(mode: str, effort: Effort, upload: bytes) -> tuple[list[Row], list[Row]]:
    with deployment(mode, warm_up=True) as service:
        start_all(service)
        wait_until(lambda: service.events("worker_warm"), 600)
        rows = list(time_to_search(service, effort))
        stops = list(stopping(service, effort)) if mode == MODES[0] else []
        solving = service.submit(FLEET, **ENDLESS)
        service.wait_for(solving, has_result=True)
        rows += [*polling(service, solving, effort), *uploading(service, solving, upload)]
        rows += growing(service, solving, effort)
        assert service.job(solving)["status"] == "running"
    with deployment(mode, concurrency=2, lease_seconds=3) as service:
        return [*rows, *under_kills(service, effort)], stops


def only_polls() -> None:
    for mode in MODES:
        with deployment(mode) as service:
            start_all(service)
            solving = service.wait_for(service.submit(FLEET, **ENDLESS), has_result=True)["id"]
            print_table((mode, "Target", "Measured"), list(polling(service, solving, FULL)))


def large_upload(data: Path) -> bytes:
    """Call_300 as JSON; without the data, the largest generated scenario."""
    path = data / "cargo" / "Call_300_Vehicle_90.txt"
    if path.exists():
        return read_scenario(path).model_dump_json().encode()
    return json.dumps(generate_tramp(cargoes=5000, vessels=150, pairs=0, contract_share=0)).encode()


def print_table(head: tuple[str, ...], rows: list[tuple[str, ...]]) -> None:
    print(*(f"| {' | '.join(row)} |" for row in [head, ("---",) * len(head), *rows]), "", sep="\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="a smoke run")
    parser.add_argument("--data", type=Path, default=Path("../shared/data"))
    parser.add_argument("--polls", action="store_true", help="only the polls a second, in half a minute")
    arguments = parser.parse_args()
    # So that the servers are stopped on the way out.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    if arguments.polls:
        only_polls()
        return
    for rehearse in REHEARSALS.values():
        rehearse()
    effort, upload = QUICK if arguments.quick else FULL, large_upload(arguments.data)
    (one, stops), (several, _) = (measure(mode, effort, upload) for mode in MODES)
    print_table(
        ("What", "Target", *MODES), [(*row, other[2]) for row, other in zip(one, several, strict=True)]
    )
    print_table(("Search", "Cancel (target: 2 s)", "Job's time beyond a 1 s limit (target: 1 s)"), stops)
    silent, down = slowest_post_without_redis(effort)
    print(f"Slowest post (target: 2 s) with Redis silent: {silent:.2f} s; with it down: {down:.2f} s.")


if __name__ == "__main__":
    main()
