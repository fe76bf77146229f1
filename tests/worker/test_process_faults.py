"""Real processes are killed, frozen and stopped. Every accepted job must end once, with one result."""

import os
import signal
import time
from datetime import UTC, datetime

from tests.support.faults import (
    ENDLESS,
    FLEET,
    assert_each_succeeded_once,
    assert_resumed,
    enqueue,
    has_exited,
    job_in_mid_search,
    pid_running,
    start_all,
)
from tests.support.services import wait_until
from tests.support.stored import ONE_CARGO, endings, reread

# So long that a job can only come back some other way than by its lease running out.
NEVER = 3600


def test_a_worker_that_dies_alone_is_replaced_and_its_job_resumed(service):
    start_all(service, lease_seconds=NEVER)
    job = job_in_mid_search(service)
    os.kill(pid_running(service, job["id"]), signal.SIGKILL)
    assert_resumed(service, job)


def test_a_job_resumes_after_everything_is_killed_and_restarted(service):
    start_all(service, lease_seconds=2)
    job = job_in_mid_search(service)
    waiting = service.submit(ONE_CARGO, iterations=10)
    for process in service.processes:
        service.signal_group(process, signal.SIGKILL)
        process.wait()
    start_all(service)
    assert_each_succeeded_once(service, job["id"], waiting)
    assert service.job(job["id"])["best_profit"] >= job["best_profit"]
    assert service.events("job_recovered", job_id=job["id"], cause="stopped answering")


def test_a_worker_frozen_past_its_lease_cannot_overwrite_when_it_wakes(service):
    service.serve(concurrency=0)
    sleeper = service.start("worker", lease_seconds=2)
    job = job_in_mid_search(service)
    # Frozen outside a write: inside one it would hold SQLite's only lock, until it is replaced.
    with service.database.write():
        service.signal_group(sleeper, signal.SIGSTOP)
    service.start("worker")
    assert_resumed(service, job)
    finished = service.job(job["id"]), service.result(job["id"])

    service.signal_group(sleeper, signal.SIGCONT)
    wait_until(lambda: service.events("job_lease_lost", job_id=job["id"]))
    assert (service.job(job["id"]), service.result(job["id"])) == finished
    assert endings(service.database) == 1


def test_a_built_in_worker_that_stays_frozen_is_replaced(built_in):
    start_all(built_in, lease_seconds=1)
    job = job_in_mid_search(built_in)
    frozen = pid_running(built_in, job["id"])
    os.kill(frozen, signal.SIGSTOP)
    assert_resumed(built_in, job)
    assert has_exited(frozen)


def test_sigterm_hands_the_job_back_without_counting_against_it(service):
    command = start_all(service, lease_seconds=NEVER)
    job = job_in_mid_search(service)
    pid = pid_running(service, job["id"])
    command.terminate()
    assert command.wait(60) == 0
    stored = reread(service.database, job["id"])
    assert (stored.status, stored.lost_attempts, stored.has_result) == ("queued", 0, True)
    assert has_exited(pid)
    assert service.workers() == []

    service.start("worker") if "worker" in command.args else service.serve()
    assert_resumed(service, job)


def test_a_worker_whose_parent_is_killed_hands_back_and_leaves(built_in):
    command = start_all(built_in, lease_seconds=NEVER)
    job = job_in_mid_search(built_in)
    pid = pid_running(built_in, job["id"])
    command.kill()
    wait_until(lambda: has_exited(pid))
    assert reread(built_in.database, job["id"]).status == "queued"


def test_a_job_that_crashes_every_worker_fails_with_the_cause_and_the_queue_moves_on(service):
    start_all(service, max_attempts=2)
    poison, innocent = enqueue(service, FLEET, **ENDLESS), enqueue(service, ONE_CARGO, iterations=10)
    for attempt in (1, 2):
        service.wait_for(poison, status="running", attempts=attempt)
        os.kill(pid_running(service, poison), signal.SIGUSR1)
    job = service.wait_for(poison)
    assert (job["status"], job["attempts"], job["error"]["code"]) == ("failed", 2, "worker_lost")
    assert "SIGUSR1" in job["error"]["message"]
    assert service.wait_for(innocent)["status"] == "succeeded"
    assert endings(service.database) == 2


def test_a_job_is_cancelled_while_its_kernels_are_still_compiling(built_in, tmp_path):
    command = start_all(built_in, cache_dir=tmp_path / "empty")
    job_id = enqueue(built_in, FLEET, **ENDLESS)
    wait_until(lambda: built_in.events("job_compiling", job_id=job_id))
    built_in.http.post(f"/v1/jobs/{job_id}/cancel").raise_for_status()
    job = built_in.wait_for(job_id)
    assert (job["status"], job["has_result"]) == ("cancelled", False)
    command.terminate()
    assert command.wait(60) == 0
    assert not built_in.events("worker_died")


def test_a_machine_that_sleeps_through_a_lease_loses_no_worker(built_in):
    command = built_in.serve(lease_seconds=2, max_attempts=1)
    job_id = job_in_mid_search(built_in)["id"]
    worker = pid_running(built_in, job_id)
    # In a write, so that no process is frozen holding the file's lock.
    with built_in.database.write():
        built_in.signal_group(command, signal.SIGSTOP)
    time.sleep(2.5)
    # The sweeper wakes first, and finds that the lease has run out.
    command.send_signal(signal.SIGCONT)
    time.sleep(0.8)
    os.kill(worker, signal.SIGCONT)
    wait_until(
        lambda: (
            (job := reread(built_in.database, job_id)).finished_at or job.lease_ends_at > datetime.now(UTC)
        )
    )
    job = reread(built_in.database, job_id)
    assert (job.status, job.attempts, job.lost_attempts) == ("running", 1, 0)
