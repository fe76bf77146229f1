"""Changing a scenario where it stands."""

import pytest
from playwright.sync_api import expect

from laycan import examples
from tests.support.browser import MARKUP


@pytest.fixture
def edited(tab, service):
    """Opens a part of a stored example, and gives the scenario's address."""
    tab.refusals = {422}
    return lambda part: f"/v1/scenarios/{tab.open_stored(service, examples.load('port-codes'), part)}"


def save(tab, version, button="Save"):
    tab.button(button).click()
    expect(tab.page.get_by_text(f"Version {version}")).to_be_visible()


def test_a_cargo_is_added_by_port_names_with_each_fault_at_its_field(tab, service, edited):
    address = edited("cargoes")
    tab.button("Add a cargo").click()
    tab.field("Kind").select_option("spot")
    laycan = tab.page.get_by_role("group", name="Laycan")
    laycan.get_by_label("From").fill("20 May 2027")
    laycan.get_by_label("To").fill("2027-05-18")
    tab.fill({"Id": "C1", "Load port": "rotterdam", "Discharge port": "Klaipeda", "Quantity": "lots"})
    tab.button("Save").click()
    expect(tab.field("Quantity")).to_be_focused()
    expect(tab.field("Quantity")).to_have_accessible_description(
        "“lots” is not a number; write it like 1500.5"
    )

    tab.field("Quantity").fill("4,500")
    tab.button("Save").click()
    expect(tab.field("Id")).to_have_accessible_description(
        "The scenario already has this cargo; edit that one"
    )
    tab.field("Id").fill(f"{MARKUP}/?")
    tab.button("Save").click()
    expect(laycan.locator(".fault")).to_contain_text("before")
    laycan.get_by_label("To").fill("2027-05-22")
    save(tab, 2)

    scenario = service.http.get(address).json()["scenario"]
    assert scenario["cargoes"][-1] == {
        "id": f"{MARKUP}/?",
        "kind": "spot",
        "load_port": "NLRTM",
        "discharge_port": "LTKLJ",
        "quantity": 4500,
        "load_window": {"from": "2027-05-20", "to": "2027-05-22"},
    }
    assert scenario["ports"][-1]["id"] == "LTKLJ"
    assert tab.page.locator("img[src=x]").count() == 0
    tab.page.once("dialog", lambda question: question.accept())
    save(tab, 3, f"Remove {MARKUP}/?")
    assert len(service.http.get(address).json()["scenario"]["cargoes"]) == 7


def test_two_people_edit_one_vessel_and_neither_loses_a_change(tab, service, edited):
    vessel = f"{edited('vessels')}/vessels/Gannet"
    tab.button("Edit Gannet").click()
    tab.fill({"Capacity": "7600", "Speed, knots": "13"})
    tab.show("Cargoes")
    theirs = service.http.get(vessel).json() | {"speed_knots": 10, "cost_per_sailing_day": 4700}
    service.http.put(vessel, json=theirs).raise_for_status()
    tab.show("Vessels")
    tab.button("Save").click()

    expect(tab.field("Speed, knots")).to_have_accessible_description(
        "Someone else has just changed this to 10. Save again to keep yours"
    )
    assert service.http.get(vessel).json() == theirs
    save(tab, 3)
    assert service.http.get(vessel).json() == theirs | {"capacity": 7600, "speed_knots": 13}


def test_a_save_that_is_overtaken_on_its_way_is_made_again_on_the_newer_version(tab, service, edited):
    address = edited("storages")
    storage = f"{address}/storages/Hamburg yard"
    theirs = service.http.get(storage).json() | {"min": 1100}

    def overtake(route):
        if route.request.headers.get("if-match") == '"1"':
            service.http.put(storage, json=theirs).raise_for_status()
        route.continue_()

    tab.refusals = {412}
    tab.button("Edit Hamburg yard").click()
    tab.field("Maximum").fill("16000")
    tab.page.route(f"**{address}", overtake)
    save(tab, 3)
    assert service.http.get(storage).json() == theirs | {"max": 16000}


def test_pasted_rows_add_and_change_cargoes_and_ask_where_a_cell_is_unclear(tab, service, edited):
    address = edited("cargoes")
    tab.button("Paste rows").click()
    tab.field("Rows").fill(
        "Ref\tLoad\tDisport\tQty (mt)\tLaydays\tCancelling\tBroker\n"
        f'"{MARKUP} ""A"""\tHamburg\tIEDUB\t4.500\t01/06/2027\t13/06/2027\tAnn\n'
        "S5\tIEDUB\tPLGDN\t3200\t7 Jun 2027\t2027-06-10\t\n"
    )
    tab.field("Kind, for every row").select_option("spot")
    tab.button("Save 2 rows").click()
    expect(tab.page.locator("td .fault")).to_contain_text(
        ["choose the decimal mark", "choose the date order"]
    )
    tab.field("Date order").select_option("dmy")
    tab.field("Decimal mark").select_option("comma")
    save(tab, 2, "Save 2 rows")

    *_, changed, added = service.http.get(f"{address}/cargoes").json()["items"]
    laycan = {"from": "2027-06-07", "to": "2027-06-10"}
    assert changed == examples.load("port-codes")["cargoes"][-1] | {"quantity": 3200, "load_window": laycan}
    assert added == {
        "id": f'{MARKUP} "A"',
        "kind": "spot",
        "load_port": "DEHAM",
        "discharge_port": "IEDUB",
        "quantity": 4500,
        "load_window": {"from": "2027-06-01", "to": "2027-06-13"},
    }


def test_the_settings_take_a_list_of_fuels(tab, service, edited):
    address = edited("settings")
    tab.button("Add to Fuels").click()
    tab.fill({"Id": "VLSFO", "Price per tonne": "-5", "Sea margin, %": "5%", "Currency": ""})
    tab.button("Save").click()
    expect(tab.field("Price per tonne")).to_have_attribute("aria-invalid", "true")
    tab.field("Price per tonne").fill("600")
    save(tab, 2)
    scenario = service.http.get(address).json()["scenario"]
    assert scenario["fuels"] == [{"id": "VLSFO", "price_per_tonne": 600}]
    assert scenario["sea_margin_percent"] == 5
    assert "currency" not in scenario


def test_every_example_comes_through_the_forms_unchanged(tab):
    scenarios = [examples.load(name) for name in examples.names()]
    tab.open()
    read = tab.page.evaluate(
        """async (scenarios) => {
            const { draftOf, DraftReader } = await import("app/edit/draft.js");
            const { loadShapes } = await import("app/edit/schema.js");
            const { Catalogue } = await import("app/plan/catalogue.js");
            const shape = (await loadShapes())("Scenario");
            return Promise.all(scenarios.map((scenario) => {
                const catalogue = new Catalogue(scenario);
                return new DraftReader(catalogue).read(shape, draftOf(shape, scenario, catalogue));
            }));
        }""",
        scenarios,
    )
    assert read == scenarios


def test_typed_numbers_and_dates_are_read_or_refused_but_never_guessed(tab):
    cases = {
        ("readNumber", "1,500", "point"): 1500,
        ("readNumber", "1,500", "comma"): 1.5,
        ("readNumber", "1,500", None): "two ways",
        ("readNumber", "1,5", "point"): "not a number",
        ("readNumber", "-1 234 567,5", None): -1234567.5,
        ("readNumber", "0.125", None): 0.125,
        ("readNumber", "1e-7", "point"): 1e-7,
        ("readNumber", "0x10", None): "not a number",
        ("readNumber", "-", None): "not a number",
        ("readMoment", "03/04/2027", None): "two ways",
        ("readMoment", "03/04/2027", "mdy"): "2027-03-04",
        ("readMoment", "27/03/04", "ymd"): "2027-03-04",
        ("readMoment", "25.03.2027 6:30", None): "2027-03-25T06:30",
        ("readMoment", "5-Mar-27", None): "2027-03-05",
        ("readMoment", "March 5, 2027", "dmy"): "2027-03-05",
        ("readMoment", "31/02/2027", None): "not a date",
        ("readMoment", "2027-03-05T14:30+02:00", None): "2027-03-05T14:30+02:00",
    }
    tab.open()
    read = tab.page.evaluate(
        """async (cases) => {
            const typed = await import("app/edit/typed.js");
            return cases.map(([reader, text, convention]) => {
                try {
                    return typed[reader](text, convention);
                } catch (error) {
                    return /two ways|not a \\w+/.exec(error.message)[0];
                }
            });
        }""",
        [list(case) for case in cases],
    )
    assert dict(zip(cases, read, strict=True)) == cases


def test_a_pair_is_built_from_copied_storages_and_a_port_in_use_is_not_removed(tab, service, edited):
    address = edited("storages")
    for version, (original, port) in enumerate((("Bergen quarry", "SEGOT"), ("Hamburg yard", "PLGDN")), 2):
        tab.button(f"Edit {original}").click()
        tab.button("Copy to a new row").click()
        tab.fill({"Id": port, "Port": port, "Product": "salt"})
        save(tab, version)
    tab.show("Inventory pairs")
    tab.button("Add a pair").click()
    tab.field("Source").select_option("SEGOT")
    tab.field("Sink").select_option("PLGDN")
    tab.fill({"Id": "Salt", "Most visits": "3", "Smallest parcel": "0", "Largest parcel": "6000"})
    save(tab, 4)
    scenario = service.http.get(address).json()["scenario"]
    assert scenario["storages"][2] == scenario["storages"][0] | {
        "id": "SEGOT",
        "port": "SEGOT",
        "product": "salt",
    }
    assert scenario["inventory_pairs"][1]["sink"] == "PLGDN"

    tab.show("Ports")
    tab.page.once("dialog", lambda question: question.accept())
    tab.button("Remove IEDUB").click()
    expect(tab.page.get_by_role("alert")).to_contain_text("cargoes S5: load_port")


def test_a_leg_whose_end_is_changed_replaces_itself(tab, service):
    legs = [{"from": "NLRTM", "to": "GBLIV", "distance_nm": 700}]
    scenario_id = tab.open_stored(service, examples.load("port-codes") | {"legs": legs}, "legs")
    tab.page.get_by_role("button", name="Edit NLRTM").click()
    tab.field("To").fill("Dublin")
    save(tab, 2)
    expect(tab.card("Legs").locator("tbody tr")).to_contain_text(["NLRTMIEDUB700"])
    stored = service.http.get(f"/v1/scenarios/{scenario_id}").json()["scenario"]
    assert stored["legs"] == [legs[0] | {"to": "IEDUB"}]
