from concurrent.futures import ThreadPoolExecutor
from urllib.parse import quote

import pytest

from laycan.app.schemas.samples import ACTUALS, SCENARIO, SPARE_PARTS
from tests.support.api import answer, refusal

CARGO, VESSEL = SPARE_PARTS["cargoes"], SPARE_PARTS["vessels"]


def ids(api, url):
    return [item["id"] for item in api.read(url)["items"]]


@pytest.mark.parametrize("cargo_id", ["2027/03/A", "/a//b/", "50% ?#&+", "Ålesund 船", "two\nlines\n"])
def test_any_id_can_be_put_read_and_removed(api, cargo_id):
    scenario = api.store()
    url = f"{scenario}/cargoes/{quote(cargo_id, safe='')}"

    assert answer(api.put(url, json=CARGO | {"id": cargo_id}), 200).headers["ETag"] == '"2"'
    assert api.read(url) == CARGO | {"id": cargo_id}
    assert answer(api.delete(url), 200).json()["version"] == 3
    assert ids(api, f"{scenario}/cargoes") == ["C1"]
    refusal(api.get(url), 404, "not_found")
    refusal(api.delete(url), 404, "not_found")


def test_the_id_in_the_body_may_be_left_out_but_not_differ(api):
    url = f"{api.store()}/cargoes/C1"
    assert set(refusal(api.put(url, json=CARGO), 422, "invalid_input")) == {"id"}
    answer(api.put(url, json={field: value for field, value in CARGO.items() if field != "id"}), 200)
    assert api.read(url) == CARGO | {"id": "C1"}


def test_a_batch_brings_a_cargo_with_its_new_port_in_one_version(api):
    url = api.store()
    legs = [{"from": "DEHAM", "to": port, "distance_nm": 400} for port in ("NLRTM", "NOMON")]
    upsert = {"cargoes": [CARGO | {"discharge_port": "DEHAM"}], "ports": [{"id": "DEHAM"}], "legs": legs}

    edited = answer(api.patch(url, json={"upsert": upsert, "remove": {"cargoes": ["C1"]}}), 200).json()

    assert (edited["version"], edited["counts"]["legs"]) == (2, 3)
    assert ids(api, f"{url}/cargoes") == ["C2"]
    removed = api.patch(url, json={"remove": {"ports": ["DEHAM"], "cargoes": ["C2"]}})
    assert answer(removed, 200).json()["counts"]["legs"] == 1


def test_a_faulty_batch_stores_nothing_and_names_its_own_fields(api):
    url = api.store()
    cargoes = [CARGO | {"load_port": "nowhere", "quantity": -1}, CARGO, "C3"]
    edit = {"upsert": {"cargoes": cargoes}, "remove": {"vessels": ["Petrel"], "storages": ["refinery"]}}

    assert set(refusal(api.patch(url, json=edit), 422, "invalid_input")) == {
        "upsert.cargoes[0].load_port",
        "upsert.cargoes[0].quantity",
        "upsert.cargoes[1]",
        "upsert.cargoes[2]",
        "remove.vessels[0]",
        "scenario.inventory_pairs[0].source",
    }
    assert api.read(url)["version"] == 1


def test_a_vessel_takes_its_own_terms_with_it_but_a_commitment_holds_it(api):
    terms = {"allowed_vessels": ["Fulmar", "Gannet"], "handling": [{"vessel": "Gannet", "load_hours": 5}]}
    url = api.store(
        SCENARIO
        | {
            "vessels": [*SCENARIO["vessels"], VESSEL],
            "legs": [*SCENARIO["legs"], {"from": "NLRTM", "to": "NOMON", "hours": 40, "vessel": "Gannet"}],
            "cargoes": [CARGO | terms | {"pinned_vessel": "Fulmar"}],
        }
    )

    answer(api.delete(f"{url}/vessels/Gannet"), 200)

    scenario = api.read(url)["scenario"]
    assert scenario["legs"] == SCENARIO["legs"]
    assert (scenario["cargoes"][0]["allowed_vessels"], scenario["cargoes"][0]["handling"]) == (["Fulmar"], [])
    assert "scenario.cargoes[0].pinned_vessel" in refusal(
        api.delete(f"{url}/vessels/Fulmar"), 422, "invalid_input"
    )


def test_edits_through_two_api_processes_lose_nothing(api_with):
    apis = api_with(), api_with()
    url = apis[0].store()

    def add(number):
        return apis[number % 2].put(f"{url}/cargoes/N{number}", json=CARGO | {"id": f"N{number}"})

    with ThreadPoolExecutor(8) as pool:
        versions = [answer(response, 200).json()["version"] for response in pool.map(add, range(8))]

    assert sorted(versions) == list(range(2, 10))
    assert len(ids(apis[0], f"{url}/cargoes")) == 9


def test_a_report_sent_again_is_not_doubled_however_its_moment_is_spelt(api):
    url = f"{api.store()}/actuals"
    loading = {"vessel": "Fulmar", "action": "load", "cargo": "C1", "quantity": 9000}
    operation = loading | {"start": "2027-03-04T10:00:00Z", "end": "2027-03-04T20:00:00Z"}
    answer(api.post(url, json=ACTUALS | {"operations": [operation]}), 200)
    corrected = {
        "delays": [{"vessel": "Fulmar", "at": "2027-03-02T07:00:00+01:00", "hours": 12}],
        "readings": [{"storage": "terminal", "at": "2027-03-03", "level": 8700}],
        "operations": [operation | {"start": "2027-03-04T11:00:00Z"}],
    }

    answer(api.post(url, json=corrected), 200)

    assert api.read(url) == corrected | {"positions": []}


def test_a_vessel_keeps_only_the_position_last_reported(api):
    url = f"{api.store()}/actuals"
    for at in ("2027-03-05", "2027-03-04"):
        answer(api.post(url, json={"positions": [{"vessel": "Fulmar", "port": "NOMON", "at": at}]}), 200)
    assert [report["at"] for report in api.read(url)["positions"]] == ["2027-03-04"]


def test_reports_add_up_until_they_are_replaced(api):
    url = f"{api.store()}/actuals"
    later = {"readings": [{"storage": "terminal", "at": "2027-03-04", "level": 8200}]}
    api.post(url, json=ACTUALS)
    api.post(url, json=later)
    assert len(api.read(url)["readings"]) == 2

    answer(api.put(url, json=later), 200)

    assert api.read(url) == later | {"positions": [], "delays": [], "operations": []}


def test_a_faulty_report_is_named_by_its_place_in_the_request(api):
    url = f"{api.store()}/actuals"
    api.post(url, json=ACTUALS)
    reports = {
        "readings": [{"storage": "terminl", "at": "2027-03-04", "level": 1}],
        "delays": [{"vessel": []}],
    }
    faults = refusal(api.post(url, json=reports), 422, "invalid_input")
    assert set(faults) == {"readings[0].storage", "delays[0].vessel", "delays[0].at", "delays[0].hours"}
