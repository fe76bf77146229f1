import copy
import json
import re
from pathlib import Path

import jsonschema_rs
import pytest

from laycan.app.errors import ErrorCode
from laycan.app.schemas import samples
from laycan.app.settings import Settings
from laycan.solver.formats import template_bytes
from laycan.solver.model.plan import Plan
from tests.support.api import answer, id_in
from tests.support.compatibility import breaking_changes

DOCS = Path(__file__).parents[3] / "docs"
PROMISED = json.loads((DOCS / "openapi.json").read_text())


@pytest.fixture(scope="module")
def document(shared_api):
    return shared_api.read("/openapi.json")


def operations_of(document):
    return [
        (method, path, operation)
        for path, each in document["paths"].items()
        for method, operation in each.items()
    ]


def assert_fits(document, content, value):
    jsonschema_rs.validate(content["schema"] | {"components": document["components"]}, value)


def real_ids(api, path):
    """Makes what the examples name, and returns the real id for each of theirs."""
    url = api.store()
    job = api.planned(url)
    schedule = api.post("/v1/schedules", json=samples.SCHEDULE | {"scenario_id": id_in(url)}).json()
    if path.endswith("/changes"):
        plan = Plan.model_validate(api.read(f"{job}/result"))
        job = api.finish(api.submit(baseline_job_id=id_in(job)), plan)
    if path.endswith("/keep"):
        trial = api.submit(**samples.JOBS["trial"] | {"baseline_job_id": id_in(job)})
        job = api.finish(trial, Plan.model_validate(api.read(f"{job}/result")))
    if path.endswith("{item_id}"):
        part = path.split("/")[-2]
        answer(api.patch(url, json={"upsert": {part: [samples.SPARE_PARTS[part]]}}), 200)
    return {samples.SCENARIO_ID: id_in(url), samples.JOB_ID: id_in(job), samples.SCHEDULE_ID: schedule["id"]}


def example_requests(path, operation, ids):
    def with_ids(value):
        return json.loads(re.sub("|".join(ids), lambda match: ids[match[0]], json.dumps(value)))

    in_path = [each for each in operation.get("parameters", ()) if each["in"] == "path"]
    url = with_ids(path.format(**{each["name"]: each["schema"]["examples"][0] for each in in_path}))
    if "requestBody" not in operation:
        return [{"url": url}]
    [(media_type, content)] = operation["requestBody"]["content"].items()
    bodies = [with_ids(example["value"]) for example in content["examples"].values()]
    if media_type == "application/json":
        return [{"url": url, "json": body} for body in bodies]
    # JSON can hold no example of a file that must be a workbook or a .zip.
    files = [body["file"].encode() for body in bodies] or [template_bytes("zip")]
    return [{"url": url, "files": {"file": file}} for file in files]


def test_every_route_has_an_example_that_works_and_an_answer_as_documented(api, document):
    for method, path, operation in operations_of(document):
        [status] = [status for status in operation["responses"] if status.startswith("2")]
        documented = operation["responses"][status]
        requests = example_requests(path, operation, real_ids(api, path))
        assert requests, path
        for request in requests:
            response = answer(api.request(method, **request), int(status))
            assert all(header in response.headers for header in documented.get("headers", ())), path
            if response.headers.get("Content-Type") == "application/json":
                content = documented["content"]["application/json"]
                assert_fits(document, content, response.json())
                assert_fits(document, content, content["example"])


def test_nothing_promised_in_the_committed_document_is_broken(document):
    """After an addition, run scripts/write_openapi.py to promise it too."""
    assert breaking_changes(PROMISED, document) == []


def schema(document, name):
    return document["components"]["schemas"][name]


BREAKS = {
    "is gone": lambda new: new["paths"]["/v1/jobs"].pop("get"),
    "query limit is gone": lambda new: new["paths"]["/v1/jobs"]["get"]["parameters"].pop(4),
    "202 is gone": lambda new: new["paths"]["/v1/jobs"]["post"]["responses"].pop("202"),
    "Job.progress is gone": lambda new: schema(new, "Job")["properties"].pop("progress"),
    "Job.id is now optional": lambda new: schema(new, "Job")["required"].remove("id"),
    "Job.id is no longer string": lambda new: schema(new, "Job")["properties"]["id"].update(type="integer"),
    "Cargo.name is now required": lambda new: schema(new, "Cargo")["required"].append("name"),
    "Cargo.id accepts less": lambda new: schema(new, "Cargo")["properties"]["id"].update(maxLength=8),
    "Options.seed has another default": lambda new: schema(new, "Options")["properties"]["seed"].update(
        default=2
    ),
    "ErrorCode has lost": lambda new: schema(new, "ErrorCode")["enum"].pop(),
}


@pytest.mark.parametrize("expected", BREAKS)
def test_a_breaking_change_is_noticed(expected):
    new = copy.deepcopy(PROMISED)
    BREAKS[expected](new)
    assert expected in "\n".join(breaking_changes(PROMISED, new))


def test_an_addition_breaks_nothing():
    new = copy.deepcopy(PROMISED)
    new["paths"]["/v1/fleets"] = new["paths"]["/v1/jobs"]
    schema(new, "Cargo")["properties"]["grade"] = {"type": "string"}
    schema(new, "ErrorCode")["enum"].append("new_code")
    assert breaking_changes(PROMISED, new) == []


def test_the_manual_lists_every_route_error_code_and_limit(document):
    page = (DOCS / "api.md").read_text()
    for method, path, _ in operations_of(document):
        route = re.sub(r"(?<=})/(ports|vessels|cargoes|storages|inventory_pairs|fuels)\b", "/{part}", path)
        assert f"`{method.upper()} {re.sub(r'{(scenario|job|schedule)_id}', '{id}', route)}`" in page
    for code in ErrorCode:
        assert f"| {code.status} | `{code}` |" in page
    for name, field in Settings.model_fields.items():
        if name.startswith("max_") and name != "max_attempts":
            assert f"| `LAYCAN_{name.upper()}` | {field.default:,} |" in page
