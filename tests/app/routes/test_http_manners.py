"""What caches, browsers and clients that retry expect of any HTTP service."""

import json

import pytest
from structlog.testing import capture_logs

from laycan.app.schemas.samples import SCENARIO, SCHEDULE, SPARE_PARTS
from tests.support.api import answer, id_in, refusal

ONCE = {"Idempotency-Key": "once"}
IF_NEW = {"If-None-Match": "*"}


def test_a_poller_is_told_304_until_there_is_news(api):
    url = api.store()
    job = f"/v1/jobs/{api.submit(scenario_id=id_in(url))['id']}"
    tags = {each: {"If-None-Match": api.get(each).headers["ETag"]} for each in (url, job, "/v1/jobs")}
    for each, tag in tags.items():
        unchanged = answer(api.get(each, headers=tag), 304)
        assert (unchanged.content, unchanged.headers["ETag"]) == (b"", tag["If-None-Match"])
    api.post(f"{job}/cancel")
    api.put(url, json=SCENARIO)
    for each, tag in tags.items():
        answer(api.get(each, headers=tag), 200)


def test_head_answers_as_get_does_with_no_body(api):
    for url in (api.store(), "/v1/jobs", "/v1/jobs/none", "/readyz", "/", "/static/icon.svg"):
        whole, head = api.get(url), api.head(url)
        assert (head.status_code, head.content) == (whole.status_code, b"")
        assert head.headers["Content-Length"] == str(len(whole.content))
    assert api.head("/v1/evaluations").headers["Allow"] == "POST"


def test_if_none_match_keeps_a_put_from_overwriting(api):
    url, cargo = api.store(), SPARE_PARTS["cargoes"]
    refusal(api.put(url, json=SCENARIO, headers=IF_NEW), 412, "version_mismatch")
    refusal(api.delete(url, headers={"If-None-Match": '"1"'}), 412, "version_mismatch")
    answer(api.put(f"{url}/cargoes/C2", json=cargo, headers=IF_NEW), 200)
    refusal(api.put(f"{url}/cargoes/C2", json=cargo, headers=IF_NEW), 412, "version_mismatch")
    assert api.read(url)["version"] == 2


@pytest.mark.parametrize("tag", ['"{}-gzip"', 'W/"{}-br"', '"{}"-gzip', '"{};gzip"', '"9", "{}--zstd"'])
def test_a_tag_that_a_proxy_has_marked_still_names_its_version_and_no_other(api, tag):
    url = api.store()
    answer(api.get(url, headers={"If-None-Match": tag.format(1)}), 304)
    refusal(api.put(url, json=SCENARIO, headers={"If-Match": tag.format(11)}), 412, "version_mismatch")
    answer(api.put(url, json=SCENARIO, headers={"If-Match": tag.format(1)}), 200)


def test_every_post_that_makes_something_honours_an_idempotency_key(api):
    def twice(url, **request):
        first, again = (api.post(url, headers=ONCE, **request).raise_for_status() for _ in range(2))
        assert first.json() == again.json()
        return first.json()["id"]

    scenario_id = twice("/v1/scenarios", json=SCENARIO)
    schedule = SCHEDULE | {"scenario_id": scenario_id}
    twice(f"/v1/schedules/{twice('/v1/schedules', json=schedule)}/run")
    for url, other in (("/v1/scenarios", SCENARIO), ("/v1/schedules", schedule)):
        refusal(api.post(url, json=other | {"name": "other"}, headers=ONCE), 422, "idempotency_key_reused")
    assert [len(api.read(f"/v1/{each}")["items"]) for each in ("scenarios", "schedules", "jobs")] == [1, 1, 1]
    api.delete(f"/v1/scenarios/{scenario_id}")
    assert twice("/v1/scenarios/upload", files={"file": json.dumps(SCENARIO).encode()}) != scenario_id


def test_a_page_on_a_named_site_can_read_a_500_however_its_origin_was_written(api_with):
    api = api_with(cors_origins="HTTPS://Desk.example.com:443/")
    url = api.store()
    with api.database.write() as connection:
        connection.exec_driver_sql("UPDATE scenario_versions SET document = 'torn'")
    with capture_logs():
        response = api.get(f"{url}/vessels", headers={"Origin": "https://desk.example.com"})
    refusal(response, 500, "internal_error")
    assert response.headers["Access-Control-Allow-Origin"] == "https://desk.example.com"
