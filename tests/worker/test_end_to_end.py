"""The main job over HTTP, on SQLite with the built-in worker and on PostgreSQL, Redis and Celery."""

import json

import pytest

from laycan import examples
from laycan.solver.formats import read_scenario
from tests.support.faults import ENDLESS, FLEET
from tests.support.servers import PASSWORD
from tests.support.services import live_service, private_redis
from tests.support.shared import DATA, needs_shared
from tests.support.stored import ONE_CARGO, at_once, endings

BEST_KNOWN_COSTS = {
    "Call_7_Vehicle_3": 1_134_176,
    "Call_18_Vehicle_5": 2_374_420,
    "Call_35_Vehicle_7": 4_893_734,
}


@pytest.fixture(scope="module", params=["built_in", "celery"])
def live(request):
    if request.param == "built_in":
        with live_service() as service:
            yield service
        return
    database_url = request.getfixturevalue("postgres").new_database()
    with private_redis() as redis, live_service(database_url=database_url, broker_url=redis.url) as service:
        yield service


def solved(live, scenario, kind, **options):
    stored = live.http.post("/v1/scenarios", json=scenario).raise_for_status().json()
    body = {"kind": kind, "scenario_id": stored["id"], "options": options}
    job = live.wait_for(live.http.post("/v1/jobs", json=body).raise_for_status().json()["id"])
    assert (job["status"], job["progress"], job["attempts"]) == ("succeeded", 1, 1), job
    return live.result(job["id"])


def assert_plans_and_compares(live, scenario):
    plan = solved(live, scenario, "plan", iterations=300)
    priced = live.http.post("/v1/evaluations", json={"scenario": scenario, "plan": plan}).json()
    assert (plan["feasible"], priced["violations"]) == (True, [])
    assert priced["profit"] == pytest.approx(plan["profit"])
    comparison = solved(live, scenario, "comparison", iterations=100)
    assert comparison["vmi"]["feasible"]
    assert len(comparison["coa"]) == 4
    assert all(arm["gain"] >= 0 for arm in comparison["coa"] if arm["feasible"])


def test_the_example_gets_a_checked_plan_and_a_comparison(live):
    assert_plans_and_compares(live, examples.load("atlantic"))


def test_the_log_is_json_names_each_job_and_holds_no_secret(live):
    job_id = live.submit(examples.load("atlantic"), iterations=10)
    live.wait_for(job_id, status="succeeded")
    assert live.events("job_started", job_id=job_id, attempt=1)
    assert all("event" in json.loads(line) for line in live.log.split("\n")[:-1])
    assert PASSWORD not in live.log


@needs_shared
def test_every_vmi_file_gets_a_checked_plan_and_a_comparison(live):
    files = sorted(DATA.glob("vmi/*.json"))
    assert files
    for path in files:
        assert_plans_and_compares(live, json.loads(path.read_text()))


@needs_shared
@pytest.mark.parametrize("name", BEST_KNOWN_COSTS)
def test_the_small_benchmark_files_reach_their_best_known_costs(live, name):
    scenario = read_scenario(DATA / "cargo" / f"{name}.txt")
    # The aim is ten seconds; a million iterations take less than that on one idle core.
    iterations = min(1_000_000, 25 * len(scenario.cargoes) ** 3)
    plan = solved(live, scenario.model_dump(mode="json"), "plan", iterations=iterations)
    assert -plan["profit"] == pytest.approx(BEST_KNOWN_COSTS[name], abs=0.5)


def test_concurrent_posts_with_one_idempotency_key_make_one_job(live):
    def job_ids():
        return [job["id"] for job in live.http.get("/v1/jobs?limit=500").json()["items"]]

    def post(iterations=10):
        body = {"kind": "plan", "scenario": ONE_CARGO, "options": {"iterations": iterations}}
        return live.http.post("/v1/jobs", json=body, headers={"Idempotency-Key": "night-1"})

    earlier, ended_before = job_ids(), endings(live.database)
    (job_id,) = {response.raise_for_status().json()["id"] for response in at_once(post, times=8)}
    assert post(iterations=11).status_code in (409, 422)
    assert job_ids() == [job_id, *earlier]
    live.wait_for(job_id, status="succeeded")
    assert endings(live.database) == ended_before + 1


def test_a_trial_does_not_wait_behind_a_long_job(live):
    plan = live.wait_for(live.submit(ONE_CARGO, iterations=10))["id"]
    long_job = live.wait_for(live.submit(FLEET, **ENDLESS), status="running")["id"]
    trial = {
        "baseline_job_id": plan,
        "what_if": [{"cargo": "C", "carry": False}],
        "options": {"iterations": 10},
    }
    try:
        assert live.wait_for(live.http.post("/v1/jobs", json=trial).json()["id"])["best_profit"] == 0
        assert live.job(long_job)["status"] == "running"
    finally:
        live.http.delete(f"/v1/jobs/{long_job}")
