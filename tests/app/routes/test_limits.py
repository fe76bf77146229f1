import gzip
import json

import pytest

from laycan.app.schemas.samples import EVALUATION, SCENARIO, SPARE_PARTS
from laycan.solver.formats.hemmati import parse_hemmati
from tests.support.api import answer, id_in, refusal
from tests.support.shared import DATA, needs_shared

BODY = json.dumps(SCENARIO).encode()
GZIP = {"Content-Encoding": "gzip"}


def test_the_size_limit_holds_for_plain_chunked_and_gzipped_bodies(api_with):
    api = api_with(max_body_bytes=len(BODY))
    for body, status in ((BODY, 201), (BODY + b" ", 413)):
        answer(api.post("/v1/scenarios", content=body), status)
        answer(api.post("/v1/scenarios", content=iter([body[:99], body[99:]])), status)
        answer(api.post("/v1/scenarios", content=gzip.compress(body), headers=GZIP), status)


def test_a_body_that_inflates_in_many_steps_arrives_whole(api):
    body = gzip.compress(b" " * 5_000_000 + BODY)
    answer(api.post("/v1/scenarios", content=body, headers=GZIP), 201)


@pytest.mark.parametrize("body", [BODY, gzip.compress(BODY)[:-9], gzip.compress(BODY) * 2], ids=len)
def test_broken_gzip_is_malformed(api, body):
    refusal(api.post("/v1/scenarios", content=body, headers=GZIP), 400, "malformed_body")


def test_an_unknown_encoding_is_refused(api):
    response = api.post("/v1/scenarios", content=BODY, headers={"Content-Encoding": "br"})
    refusal(response, 415, "unsupported_media_type")


@pytest.mark.parametrize("depth", [33, 100_000])
def test_deep_nesting_is_refused(api, depth):
    response = api.post("/v1/jobs", content='{"a":' * depth + "1" + "}" * depth)
    refusal(response, 400, "malformed_body")
    assert "nested" in response.json()["detail"]


def test_a_small_body_that_would_be_huge_in_memory_is_refused(api_with):
    response = api_with(max_body_bytes=40_000).post("/v1/scenarios", json={"legs": [{}] * 9000})
    refusal(response, 413, "body_too_large")


@pytest.mark.parametrize(
    ("setting", "limit", "path"),
    [
        ("max_ports", 2, "ports"),
        ("max_storages", 2, "storages"),
        ("max_parcels", 2, "inventory_pairs"),
        ("max_horizon_days", 30, "end"),
        ("max_sailing_table_cells", 4, "ports"),
    ],
)
def test_a_scenario_may_meet_a_limit_but_not_pass_it_by_any_route(api_with, setting, limit, path):
    url = api_with(**{setting: limit}).store()
    api = api_with(**{setting: limit - 1})

    assert f"LAYCAN_{setting.upper()}" in refusal(api.put(url, json=SCENARIO), 422, "limit_exceeded")[path]
    for response in (
        api.post("/v1/jobs", json={"scenario": SCENARIO}),
        api.post("/v1/evaluations", json=EVALUATION),
        api.patch(url, json={}),
    ):
        assert set(refusal(response, 422, "limit_exceeded")) == {f"scenario.{path}"}


def test_a_scenario_cannot_grow_past_a_limit_piece_by_piece(api_with):
    api = api_with(max_cargoes=1, max_vessels=1, max_legs=1, max_inventory_pairs=1)
    upsert = {part: [SPARE_PARTS[part] | {"id": "new"}] for part in ("cargoes", "vessels", "inventory_pairs")}
    upsert["legs"] = [{"from": "NOMON", "to": "NLRTM", "distance_nm": 570}]
    faults = refusal(api.patch(api.store(), json={"upsert": upsert}), 422, "limit_exceeded")
    assert set(faults) == {f"scenario.{part}" for part in upsert}


def test_time_and_threads_are_capped(api_with):
    api = api_with(max_time_limit_seconds=60, max_threads=2)
    api.submit(scenario=SCENARIO, options={"time_limit_seconds": 60, "threads": 2})
    greedy = api.post(
        "/v1/jobs", json={"scenario": SCENARIO, "options": {"time_limit_seconds": 61, "threads": 3}}
    )
    assert set(refusal(greedy, 422, "limit_exceeded")) == {"options.time_limit_seconds", "options.threads"}


def test_a_full_queue_asks_the_caller_to_come_back(api_with):
    api = api_with(max_queued_jobs=1)
    request = {"scenario_id": id_in(api.store())}
    schedule = api.post("/v1/schedules", json=request | {"cron": "0 2 * * *"}).headers["Location"]
    first = api.submit(**request)

    for response in (api.post("/v1/jobs", json=request), api.post(f"{schedule}/run")):
        refusal(response, 429, "queue_full")
        assert response.headers["Retry-After"].isdigit()

    assert api.read("/v1/jobs")["items"] == [first]
    api.post(f"/v1/jobs/{first['id']}/cancel")
    api.submit(**request)


def test_a_flood_of_faults_is_counted_but_not_all_listed(api):
    response = api.post("/v1/scenarios", json=SCENARIO | {"legs": [1] * 1500})
    assert len(refusal(response, 422, "invalid_input")) == 1000
    assert "1499 more" in response.json()["detail"]


@needs_shared
def test_the_largest_benchmark_fits_as_indented_json(api):
    scenario = parse_hemmati((DATA / "cargo" / "Call_300_Vehicle_90.txt").read_text())
    stored = api.post("/v1/scenarios", content=json.dumps(scenario, indent=4))
    assert answer(stored, 201).json()["counts"]["cargoes"] == 300
