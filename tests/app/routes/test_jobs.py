import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from laycan.app.schemas.samples import EVALUATION, SCENARIO, SPARE_PARTS
from laycan.solver.model.plan import Plan
from tests.support.api import answer, id_in, refusal

CARGO = SPARE_PARTS["cargoes"]
IDLE_PLAN = {"routes": []}


def test_a_job_is_accepted_and_has_no_result_until_a_worker_finds_one(api):
    accepted = answer(api.post("/v1/jobs", json={"kind": "plan", "scenario": SCENARIO}), 202)
    url = accepted.headers["Location"]
    assert api.read(url) == accepted.json()
    assert {"status": "queued", "progress": 0, "best_profit": None, "error": None}.items() <= api.read(
        url
    ).items()
    refusal(api.get(f"{url}/result"), 409, "no_result")

    api.finish(accepted.json(), Plan(routes=[], profit=7), still_running=True)

    assert (api.read(url)["status"], api.read(url)["best_profit"]) == ("running", 7)
    assert api.read(f"{url}/result")["profit"] == 7


def test_cancelling_ends_a_queued_job_and_may_be_repeated(api):
    url = f"/v1/jobs/{api.submit(scenario=SCENARIO)['id']}"
    for _ in range(2):
        assert answer(api.post(f"{url}/cancel"), 200).json()["status"] == "cancelled"
    answer(api.delete(url), 204)
    for response in (api.get(url), api.delete(url), api.post(f"{url}/cancel"), api.get(f"{url}/result")):
        refusal(response, 404, "not_found")


def test_polls_that_share_a_read_each_get_their_own_job_as_it_now_is(api):
    urls = [f"/v1/jobs/{api.submit(scenario=SCENARIO)['id']}" for _ in range(8)]

    def cancel_and_poll(url):
        before = api.read(url)["status"]
        refusal(api.get("/v1/jobs/none"), 404, "not_found")
        api.post(f"{url}/cancel")
        after = api.read(url)
        return after["id"], before, after["status"]

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(cancel_and_poll, urls)) == [(id_in(url), "queued", "cancelled") for url in urls]


def test_jobs_are_paged_newest_first_and_filtered(api):
    scenario_id = id_in(api.store())
    ids = [api.submit(scenario_id=scenario_id, kind=kind)["id"] for kind in ("plan", "comparison", "plan")]
    other = api.submit(scenario=SCENARIO)["id"]
    api.post(f"/v1/jobs/{ids[0]}/cancel")

    def listed(**filters):
        return [job["id"] for job in api.read("/v1/jobs", **filters)["items"]]

    assert listed(limit=2) == [other, ids[2]]
    assert listed(cursor=api.read("/v1/jobs", limit=2)["next_cursor"]) == [ids[1], ids[0]]
    assert listed(scenario_id=scenario_id, kind="plan", status="queued") == [ids[2]]
    assert listed(schedule_id="none") == []


def test_a_misspelt_or_unbounded_query_is_refused(api):
    assert "'schedule_id'" in refusal(api.get("/v1/jobs?schedul_id=1"), 422, "invalid_input")["schedul_id"]
    assert set(refusal(api.get("/v1/jobs?status=queued&status=failed"), 422, "invalid_input")) == {"status"}
    assert set(refusal(api.get("/v1/jobs?limit=9999&status=done"), 422, "invalid_input")) == {
        "limit",
        "status",
    }


def test_faults_of_the_request_and_of_its_scenario_come_together(api):
    scenario = SCENARIO | {"vessels": [SCENARIO["vessels"][0] | {"open_port": "nowhere"}]}
    request = {"kind": "plans", "scenario": scenario, "options": {"time_limit": 5}, "as_of": "2027-03-04"}

    faults = refusal(api.post("/v1/jobs", json=request), 422, "invalid_input")

    assert set(faults) == {"kind", "options.time_limit", "baseline_job_id", "scenario.vessels[0].open_port"}
    assert api.read("/v1/jobs")["items"] == []


@pytest.mark.parametrize(
    ("request_body", "paths"),
    [
        ({}, {"scenario_id"}),
        ({"scenario": SCENARIO, "scenario_id": "1"}, {"scenario_id"}),
        ({"scenario": SCENARIO, "scenario_version": 1}, {"scenario_version"}),
        ({"scenario": SCENARIO, "cargo": CARGO}, {"cargo"}),
        ({"scenario": SCENARIO, "kind": "assessment"}, {"baseline_job_id", "cargo"}),
    ],
)
def test_fields_that_do_not_go_together_are_refused(api, request_body, paths):
    assert set(refusal(api.post("/v1/jobs", json=request_body), 422, "invalid_input")) == paths


def test_what_the_method_cannot_honour_is_refused_at_submission(api):
    slotted = SCENARIO | {"slot_hours": 6}
    for scenario in ({"scenario": slotted}, {"scenario_id": id_in(api.store(slotted))}):
        refused = api.post("/v1/jobs", json=scenario | {"options": {"method": "icgr"}})
        assert set(refusal(refused, 422, "unsupported")) == {"scenario.slot_hours"}
    wrong_method = api.post("/v1/jobs", json={"scenario": SCENARIO, "options": {"method": "ga"}})
    assert set(refusal(wrong_method, 422, "unsupported")) == {"options.method"}


def test_concurrent_posts_with_one_idempotency_key_make_one_job(api_with):
    apis, key = (api_with(), api_with()), {"Idempotency-Key": "night 12"}

    def post(number):
        body = json.dumps({"scenario": SCENARIO}, indent=number, sort_keys=number > 3)
        return answer(apis[number % 2].post("/v1/jobs", content=body, headers=key), 202).json()["id"]

    with ThreadPoolExecutor(8) as pool:
        ids = set(pool.map(post, range(8)))

    assert [job["id"] for job in apis[0].read("/v1/jobs")["items"]] == list(ids)
    other = apis[0].post("/v1/jobs", json={"scenario": SCENARIO, "kind": "comparison"}, headers=key)
    refusal(other, 422, "idempotency_key_reused")


def test_a_retry_gets_its_job_though_the_queue_is_full_and_the_scenario_gone(api_with):
    api = api_with(max_queued_jobs=1)
    url = api.store()
    request = {"json": {"scenario_id": id_in(url)}, "headers": {"Idempotency-Key": "k"}}
    first = api.post("/v1/jobs", **request).json()
    api.delete(url)
    assert answer(api.post("/v1/jobs", **request), 202).json() == first


def test_a_replan_takes_the_latest_version_of_its_baselines_scenario(api):
    url = api.store()
    baseline = id_in(api.planned(url))
    api.put(f"{url}/cargoes/C2", json=CARGO)

    job = api.submit(baseline_job_id=baseline, as_of="2027-03-05T01:00:00+01:00")

    assert (job["scenario_id"], job["scenario_version"]) == (id_in(url), 2)
    assert (job["baseline_job_id"], job["as_of"]) == (baseline, "2027-03-05T00:00:00Z")
    assert api.submit(scenario_id=id_in(url), scenario_version=1)["scenario_version"] == 1


def test_a_replan_needs_a_baseline_whose_history_the_scenario_still_has(api):
    url = api.store()
    baseline, waiting = id_in(api.planned(url)), api.submit(scenario=SCENARIO)["id"]
    api.put(f"{url}/vessels/Fulmar", json=SCENARIO["vessels"][0] | {"open_port": "NOMON"})

    def replan(job_id):
        return api.post("/v1/jobs", json={"baseline_job_id": job_id, "as_of": "2027-03-12"})

    assert "baseline_job_id" in refusal(replan("none"), 404, "not_found")
    assert "baseline_job_id" in refusal(replan(waiting), 409, "no_result")
    assert set(refusal(replan(baseline), 422, "invalid_input")) == {"scenario.vessels[0].open_at"}


def test_a_candidate_cargo_is_checked_against_the_scenario(api):
    request = {"kind": "assessment", "baseline_job_id": id_in(api.planned(api.store()))}
    stray = api.post("/v1/jobs", json=request | {"cargo": CARGO | {"load_port": "nowhere"}})
    assert set(refusal(stray, 422, "invalid_input")) == {"cargo.load_port"}
    assert api.submit(**request, cargo=CARGO)["cargo"] == CARGO


def test_the_latest_plan_is_the_newest_feasible_one(api):
    url = api.store()
    refusal(api.get(f"{url}/plan"), 404, "no_plan")
    _, good, infeasible = api.planned(url), api.planned(url), api.planned(url, IDLE_PLAN)

    latest = api.get(f"{url}/plan")

    assert api.read(infeasible)["feasible"] is False
    assert (latest.headers["Laycan-Job-Id"], latest.json()) == (id_in(good), api.read(f"{good}/result"))


def test_changes_are_told_from_the_baseline_or_from_any_job(api):
    url = api.store()
    busy, idle = api.planned(url), api.planned(url, IDLE_PLAN)
    replan = api.finish(api.submit(baseline_job_id=id_in(busy)), Plan(routes=[]))

    assert len(api.read(f"{busy}/changes", from_job_id=id_in(idle))["calls_added"]) == 2
    refusal(api.get(f"{busy}/changes"), 409, "no_baseline")
    api.delete(busy)
    assert len(api.read(f"{replan}/changes")["calls_dropped"]) == 2


def test_the_map_crosses_the_date_line_in_one_piece(api):
    ports = [{"id": "NLRTM", "lat": 35.45, "lon": 139.66}, {"id": "NOMON", "lat": 49.29, "lon": -123.11}]
    job = api.planned(api.store(SCENARIO | {"ports": [*ports, {"id": "nowhere"}]}))

    route_map = api.read(f"{job}/map")

    assert [port["id"] for port in route_map["ports"]] == ["NLRTM", "NOMON"]
    [path] = route_map["paths"]
    assert (path["from"], path["points"][0], path["points"][-1]) == (
        "NLRTM",
        [139.66, 35.45],
        [236.89, 49.29],
    )


def test_an_evaluation_prices_a_plan_and_lists_its_violations(api):
    plan = answer(api.post("/v1/evaluations", json=EVALUATION), 200).json()
    sailing = 2 * 560 / 13 / 24 * 14000
    assert plan["feasible"]
    assert plan["profit"] == pytest.approx(9000 * 18 - sailing - 9000 - 12000)

    idle = answer(api.post("/v1/evaluations", json=EVALUATION | {"plan": IDLE_PLAN}), 200).json()
    assert {violation["storage"] for violation in idle["violations"]} == {"refinery", "terminal"}


def test_an_evaluation_names_each_fault_by_its_document(api):
    def faults(body):
        return set(refusal(api.post("/v1/evaluations", json=body), 422, "invalid_input"))

    assert faults({"scenario": SCENARIO | {"end": 3}, "plna": {}}) == {"scenario.end", "plan", "plna"}
    assert faults(EVALUATION | {"plan": {"routes": [{"vessel": "Petrel"}]}}) == {"plan.routes[0].vessel"}
