from tests.support.api import answer, id_in, refusal


def create(api, **fields):
    return api.post("/v1/schedules", json={"scenario_id": id_in(api.store()), "cron": "0 2 * * *"} | fields)


def test_a_schedule_is_listed_paused_resumed_and_deleted(api):
    created = answer(create(api, timezone="Asia/Tokyo", horizon_days=30, name="nightly"), 201)
    url, schedule = created.headers["Location"], created.json()
    create(api)
    assert schedule["next_run_at"].endswith("T17:00:00Z")
    assert api.read("/v1/schedules", scenario_id=schedule["scenario_id"])["items"] == [schedule]

    assert (
        api.post(f"{url}/pause").json() == api.read(url) == schedule | {"paused": True, "next_run_at": None}
    )
    assert api.post(f"{url}/resume").json()["next_run_at"].endswith("T17:00:00Z")

    answer(api.delete(url), 204)
    for response in (api.get(url), api.delete(url), api.post(f"{url}/pause"), api.post(f"{url}/run")):
        refusal(response, 404, "not_found")


def test_runs_of_one_schedule_never_overlap(api):
    url = create(api).headers["Location"]
    run = answer(api.post(f"{url}/run"), 202)

    refusal(api.post(f"{url}/run"), 409, "run_in_progress")

    assert api.read("/v1/jobs", schedule_id=id_in(url))["items"] == [api.read(run.headers["Location"])]
    api.post(f"{run.headers['Location']}/cancel")
    answer(api.post(f"{url}/run"), 202)


def test_a_schedule_that_could_never_run_is_refused(api):
    bad = create(api, cron="nightly", timezone="Oslo")
    assert set(refusal(bad, 422, "invalid_input")) == {"cron", "timezone"}
    assert set(refusal(create(api, options={"method": "ga"}), 422, "unsupported")) == {"options.method"}
    assert set(refusal(create(api, horizon_days=1e5), 422, "limit_exceeded")) == {"horizon_days"}
    assert set(refusal(create(api, scenario_id="none"), 404, "not_found")) == {"scenario_id"}
    assert api.read("/v1/schedules")["items"] == []
