"""Trying a change to a plan, and reporting what has happened to it."""

import json

import pytest
from playwright.sync_api import expect

from laycan import examples
from tests.support.browser import MARKUP, as_shown

MARKED = f"{MARKUP}#?/S5"


def carriers(plan):
    calls = [(route["vessel"], call) for route in plan["routes"] for call in route["calls"]]
    return {work["cargo"]: vessel for vessel, call in calls for work in call["operations"] if "cargo" in work}


@pytest.fixture
def planned(tab, service):
    """The finished job on show."""
    scenario = json.loads(json.dumps(examples.load("port-codes")).replace('"S5"', json.dumps(MARKED)))
    scenario["cargoes"][-1]["freight_per_unit"] = 1
    stored = service.http.post("/v1/scenarios", json=scenario).json()
    request = {"scenario_id": stored["id"], "options": {"iterations": 300}}
    job = service.wait_for(service.http.post("/v1/jobs", json=request).json()["id"])
    tab.open(f"jobs/{job['id']}")
    return job


def tried(tab, service, *moves):
    """The plan of the trial on show, once its answer is there."""
    expect(tab.page.locator(".move")).to_have_count(len(moves))
    expect(tab.page.locator(".move")).to_contain_text(moves)
    expect(tab.button("Keep")).to_be_visible()
    plan = service.result(tab.page.url.partition("trial=")[2][:32])
    expect(tab.card("Trial").locator("data")).to_contain_text(as_shown(plan["changes"]["profit_change"]))
    expect(tab.figure("Profit")).to_have_text(as_shown(plan["profit"]))
    return plan


def plan_job(service, job):
    return service.http.get(f"/v1/scenarios/{job['scenario_id']}/plan").headers["Laycan-Job-Id"]


def test_cargoes_are_dragged_into_and_out_of_the_plan_and_the_trial_is_discarded(tab, service, planned):
    baseline = service.result(planned["id"])
    assert MARKED not in carriers(baseline)
    tab.drag(tab.button(MARKED), tab.page.locator("button.gantt-name", has_text="Gannet"))
    assert carriers(tried(tab, service, f"{MARKED} on Gannet"))[MARKED] == "Gannet"

    laden = tab.page.locator(".gantt-rows svg text", has_text="S1").first
    tab.drag(laden, tab.page.locator(".tray .quiet"))
    both = carriers(tried(tab, service, f"{MARKED} on Gannet", "S1 left out"))
    assert (both[MARKED], both.get("S1")) == ("Gannet", None)
    tab.button(f"Undo {MARKED} on Gannet").click()
    assert not {MARKED, "S1"} & carriers(tried(tab, service, "S1 left out")).keys()
    assert plan_job(service, planned) == planned["id"]
    assert tab.page.locator("img[src=x]").count() == 0

    tab.button("Discard").click()
    expect(tab.card("Trial")).to_have_count(0)
    expect(tab.figure("Profit")).to_have_text(as_shown(baseline["profit"]))
    jobs = service.http.get("/v1/jobs", params={"scenario_id": planned["scenario_id"]}).json()["items"]
    assert [job["id"] for job in jobs] == [planned["id"]]


def test_a_cargo_is_moved_by_keyboard_and_the_trial_is_kept(tab, service, planned):
    tab.button(MARKED).press("Enter")
    expect(tab.field("Cargo")).to_be_focused()
    tab.page.keyboard.press("Tab")
    tab.page.keyboard.type("Kit")
    tab.page.keyboard.press("Tab")
    tab.page.keyboard.press("Enter")
    tried(tab, service, f"{MARKED} on Kittiwake")
    tab.button("Keep").press("Enter")

    assert tab.await_job("Replan") == plan_job(service, planned)
    cargoes = service.http.get(f"/v1/scenarios/{planned['scenario_id']}/cargoes").json()["items"]
    assert cargoes[-1]["pinned_vessel"] == "Kittiwake"


def test_a_delay_a_position_and_a_reading_are_reported_and_replanned_in_one_step(tab, service, planned):
    tab.refusals = {422}
    tab.button("Report and replan").click()
    delays, positions, readings = (
        tab.page.get_by_role("group", name=name) for name in ("Delays", "Positions", "Stock readings")
    )
    for group in (delays, positions, readings):
        group.get_by_text("Add", exact=True).click()
        group.get_by_label("At", exact=True).fill("2027-05-04 12:00")
    delays.get_by_label("Vessel").select_option("Kittiwake")
    positions.get_by_label("Vessel").select_option("Gannet")
    readings.get_by_label("Storage").select_option("Hamburg yard")
    tab.fill({"Hours": "-6", "Port": "Rotterdam", "Level": "7000", "As of, UTC": "2027-05-04T12:00"})
    tab.limit_iterations()
    tab.button("Start replan").click()
    expect(tab.field("Hours")).to_have_attribute("aria-invalid", "true")
    tab.field("Hours").fill("6")
    tab.button("Start replan").click()

    job = service.job(tab.await_job("Replan"))
    expect(tab.card("Fleet schedule").locator(".legend")).to_contain_text("Delay")
    assert (job["baseline_job_id"], job["scenario_version"]) == (planned["id"], 2)
    tab.open(f"scenarios/{job['scenario_id']}/reports")
    expect(tab.field("Port")).to_have_value("NLRTM")
    tab.button("Remove entry 1 of Delays").click()
    tab.button("Save").click()
    expect(tab.page.get_by_text("Version 3")).to_be_visible()
    actuals = service.http.get(f"/v1/scenarios/{job['scenario_id']}/actuals").json()
    assert (actuals["delays"], actuals["readings"][0]["level"]) == ([], 7000)
