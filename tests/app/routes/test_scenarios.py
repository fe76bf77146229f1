import json

import pytest

from laycan.app.schemas.samples import SCENARIO
from tests.support.api import answer, id_in, refusal


def test_a_stored_scenario_reads_back_as_it_was_sent(api):
    created = answer(api.post("/v1/scenarios", json=SCENARIO), 201)
    stored = api.get(created.headers["Location"])

    assert created.json()["version"] == 1
    assert created.headers["ETag"] == stored.headers["ETag"] == '"1"'
    assert stored.json() == created.json() | {"scenario": SCENARIO}
    assert api.read(created.headers["Location"], legs=False)["scenario"]["legs"] == []


def test_replacing_keeps_every_earlier_version(api):
    url = api.store()
    for name in ("second", "third"):
        answer(api.put(url, json=SCENARIO | {"name": name}), 200)

    first_page = api.read(f"{url}/versions", limit=2)
    last_page = api.read(f"{url}/versions", limit=2, cursor=first_page["next_cursor"])
    assert [item["version"] for item in first_page["items"] + last_page["items"]] == [3, 2, 1]
    assert last_page["next_cursor"] is None
    assert api.read(url)["scenario"]["name"] == "third"
    assert api.read(url, version=2)["scenario"]["name"] == "second"
    refusal(api.get(url, params={"version": 4}), 404, "not_found")


def test_a_stale_if_match_changes_nothing(api):
    url = api.store()
    answer(api.put(url, json=SCENARIO, headers={"If-Match": '"1"'}), 200)

    stale = {"If-Match": '"1"'}
    refusal(api.put(url, json=SCENARIO, headers=stale), 412, "version_mismatch")
    refusal(api.patch(url, json={}, headers=stale), 412, "version_mismatch")
    refusal(api.delete(url, headers=stale), 412, "version_mismatch")
    refusal(api.delete(url, headers={"If-Match": ""}), 422, "invalid_input")
    assert api.read(url)["version"] == 2
    for tag in ("*", 'W/"3"', '"9", "4"'):
        answer(api.put(url, json=SCENARIO, headers={"If-Match": tag}), 200)


def test_a_job_keeps_the_version_it_was_given_even_when_the_scenario_is_deleted(api):
    url = api.store()
    job = api.submit(scenario_id=id_in(url))
    api.put(url, json=SCENARIO | {"name": "changed"})
    answer(api.delete(url), 204)

    refusal(api.get(url), 404, "not_found")
    assert api.read("/v1/scenarios")["items"] == []
    assert api.read(f"/v1/jobs/{job['id']}")["scenario_name"] == SCENARIO["name"]
    assert api.read(f"/v1/jobs/{job['id']}/scenario") == SCENARIO
    assert api.read(f"/v1/jobs/{job['id']}/scenario", legs=False) == SCENARIO | {"legs": []}


def test_every_fault_is_reported_at_once_with_its_path(api):
    cargo = SCENARIO["cargoes"][0] | {"load_port": "NOMOM", "quantity": float("nan"), "frieght": 1}
    body = json.dumps(SCENARIO | {"cargoes": [cargo], "end": "soon"})

    faults = refusal(api.post("/v1/scenarios", content=body), 422, "invalid_input")

    assert set(faults) == {"end", "cargoes[0].load_port", "cargoes[0].quantity", "cargoes[0].frieght"}
    assert "'freight'" in faults["cargoes[0].frieght"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_json_as_windows_saves_it_is_read(api, encoding):
    body = json.dumps(SCENARIO | {"name": "Tromsø"}, ensure_ascii=False).encode(encoding)
    assert answer(api.post("/v1/scenarios", content=body), 201).json()["name"] == "Tromsø"


@pytest.mark.parametrize("body", [b"", b'{"name": "a",}', b"\xff\xfd\xfc", b'{"name": "a", "name": "b"}'])
def test_what_is_not_plain_json_is_malformed(api, body):
    refusal(api.post("/v1/scenarios", content=body), 400, "malformed_body")


@pytest.mark.parametrize(
    "body", ["[]", "null", r'{"name": "\ud800"}', r'{"\ud800": 1}', r'{"name": "\u0000"}']
)
@pytest.mark.parametrize("route", ["scenarios", "jobs", "schedules", "evaluations"])
def test_odd_json_is_refused_without_a_crash(api, route, body):
    refusal(api.post(f"/v1/{route}", content=body), 422, "invalid_input")


def test_a_form_is_not_taken_for_json(api):
    refusal(api.post("/v1/scenarios", data={"name": "x"}), 415, "unsupported_media_type")


def test_unknown_routes_methods_and_ids_are_problems_too(api):
    refusal(api.get("/v1/fleets"), 404, "not_found")
    refusal(api.get("/v1/scenarios/%00"), 404, "not_found")
    wrong_method = api.put("/v1/scenarios")
    refusal(wrong_method, 405, "method_not_allowed")
    assert wrong_method.headers["Allow"] == "GET, HEAD, POST"
    assert api.get("/v1/scenarios/upload").headers["Allow"] == "POST"
