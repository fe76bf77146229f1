"""What a planner does, from the first page on, with the mouse and keyboard only."""

import io
import re
import zipfile

from playwright.sync_api import expect
from python_calamine import CalamineWorkbook

from laycan import examples
from laycan.solver.formats import scenario_bytes
from laycan.solver.generating import generate_tramp
from laycan.solver.model.validation import parse_scenario
from tests.support.browser import MARKUP, as_shown

AMBIGUOUS_TABLES = {
    "scenario.csv": "start;end\n2027-03-01;2027-06-01",
    "ports.csv": "id\nNLRTM\nGBLIV",
    "vessels.csv": "id;capacity;open_port;open_at;speed_knots\nTern;1,500;NLRTM;03/04/2027;12",
}


def zipped(tables):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, text in tables.items():
            archive.writestr(name, text)
    return content.getvalue()


def test_a_workbook_of_port_codes_goes_to_the_gantt_chart_and_back_to_excel(tab, service):
    scenario = examples.load("port-codes")
    assert "legs" not in scenario
    assert all(port.keys() == {"id"} for port in scenario["ports"])
    tab.open()
    tab.upload("fleet.xlsx", scenario_bytes(parse_scenario(scenario), "xlsx"))
    tab.limit_iterations()
    tab.button("Start plan").click()
    plan = service.result(tab.await_job("Plan"))
    calls = [(route["vessel"], call) for route in plan["routes"] for call in route["calls"]]
    operations = [(vessel, operation) for vessel, call in calls for operation in call["operations"]]

    assert plan["feasible"]
    expect(tab.figure("Profit")).to_have_text(as_shown(plan["profit"]))
    expect(tab.page.locator("button.gantt-name strong")).to_have_text([v["id"] for v in scenario["vessels"]])
    bars = tab.page.locator(".gantt-rows").locator('path[fill="#1f9d74"], path[fill="#e58a1f"]')
    expect(bars).to_have_count(len(operations))
    expect(tab.page.locator(".track.estimated").first).to_be_attached()
    expect(tab.page.locator(".leaflet-land-pane path")).to_have_attribute("d", re.compile(r"(L\d+ \d+){20}"))

    name, content = tab.download("Export to Excel")
    heading, *rows = (
        CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_name("schedule").to_python()
    )
    exported = [(row[heading.index("vessel")], row[heading.index("action")]) for row in rows]
    assert name.endswith(".xlsx")
    assert [row for row in exported if row[1]] == [(vessel, work["action"]) for vessel, work in operations]
    assert "schedule.csv" in zipfile.ZipFile(io.BytesIO(tab.download("CSV")[1])).namelist()


def test_ambiguous_cells_are_named_and_the_settings_settle_them(tab):
    tab.refusals = {422}
    tab.open()
    tab.upload("fleet.zip", zipped(AMBIGUOUS_TABLES))
    faults = tab.page.get_by_role("alert").get_by_role("listitem")
    expect(faults.filter(has_text="date_order")).to_contain_text(re.compile(r"vessels.*row 2.*column D"))
    expect(faults.filter(has_text="decimal_mark")).to_contain_text(re.compile(r"vessels.*row 2.*column B"))

    tab.field("Date order").select_option("dmy")
    tab.field("Decimal mark").select_option("point")
    tab.button("Upload").click()
    expect(tab.page.get_by_role("row", name="Tern")).to_contain_text("1,500NLRTM3 Apr 00:00")


def test_what_the_reader_inferred_from_a_new_version_is_told(tab, service):
    tab.open_stored(service, examples.load("port-codes"))
    vessels = AMBIGUOUS_TABLES["vessels.csv"].replace("1,500", "900") + "\nSkua;900;NLRTM;25/04/2027;12"
    tab.button("Upload a new version").click()
    tab.upload("fleet.zip", zipped(AMBIGUOUS_TABLES | {"vessels.csv": vessels}))
    expect(tab.page.get_by_text("Version 2")).to_be_visible()
    expect(tab.page.locator(".notice", has_text="How the file was read")).to_contain_text("2027-04-03")


def test_an_example_is_compared_and_each_arm_has_its_plan(tab, service):
    tab.open()
    tab.button("Load atlantic").click()
    tab.field("Job").select_option("comparison")
    tab.field("Tolerances, %").fill("5")
    tab.field("Samples").fill("2")
    tab.page.get_by_label("Each pair alone").check()
    tab.limit_iterations()
    tab.button("Start comparison").click()
    comparison = service.result(tab.await_job("Comparison"))
    molco, moloo = comparison["coa"]
    lead = tab.page.locator(".figures > div").first
    expect(lead).to_contain_text(re.compile(rf"Against MOLCO 5%\+?{as_shown(molco['like_for_like_gain'])}"))
    expect(lead).to_contain_text(f"rebate of {molco['break_even_rebate_per_unit']:.2f} USD per t")
    customers = tab.card("Whom to approach first").locator("tbody tr")
    expect(customers).to_have_count(len(molco["by_pair"]))
    expect(customers.first).to_contain_text(as_shown(molco["by_pair"][0]["like_for_like_gain"]))
    expect(tab.card("How sure it is")).to_contain_text(f"{molco['spread']['feasible']} of 2")
    expect(tab.figure("VMI")).to_have_text(as_shown(comparison["vmi"]["profit"]))
    expect(tab.figure("MOLOO 5%")).to_have_text(as_shown(moloo["profit"]))

    tab.page.get_by_role("link", name="MOLCO 5%").click()
    tab.show("Vessels")
    tab.page.reload()
    expect(tab.figure("Profit")).to_have_text(as_shown(molco["profit"]))
    expect(tab.page.locator("tfoot")).to_contain_text(as_shown(molco["plan"]["fleet"]["voyage_tce_per_day"]))


def test_a_large_fleet_is_watched_stopped_and_searched(tab, service):
    scenario_id = tab.open_stored(service, generate_tramp(cargoes=150, vessels=90, pairs=0, contract_share=0))
    try:
        tab.field("Time limit, seconds").fill("300")
        tab.button("Start plan").click()
        tab.await_job("Plan", "Running")
        expect(tab.card("Progress").get_by_role("img", name="Best profit")).to_be_visible(timeout=600_000)
        tab.button("Stop").click()
        plan = service.result(tab.await_job("Plan", "Cancelled"))
    finally:
        for job in service.http.get("/v1/jobs", params={"scenario_id": scenario_id}).json()["items"]:
            service.http.post(f"/v1/jobs/{job['id']}/cancel")
    expect(tab.figure("Profit")).to_have_text(as_shown(plan["profit"]))
    expect(tab.page.locator("button.gantt-name")).to_have_count(90)
    tab.field("Find a vessel").fill("v77")
    expect(tab.page.locator("button.gantt-name strong")).to_have_text(["V77"])


def test_a_replan_shows_what_changed_since_its_baseline(tab, service):
    scenario = examples.load("port-codes")
    scenario_id = tab.open_stored(service, scenario)
    tab.limit_iterations()
    tab.button("Start plan").click()
    tab.await_job("Plan")
    service.http.delete(f"/v1/scenarios/{scenario_id}/cargoes/S3").raise_for_status()

    tab.button("Report and replan").click()
    tab.field("As of, UTC").fill("2027-05-06T12:00")
    tab.limit_iterations()
    tab.button("Start replan").click()
    plan = service.result(tab.await_job("Replan"))
    assert plan["as_of"] == "2027-05-06T12:00:00Z"
    expect(tab.card("Fleet schedule")).to_contain_text("As of 6 May 12:00")
    tab.show("Changes")
    expect(tab.figure("Baseline profit")).to_have_text(as_shown(plan["changes"]["previous_profit"]))
    expect(tab.card("Cargo changes").get_by_role("row", name="S3")).to_contain_text("Dropped")


def test_a_candidate_cargo_is_assessed(tab, service, solved):
    tab.open(f"jobs/{solved(examples.load('port-codes'))}")
    tab.button("Assess a cargo").click()
    tab.fill(
        {
            "Id": "Timber",
            "Load port": "DEHAM",
            "Discharge port": "SEGOT",
            "Quantity": "4000",
            "Freight per unit": "90",
            "As of, UTC": "2027-05-03T00:00",
        }
    )
    tab.page.get_by_role("group", name="Laycan").get_by_label("From").fill("2027-06-08")
    tab.page.get_by_role("group", name="Laycan").get_by_label("To").fill("2027-06-12")
    tab.limit_iterations()
    tab.button("Assess").click()
    assessment = service.result(tab.await_job("Assessment"))
    expect(tab.page.get_by_text("Timber is worth taking")).to_be_visible()
    expect(tab.figure("Break-even freight")).to_have_text(as_shown(assessment["break_even_freight"]))
    tab.show("Cargoes")
    expect(tab.card("Carried").get_by_role("row", name="Timber")).to_contain_text("360,000")


def test_a_schedule_is_created_paused_run_and_deleted(tab, service):
    tab.refusals = {422}
    scenario_id = tab.open_stored(service, examples.load("port-codes"))
    tab.button("Schedule").click()
    dialog = tab.page.get_by_role("dialog")
    tab.field("Name").fill("Night run")
    tab.field("History kept, days").fill("30")
    tab.field("Cron").fill("every night")
    tab.limit_iterations(in_dialog=True)
    tab.button("Create schedule").click()
    expect(dialog.get_by_role("alert")).to_contain_text("cron")
    tab.field("Cron").fill("0 2 29 2 *")
    tab.button("Create schedule").click()

    row = tab.page.get_by_role("row", name="Night run")
    expect(row).to_contain_text(re.compile(r"North Sea.*Asia/Tokyo.*28 Feb \d+ 17:00"))
    expect(row).to_contain_text("30 days back")
    tab.button("Pause").click()
    expect(row).to_contain_text("Paused")
    tab.button("Run now").click()
    tab.await_job("Plan")
    tab.page.go_back()
    tab.page.once("dialog", lambda question: question.accept())
    tab.button("Delete").click()
    expect(tab.page.get_by_text("No schedules yet")).to_be_visible()
    assert service.http.get("/v1/schedules", params={"scenario_id": scenario_id}).json()["items"] == []


def test_an_owners_own_workbook_is_mapped_from_guesses_instead_of_being_refused(tab, service):
    book = {
        "Fleet.csv": f'Ship;DWT;Open port;Speed;"{MARKUP}"\nTern;9000;NLRTM;12;4100',
        "Stems.csv": "Ref;Load port;Disport;Qty;Laycan\nC1;NLRTM;GBLIV;7000;5-8 May 2027",
        "Phones.csv": "Who;Extension\nAgent;12",
    }
    tab.refusals = {422}
    tab.open()
    tab.upload("ours.zip", zipped(book))
    dialog = tab.page.get_by_role("dialog")
    expect(dialog.get_by_label("DWT")).to_have_value("capacity")
    dialog.get_by_label(MARKUP).select_option("cost_per_sailing_day")
    tab.fill({"Kind, for every row": "contract", "Plan from": "2027-05-01", "Plan until": "2027-06-01"})
    tab.button("Upload as mapped").click()

    expect(tab.page.get_by_role("row", name="Tern")).to_contain_text("4,100")
    scenario = service.http.get(f"/v1/scenarios/{tab.page.url[-32:]}").json()["scenario"]
    assert [(cargo["kind"], cargo["discharge_port"]) for cargo in scenario["cargoes"]] == [
        ("contract", "GBLIV")
    ]
    assert tab.page.locator("img[src=x]").count() == 0


def test_a_planned_scenario_is_rolled_forward(tab, service):
    scenario_id = tab.open_stored(service, examples.load("port-codes"))
    request = {"scenario_id": scenario_id, "options": {"iterations": 300}}
    service.wait_for(service.http.post("/v1/jobs", json=request).json()["id"])
    tab.button("Roll forward").click()
    tab.fill({"New start, UTC": "2027-05-15T00:00", "New end, UTC": "2027-06-20T00:00"})
    tab.field("New end, UTC").press("Enter")
    expect(tab.page.locator(".page-header")).to_contain_text("Version 215 May 2027 to 20 Jun 2027")
