"""Steps that the tests of faults share."""

import os
import subprocess

from sqlalchemy import update

from laycan.app.broker import Broker
from laycan.app.settings import Settings
from laycan.app.store.tables import jobs
from laycan.solver.generating import generate_tramp
from tests.support.servers import PASSWORD, wait_until
from tests.support.services import Service
from tests.support.stored import endings, queue_job, reread, store_scenario

# With a pair, so that no proof ends its search.
FLEET = generate_tramp(cargoes=40, vessels=8, pairs=1)
ENDLESS = {"time_limit_seconds": 3000}


def start_all(service: Service, **settings: object) -> subprocess.Popen:
    """Plain `serve`, and plain `worker` where there is a broker. Returns the command that runs jobs."""
    worker = service.start("worker", **settings) if "LAYCAN_BROKER_URL" in service.environment else None
    api = service.serve(**settings)
    return worker or api


def enqueue(service: Service, scenario: dict, **options: object) -> str:
    """Stores and publishes a job as the API does, but with no process started to read the scenario."""
    job = queue_job(service.database, store_scenario(service.database, scenario), options=options)
    Broker(Settings(broker_url=service.environment.get("LAYCAN_BROKER_URL"))).publish(job.id)
    return job.id


def job_in_mid_search(service: Service) -> dict:
    """A job whose first attempt never ends by itself, and whose next one is a single iteration.

    So no test races the search, and a good result can only have come from the stored plan.
    """
    job_id = enqueue(service, FLEET, **ENDLESS)
    service.wait_for(job_id, status="running", has_result=True)
    wait_until(lambda: service.job(job_id)["progress"] > 0.3 / ENDLESS["time_limit_seconds"])
    with service.database.write() as connection:
        connection.execute(update(jobs).where(jobs.c.id == job_id).values(options={"iterations": 1}))
    return service.job(job_id)


def pid_running(service: Service, job_id: str) -> int:
    """The process that holds the job, which is a child of a command that this test started."""
    worker_id = reread(service.database, job_id).worker_id
    (pid,) = wait_until(lambda: [worker.pid for worker in service.workers() if worker.id == worker_id])
    assert os.getpgid(pid) in [process.pid for process in service.processes]
    return pid


def has_exited(pid: int) -> bool:
    """A zombie counts: in a container nobody may be there to reap an orphan."""
    try:
        with open(f"/proc/{pid}/stat") as stat:
            return stat.read().rpartition(") ")[2].startswith("Z")
    except OSError:
        return subprocess.run(["/bin/sh", "-c", f"kill -0 {pid}"], capture_output=True).returncode != 0


def assert_each_succeeded_once(service: Service, *job_ids: str) -> None:
    for job_id in job_ids:
        job = service.wait_for(job_id)
        assert (job["status"], job["error"]) == ("succeeded", None)
        assert service.result(job_id)["profit"] == job["best_profit"]
    assert endings(service.database) == len(job_ids)
    assert PASSWORD not in service.log


def assert_resumed(service: Service, before: dict) -> None:
    assert_each_succeeded_once(service, before["id"])
    after = service.job(before["id"])
    assert after["attempts"] >= 2
    assert after["best_profit"] >= before["best_profit"]
    assert service.events("job_started", job_id=before["id"], attempt=after["attempts"], resumed=True)
