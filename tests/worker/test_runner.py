"""The job function, in this process."""

import json
import threading

import pytest

from laycan.app.settings import Settings
from laycan.app.store.documents import get_job_document
from laycan.app.store.jobs import cancel_job, delete_job
from laycan.solver.generating import generate_network, generate_tramp
from laycan.worker.runner import Runner
from tests.support.faults import ENDLESS, FLEET
from tests.support.services import wait_until
from tests.support.stored import ONE_CARGO, endings, queue_job, reread, run_here, store_scenario

pytestmark = pytest.mark.parametrize("settings", ["sqlite"], indirect=True)

PAIRS = generate_tramp(cargoes=14, vessels=4, pairs=2)
NETWORK = generate_network(ports=6, vessels=3, days=20)
# Room to compile kernels on a loaded machine.
PATIENCE = 600


def result_of(database, job):
    with database.read() as connection:
        return json.loads(get_job_document(connection, job.id, "result"))


def running(database, job, runner=None):
    runner = runner or Runner(database, Settings(), "worker")
    thread = threading.Thread(target=runner.run_job, args=(job.id,), daemon=True)
    thread.start()
    wait_until(lambda: reread(database, job.id).progress > 0, PATIENCE)
    return thread


@pytest.mark.parametrize(
    ("document", "kind", "method"),
    [
        (PAIRS, "plan", "auto"),
        (PAIRS, "plan", "icgr"),
        (PAIRS, "plan", "exact"),
        (PAIRS, "comparison", "auto"),
        (NETWORK, "plan", "auto"),
        (NETWORK, "plan", "ga"),
        (NETWORK, "plan", "multi-heuristic-ga"),
        (NETWORK, "plan", "exact"),
    ],
    ids=lambda value: value if isinstance(value, str) else "pairs" if value is PAIRS else "network",
)
def test_a_cancel_stops_the_search_and_keeps_its_best(database, document, kind, method):
    job = queue_job(database, store_scenario(database, document), kind, options=ENDLESS | {"method": method})
    thread = running(database, job)
    with database.write() as connection:
        cancel_job(connection, job.id)
    thread.join(PATIENCE)
    job = reread(database, job.id)
    assert (thread.is_alive(), job.status, endings(database)) == (False, "cancelled", 1)
    if job.has_result:
        result = result_of(database, job)
        assert result.get("vmi", result)["profit"] == job.best_profit


def test_deleting_a_running_job_frees_its_worker_and_leaves_nothing(database):
    job = queue_job(database, store_scenario(database, FLEET), options=ENDLESS)
    thread = running(database, job)
    with database.write() as connection:
        delete_job(connection, job.id)
    thread.join(PATIENCE)
    with database.read() as connection:
        assert (thread.is_alive(), get_job_document(connection, job.id, "result")) == (False, None)


def test_a_comparison_that_is_handed_back_resumes_no_worse(database):
    job = queue_job(database, store_scenario(database, PAIRS), "comparison", options=ENDLESS)
    runner = Runner(database, Settings(), "first")
    thread = running(database, job, runner)
    wait_until(lambda: reread(database, job.id).has_result, PATIENCE)
    runner.stopping.set()
    thread.join(PATIENCE)
    before = reread(database, job.id)
    after = run_here(database, job, max_time_limit_seconds=0.01)
    assert (before.status, after.status, after.attempts) == ("queued", "succeeded", 2)
    assert after.best_profit >= before.best_profit


def test_a_job_bounded_only_by_iterations_stops_at_the_longest_time_allowed(database):
    job = queue_job(database, store_scenario(database, FLEET), options={"iterations": 10**12})
    assert run_here(database, job, max_time_limit_seconds=0.2).status == "succeeded"


def test_an_assessment_weighs_its_cargo_against_its_baseline(database):
    scenario = store_scenario(database)
    baseline = run_here(database, queue_job(database, scenario, options={"iterations": 20}))
    backhaul = ONE_CARGO["cargoes"][0] | {
        "id": "D",
        "load_port": "B",
        "discharge_port": "A",
        "load_window": {"from": "2027-03-15", "to": "2027-03-16"},
    }
    terms = {"baseline_job_id": baseline.id, "cargo": json.dumps(backhaul), "options": {"iterations": 20}}
    job = run_here(database, queue_job(database, scenario, "assessment", **terms))
    assert (result_of(database, job)["profit_change"], job.best_profit) == (4000, 8000)


def test_what_the_solver_refuses_fails_at_once_with_the_field(database):
    job = run_here(database, queue_job(database, options={"method": "ga"}))
    assert (job.status, job.attempts, job.error["code"]) == ("failed", 1, "unsupported")
    assert "options.method" in job.error["message"]


def test_a_fault_in_the_solver_fails_the_job_without_showing_its_details(database, monkeypatch):
    def broken(*_):
        raise KeyError("a private detail")

    monkeypatch.setattr("laycan.worker.runner.solve_job", broken)
    job = run_here(database, queue_job(database))
    assert (job.status, job.error["code"]) == ("failed", "internal_error")
    assert "private" not in job.error["message"]


def test_a_search_that_will_not_stop_loses_its_job_and_then_its_worker(database, monkeypatch):
    released = threading.Event()

    def deaf(_database, _job, _inputs, observer):
        observer.on_progress(0.5)
        released.wait()

    monkeypatch.setattr("laycan.worker.runner.solve_job", deaf)
    monkeypatch.setattr("laycan.worker.runner._STOPPING_SECONDS", 0.1)
    job, runner = queue_job(database), Runner(database, Settings(), "worker")
    thread = running(database, job, runner)
    with database.write() as connection:
        cancel_job(connection, job.id)
    thread.join(PATIENCE)
    released.set()
    assert (reread(database, job.id).status, runner.stopping.is_set()) == ("cancelled", True)
