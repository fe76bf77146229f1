"""A private Redis and PostgreSQL are stopped, silenced and flushed under a running service."""

import subprocess
import time
from pathlib import Path

import pytest

from laycan.app.access import KEYS_FRESH_SECONDS, create_key
from laycan.app.broker import QUEUE_NAME, Broker
from laycan.app.settings import Settings
from laycan.app.store.migrating import migrate
from tests.support.faults import ENDLESS, FLEET, assert_each_succeeded_once, start_all
from tests.support.servers import PASSWORD, program
from tests.support.services import Service, private_postgres, wait_until
from tests.support.stored import ONE_CARGO


def submit(service):
    return service.submit(ONE_CARGO, iterations=10)


def test_jobs_are_accepted_and_run_whatever_happens_to_redis(celery, redis):
    celery.serve()
    job_ids = [submit(celery)]
    assert redis.client.llen(QUEUE_NAME) == 1
    redis.client.flushall()
    celery.start("worker")
    assert_each_succeeded_once(celery, *job_ids)

    with redis.silent():
        job_ids.append(submit(celery))
        assert celery.http.get("/readyz").status_code == 503
    assert_each_succeeded_once(celery, *job_ids)

    redis.stop()
    job_ids.append(submit(celery))
    assert celery.http.get("/readyz").status_code == 503
    assert celery.job(job_ids[-1])["status"] == "queued"
    redis.start()
    assert_each_succeeded_once(celery, *job_ids)
    assert celery.http.get("/readyz").status_code == 200


def test_no_job_is_run_twice_or_parked_behind_a_long_one(celery, redis):
    start_all(celery, concurrency=2)
    long_job = celery.submit(FLEET, **ENDLESS)
    celery.wait_for(long_job, status="running")
    broker = Broker(Settings(broker_url=redis.url))
    short_jobs = [submit(celery) for _ in range(3)]
    for job_id in [long_job, *short_jobs, "no-such-job"] * 2:
        wait_until(lambda job_id=job_id: broker.publish(job_id))
    wait_until(lambda: broker.waiting_messages() == 0)

    assert_each_succeeded_once(celery, *short_jobs)
    assert [celery.job(job_id)["attempts"] for job_id in [long_job, *short_jobs]] == [1] * 4
    assert celery.job(long_job)["status"] == "running"


def test_a_restart_of_postgresql_means_503_meanwhile_and_loses_no_job(tmp_path, redis):
    with (
        private_postgres() as postgres,
        Service(tmp_path, database_url=postgres.new_database(), broker_url=redis.url) as service,
    ):
        start_all(service)
        running = service.submit(FLEET, time_limit_seconds=1.5)
        service.wait_for(running, has_result=True)
        waiting = submit(service)
        postgres.stop()
        for response in (
            service.http.get(f"/v1/jobs/{running}"),
            service.http.post("/v1/jobs", json={"kind": "plan", "scenario": ONE_CARGO}),
            service.http.get("/readyz"),
        ):
            assert (response.status_code, "Retry-After" in response.headers) == (503, True)
            assert PASSWORD not in response.text
        assert service.http.get("/healthz").status_code == 200
        wait_until(lambda: len(service.events("database_unavailable")) > 12)
        postgres.start()
        assert_each_succeeded_once(service, running, waiting)
        assert not service.events("worker_died")


def test_metrics_report_an_outage_of_the_database_and_still_need_their_key(tmp_path):
    with private_postgres() as postgres, Service(tmp_path, database_url=postgres.new_database()) as service:
        migrate(service.database)
        key = {"Authorization": f"Bearer {create_key(service.database, 'prometheus', 'read')}"}
        service.serve(concurrency=0)
        postgres.stop()
        time.sleep(KEYS_FRESH_SECONDS)
        assert "laycan_database_up 0.0" in service.http.get("/metrics", headers=key).text
        assert service.http.get("/metrics").status_code == 401


def test_a_full_disk_is_named_and_the_service_is_not_ready_until_there_is_room(built_in, tmp_path):
    (disk := tmp_path / "data").mkdir(exist_ok=True)
    # A small disk that only the service, and we through its /proc folder, can see.
    mounting = [
        program("unshare"),
        "-rm",
        "sh",
        "-c",
        f'mount -t tmpfs -o size=8m small {disk} && exec "$@"',
        "-",
    ]
    if subprocess.run([*mounting, "true"], capture_output=True).returncode:
        pytest.skip("this system allows no private mounts")
    command = built_in.serve(within=mounting, concurrency=0)
    filler = Path(f"/proc/{command.pid}/root{disk}/filler")
    with pytest.raises(OSError, match="No space"):
        filler.write_bytes(bytes(2**23))
    for response in (
        built_in.http.post("/v1/jobs", json={"scenario": FLEET}),
        built_in.http.get("/readyz"),
        built_in.http.get("/readyz?broker=false"),
    ):
        assert (response.status_code, "disk" in response.json()["detail"]) == (503, True)
    filler.unlink()
    assert built_in.http.get("/readyz").status_code == 200
    submit(built_in)
