import io
import json
import zipfile

import pytest
from python_calamine import CalamineWorkbook

from laycan.app.schemas.samples import SCENARIO
from laycan.solver.formats import TableSurvey
from laycan.solver.formats.archive import pack
from tests.support.api import answer, id_in, refusal
from tests.support.shared import DATA, needs_shared


def upload(api, content, **params):
    return api.post("/v1/scenarios/upload", files={"file": ("fleet", content)}, params=params)


def download(api, url, **params):
    return answer(api.get(url, params=params), 200).content


@pytest.mark.parametrize("file_format", ["xlsx", "csv", "json"])
def test_an_export_uploads_as_the_next_version_with_nothing_lost(api, file_format):
    url = api.store()

    uploaded = upload(api, download(api, f"{url}/export", format=file_format), scenario_id=id_in(url))

    assert answer(uploaded, 201).json()["version"] == 2
    assert api.read(url)["scenario"] == SCENARIO


def test_an_ambiguous_date_names_the_parameter_that_settles_it(api):
    archive = zipfile.ZipFile(io.BytesIO(download(api, f"{api.store()}/export", format="csv")))
    tables = {name: archive.read(name).replace(b"2027-03-04", b"04/03/2027") for name in archive.namelist()}

    assert "date_order" in str(refusal(upload(api, pack(tables)), 422, "invalid_input"))

    url = answer(upload(api, pack(tables), date_order="dmy"), 201).headers["Location"]
    assert api.read(url)["scenario"] == SCENARIO


def test_a_scenario_with_no_name_is_listed_under_its_files_even_after_an_edit(api):
    file = ("Tromsø Q1.json", json.dumps(SCENARIO | {"name": None}))
    url = api.post("/v1/scenarios/upload", files={"file": file}).headers["Location"]
    assert api.delete(f"{url}/cargoes/C1").json()["name"] == "Tromsø Q1"


def test_an_owners_own_tables_are_surveyed_and_uploaded_with_the_guesses(api):
    tables = {
        "Tonnage.csv": b"Ship,DWCC (mt),Open port,Speed (kn)\nAurora,32000,NLRTM,13",
        "Spot.csv": b"Ref,POL,POD,Qty (mt),Laycan,Lump sum\nS1,NLRTM,ESBIO,25000,20-24 Mar 2027,600000",
    }
    url, file = "/v1/scenarios/upload", {"file": ("fleet", pack(tables))}
    refusal(api.post(url, files=file), 422, "invalid_input")
    survey = TableSurvey.model_validate(answer(api.post(f"{url}/survey", files=file), 200).json())
    mapping = survey.as_mapping().model_dump() | {"values": {"start": "2027-03-01", "end": "2027-05-01"}}

    stored = answer(api.post(url, files=file, data={"mapping": json.dumps(mapping)}), 201)

    assert api.read(f"{stored.headers['Location']}/cargoes/S1")["freight"] == 600000
    for bad, path in (("{", "mapping"), ('{"sheet": {}}', "mapping.sheet")):
        assert list(refusal(api.post(url, files=file, data={"mapping": bad}), 422, "invalid_input")) == [path]


def test_a_result_downloads_as_a_workbook(api):
    job = api.planned(api.store())
    response = answer(api.get(f"{job}/export"), 200)

    workbook = CalamineWorkbook.from_filelike(io.BytesIO(response.content))

    assert response.headers["Content-Disposition"] == f'attachment; filename="plan-{id_in(job)}.xlsx"'
    assert any(
        "gasoil#1" in str(workbook.get_sheet_by_name(name).to_python()) for name in workbook.sheet_names
    )


def test_the_template_comes_as_a_workbook_or_as_csv(api):
    assert "xl/workbook.xml" in zipfile.ZipFile(io.BytesIO(download(api, "/v1/template"))).namelist()
    assert (
        "vessels.csv" in zipfile.ZipFile(io.BytesIO(download(api, "/v1/template", format="csv"))).namelist()
    )


def test_every_example_can_be_posted_as_it_is_served(api):
    examples = api.read("/v1/examples")["items"]
    assert "atlantic" in [example["name"] for example in examples]
    for example in examples:
        url = api.store(api.read(f"/v1/examples/{example['name']}"))
        assert api.read(url)["counts"]["vessels"] == example["vessels"]
    refusal(api.get("/v1/examples/none"), 404, "not_found")


def test_uploads_are_held_to_the_limits(api_with):
    api = api_with(max_body_bytes=10_000, max_ports=1)
    refusal(upload(api, b" " * 10_001), 413, "body_too_large")
    assert "unpacks" in str(refusal(upload(api, pack({"ports.csv": b"," * 1_000_000})), 422, "invalid_input"))
    assert set(refusal(upload(api, json.dumps(SCENARIO).encode()), 422, "limit_exceeded")) == {"ports"}


def test_a_faulty_form_says_how_to_send_one(api):
    url, file = "/v1/scenarios/upload", {"file": ("fleet", json.dumps(SCENARIO))}
    refusal(api.post(url, json=SCENARIO), 415, "unsupported_media_type")
    refusal(
        api.post(url, content=b"x", headers={"Content-Type": "multipart/form-data"}), 400, "malformed_body"
    )
    assert set(refusal(api.post(url, files={"sheet": b"x"}), 422, "invalid_input")) == {"file", "sheet"}
    assert set(refusal(api.post(url, files=file, data={"encoding": "x"}), 422, "invalid_input")) == {
        "encoding"
    }
    assert set(refusal(api.post(url, files=file, params={"encoding": "x"}), 422, "invalid_input")) == {
        "encoding"
    }


@needs_shared
def test_a_benchmark_file_uploads_as_it_is_published(api):
    content = next((DATA / "hemmati").glob("*_C11_V4_*")).read_bytes()
    assert answer(upload(api, content), 201).json()["counts"]["cargoes"] == 11
