import json
import logging
import os
import subprocess
import sys
import time

import pytest
import structlog
from prometheus_client.parser import text_string_to_metric_families

from laycan.app.access import create_key
from laycan.app.documents.pool import DocumentPool
from laycan.app.errors import ApiError, ErrorCode
from laycan.app.logs import configure_logging
from laycan.app.schemas.samples import SCENARIO
from laycan.app.store.migrating import migrate
from laycan.app.store.workers import WorkerRecord, report_alive
from tests.support.api import answer, id_in, refusal
from tests.support.servers import free_port


@pytest.fixture
def api(api_with):
    return api_with()


@pytest.fixture
def read_log(api, capsys):
    root = logging.getLogger()
    handlers, level = root.handlers[:], root.level
    yield lambda: [json.loads(line) for line in capsys.readouterr().err.splitlines()]
    root.handlers[:], root.level = handlers, level
    logging.captureWarnings(False)
    structlog.reset_defaults()


def samples_of(api):
    families = text_string_to_metric_families(answer(api.get("/metrics"), 200).text)
    return {
        (sample.name, *sample.labels.values()): sample.value
        for family in families
        for sample in family.samples
    }


def test_metrics_tell_of_the_queue_the_outcomes_and_the_requests(api):
    api.delete(api.planned(api.store()))
    api.submit(scenario=SCENARIO)

    samples = samples_of(api)

    assert samples["laycan_queue_depth",] == samples["laycan_database_up",] == 1
    assert samples["laycan_queue_age_seconds",] > 0
    assert samples["laycan_jobs_finished_total", "plan", "succeeded"] == 1
    assert samples["laycan_jobs_finished_total", "plan", "failed"] == 0
    assert samples["laycan_job_retries_total", "plan"] == 0
    assert samples["laycan_job_duration_seconds_count", "plan"] == 1
    assert samples["laycan_http_request_duration_seconds_count", "DELETE", "/v1/jobs/{job_id}", "204"] == 1


def test_it_shows_when_no_worker_is_alive(api):
    def alive():
        seen = api.read("/readyz"), api.read("/v1/status")
        return {*(answer["workers_alive"] for answer in seen), samples_of(api)["laycan_workers_alive",]}

    assert alive() == {0}
    with api.database.write() as connection:
        report_alive(connection, WorkerRecord("w", "host", 1, True), 60)
    assert alive() == {1}


def test_without_its_database_the_service_lives_and_asks_callers_to_retry(api_with):
    api = api_with(database_url=f"postgresql://laycan:hunter2@127.0.0.1:{free_port()}/laycan")
    answer(api.get("/healthz"), 200)
    assert samples_of(api)["laycan_database_up",] == 0
    for response in (
        api.get("/readyz"),
        api.get("/readyz?broker=false"),
        api.get("/v1/jobs"),
        api.post("/v1/jobs", json={"scenario": SCENARIO}),
    ):
        refusal(response, 503, "unavailable")
        assert response.headers["Retry-After"].isdigit()
        assert "hunter2" not in response.text


def test_once_postgresql_has_said_its_disk_is_full_the_service_is_ready_only_when_there_is_room(
    api_with, postgres
):
    api = api_with(database_url=postgres.new_database())
    migrate(api.database)
    # Stands in for a full disk, on which small changes still fit in the pages that are there.
    full = """
        CREATE FUNCTION full_disk() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE disk_full; END $$;
        CREATE TRIGGER a BEFORE INSERT ON jobs EXECUTE FUNCTION full_disk();
        CREATE TRIGGER b BEFORE INSERT ON write_probe FOR EACH ROW WHEN (length(NEW.filler) > 8000)
            EXECUTE FUNCTION full_disk()
    """
    with api.database.write() as connection:
        connection.exec_driver_sql(full)
    for response in (
        api.post("/v1/jobs", json={"scenario": SCENARIO}),
        api.get("/readyz"),
        api.get("/readyz"),
    ):
        assert "disk is full" in answer(response, 503).json()["detail"]
    with api.database.write() as connection:
        connection.exec_driver_sql("DROP FUNCTION full_disk CASCADE")
    answer(api.get("/readyz"), 200)


def test_without_its_broker_the_service_is_not_ready_but_accepts_jobs(api_with):
    api = api_with(broker_url=f"redis://127.0.0.1:{free_port()}/0")
    refusal(api.get("/readyz"), 503, "unavailable")
    assert api.read("/readyz", broker=False)["status"] == "ok"
    assert api.submit(scenario=SCENARIO)["status"] == "queued"


def test_the_log_ties_a_request_to_its_job_and_holds_no_secret(api, read_log):
    configure_logging(api.settings)
    key = create_key(api.database, "erp", "write")
    api.headers.update({"Authorization": f"Bearer {key}", "X-Request-Id": "erp-17"})
    job = api.submit(scenario=SCENARIO)
    api.get(f"/v1/jobs/{key}")
    logging.getLogger("library").error("cannot reach redis://:hunter2@cache/0 with %s", key)

    lines = read_log()

    assert {"event": "job_queued", "request_id": "erp-17", "job_id": job["id"]}.items() <= lines[0].items()
    assert {"request_id": "erp-17", "route": "/v1/jobs", "status": 202}.items() <= lines[1].items()
    assert lines[-1]["event"] == "cannot reach redis://:***@cache/0 with laycan_key_***"
    assert key not in str(lines)


def test_a_crash_is_a_problem_whose_cause_is_only_in_the_log(api, read_log):
    url = api.store()
    with api.database.write() as connection:
        connection.exec_driver_sql("UPDATE scenario_versions SET document = 'torn'")
    configure_logging(api.settings)

    response = api.get(f"/v1/scenarios/{id_in(url)}/vessels", headers={"X-Request-Id": "not usable"})

    refusal(response, 500, "internal_error")
    failure = read_log()[0]
    assert failure["request_id"] == response.json()["request_id"] != "not usable"
    assert "JSONDecodeError" in failure["exception"]
    assert "JSONDecodeError" not in response.text


def test_work_on_a_document_that_hangs_or_dies_is_ended_and_the_pool_goes_on(portal):
    for seconds, work, code in (
        (0.2, (time.sleep, 60), ErrorCode.LIMIT_EXCEEDED),
        (60, (os._exit, 1), ErrorCode.UNAVAILABLE),
    ):
        with pytest.raises(ApiError) as raised:
            portal.call(DocumentPool(seconds).run, *work)
        assert raised.value.code == code
    assert portal.call(DocumentPool(60).run, os.getpid) != os.getpid()


def test_the_api_process_loads_no_solver():
    probe = "import sys, laycan.app.main; print(sorted({'numba', 'highspy'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", probe], capture_output=True, text=True).stdout == "[]\n"
