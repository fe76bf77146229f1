"""What the views show of results that are awkward in one way or another."""

import json
import re
from zoneinfo import ZoneInfo

from playwright.sync_api import expect

from laycan import examples
from laycan.solver.generating import generate_network
from laycan.solver.model.moments import parse_moment
from tests.support.browser import MARKUP

SPOT = {"kind": "spot", "quantity": 500, "freight": 90_000, "load_per_day": 250, "discharge_per_day": 500}


def pacific():
    """Tern ballasts for a day, waits, loads in Yokohama, and crosses the date line."""
    laycan = {"from": "2027-03-05", "to": "2027-03-06"}
    return {
        "start": "2027-03-01",
        "end": "2027-04-15",
        "ports": [
            {"id": "Yard"},
            {"id": "Yokohama", "lat": 35.4, "lon": 139.7, "timezone": "Asia/Tokyo", "call_hours": 6},
            {"id": "Vancouver", "lat": 49.3, "lon": -123.2},
        ],
        "legs": [
            {"from": "Yard", "to": "Yokohama", "hours": 24},
            {"from": "Yard", "to": "Vancouver", "hours": 400},
        ],
        "vessels": [
            {
                "id": "Tern",
                "capacity": 1000,
                "open_port": "Yard",
                "speed_knots": 14,
                "off_hire": [{"from": "2027-04-01", "to": "2027-04-03"}],
            }
        ],
        "cargoes": [
            SPOT
            | {"id": "Cars", "load_port": "Yokohama", "discharge_port": "Vancouver", "load_window": laycan}
        ],
    }


def test_the_itinerary_opens_from_the_keyboard_and_survives_a_reload(tab, solved):
    tab.open(f"jobs/{solved(pacific())}")
    tab.page.locator("button.gantt-name").press("Enter")
    expect(tab.card("Itinerary of Tern")).to_be_visible()
    tab.page.reload()
    expect(tab.card("Itinerary of Tern").locator("tbody tr")).to_contain_text(
        [
            "Ballast1 Mar 00:002 Mar 00:00",
            "Port time2 Mar 00:002 Mar 06:00",
            "Waiting2 Mar 06:004 Mar 15:00",
            "Loading4 Mar 15:006 Mar 15:00",
            re.compile(r"Laden6 Mar 15:00.*Yokohama → VancouverCars.*nm \(estimated\)"),
            "Discharging",
            "Off hire1 Apr 00:004 Apr 00:00",
        ]
    )


def test_a_laycan_is_drawn_in_its_ports_time_and_zooming_widens_it(tab, solved):
    tab.open(f"jobs/{solved(pacific())}")
    laycan = tab.page.locator('.gantt-rows path[fill="#8659c2"]')
    width = laycan.bounding_box()["width"]
    tab.card("Fleet schedule").get_by_label("Zoom in").click()
    expect(tab.page.locator(".gantt-rows").get_by_text("Off hire")).to_have_count(0)
    assert abs(laycan.bounding_box()["width"] - 2 * width) < 2
    tab.point_at(laycan)
    expect(tab.page.locator(".tip")).to_contain_text(re.compile("Tern · Laycan.*4 Mar 15:00 . 6 Mar 15:00"))


def test_the_map_crosses_the_date_line_and_names_ports_it_cannot_place(tab, solved):
    tab.open(f"jobs/{solved(pacific())}/map")
    expect(tab.card("Routes")).to_contain_text("for want of a position: Yard.")
    expect(tab.page.locator(".port-name")).to_have_count(2)
    west, east = (tab.page.locator(".port-name", has_text=name).bounding_box() for name in ("Yoko", "Vanc"))
    track = tab.page.locator(".track.estimated").bounding_box()
    assert west["x"] < east["x"]
    assert abs(track["width"] - (east["x"] - west["x"])) < 30


def test_an_infeasible_plan_says_so_and_why(tab, service, solved):
    scenario = pacific()
    scenario["cargoes"][0] |= {"kind": "contract", "load_window": {"from": "2027-03-01", "to": "2027-03-01"}}
    job = solved(scenario)
    plan = service.result(job)
    tab.open(f"jobs/{job}")
    tab.await_job("Plan", "Infeasible")
    expect(tab.page.get_by_role("alert")).to_contain_text("No feasible plan was found")
    tab.page.get_by_role("link", name="See 1 violation").click()
    expect(tab.card("Violations")).to_contain_text(plan["violations"][0]["message"])
    tab.show("Cargoes")
    expect(tab.card("Not carried")).to_contain_text(f"Out of reach{plan['unserved'][0]['detail']}")


def test_a_network_shows_every_storage_with_its_limits(tab, solved):
    scenario = generate_network(ports=3, days=10)
    tab.open(f"jobs/{solved(scenario)}")
    expect(tab.page.locator("button.gantt-name")).to_have_count(len(scenario["vessels"]))
    tab.show("Stock")
    expect(tab.page.locator(".curves h2")).to_have_text([storage["id"] for storage in scenario["storages"]])
    sink = next(storage for storage in scenario["storages"] if storage["rate_per_day"] < 0)
    expect(tab.card(sink["id"]).locator("svg text", has_text=re.compile("min|max"))).to_have_count(2)


def marked_up():
    text = json.dumps(examples.load("port-codes") | {"name": MARKUP, "currency": MARKUP})
    for name in ("Fulmar", "C1", "S5", "Hamburg yard", "Bergen quarry", "aggregates", "Aggregates"):
        text = text.replace(f'"{name}"', json.dumps(f"{MARKUP}#?/{name}"))
    scenario = json.loads(text)
    for port in scenario["ports"]:
        port["name"] = MARKUP
    return scenario


def test_markup_in_names_stays_text_in_every_view_label_and_tooltip(tab, service, solved):
    def expect_text(place):
        expect(place.first).to_contain_text(MARKUP)
        assert tab.page.locator("img[src=x]").count() == 0

    job = solved(marked_up(), "comparison", arms=[{"option": "molco", "tolerance_percent": 5}])
    tab.open(f"jobs/{job}")
    for view in ("VMI against COA", "Vessels", "Cargoes", "Stock", "Map", "Overview"):
        tab.show(view)
        expect_text(tab.page.locator(".view"))
    tab.page.locator("button.gantt-name").first.click()
    expect_text(tab.card(f"Itinerary of {MARKUP}#?/Fulmar"))
    tab.button("Close").click()
    expect_text(tab.page.locator(".gantt-rows svg text", has_text=MARKUP))
    expect_text(tab.page.locator(".port-name"))
    for target, fact in (
        ('.gantt-rows path[fill="#1f9d74"]', "Loading"),
        (".small-curve .chart", "Stock"),
        ('.map path[fill="#14202e"]', "Calls"),
    ):
        tab.point_at(tab.page.locator(target).last)
        expect_text(tab.page.locator(".tip", has_text=fact))
    for route in ("jobs", f"scenarios/{service.job(job)['scenario_id']}/storages"):
        tab.open(route)
        expect_text(tab.page.locator("td", has_text=MARKUP))


def test_markup_in_a_files_name_and_faults_stays_text(tab):
    tab.refusals = {422}
    tab.open()
    tab.upload("<img src=x>.json", json.dumps(pacific() | {"<img src=x>": 1}).encode())
    expect(tab.page.get_by_role("alert")).to_contain_text("<img src=x>")
    assert tab.page.locator("img[src=x]").count() == 0


def test_addresses_that_lead_nowhere_say_so(tab):
    tab.refusals = {404}
    tab.open(f"jobs/{'0' * 32}")
    expect(tab.page.get_by_role("alert")).to_contain_text("This job could not be loaded")
    tab.open("no/such/%E0")
    expect(tab.page.get_by_text("There is no such page")).to_be_visible()


def test_a_failed_job_gives_its_cause(tab, service, solved):
    job = service.job(solved(pacific()))
    failure = {"status": "failed", "has_result": False, "error": {"code": "worker_lost", "message": MARKUP}}
    tab.page.route(f"**/v1/jobs/{job['id']}", lambda route: route.fulfill(json=job | failure))
    tab.open(f"jobs/{job['id']}")
    expect(tab.page.get_by_role("alert")).to_have_text(f"The job failed{MARKUP}")


def test_a_job_page_tries_again_while_the_service_is_unavailable(tab, solved):
    job = solved(pacific())
    tab.refusals = {503}
    outage = {"status": 503, "json": {"detail": "the database is away"}}
    tab.page.route(f"**/v1/jobs/{job}", lambda route: route.fulfill(**outage))
    tab.open(f"jobs/{job}")
    expect(tab.page.get_by_role("alert")).to_contain_text("the database is away")
    tab.page.unroute_all()
    expect(tab.card("Fleet schedule")).to_be_visible()


def test_the_api_reference_runs_from_the_service_alone(tab):
    tab.page.goto(f"{tab.url}/docs")
    operation = tab.page.locator(".opblock", has=tab.page.locator('[data-path="/v1/status"]'))
    operation.locator(".opblock-summary-control").click()
    tab.button("Try it out").click()
    tab.button("Execute").click()
    expect(operation.locator(".live-responses-table")).to_contain_text("workers_alive")


def test_pages_allow_nothing_inline_and_nothing_from_elsewhere(service):
    for address in ("/", "/docs", "/static/index.html"):
        policy = service.http.get(address).raise_for_status().headers["Content-Security-Policy"]
        sources = {source for directive in policy.split(";") for source in directive.split()[1:]}
        assert "default-src 'none'" in policy
        assert {source for source in sources if "sha256" not in source} == {"'none'", "'self'", "data:"}


def test_the_browser_reads_moments_as_the_service_does(tab):
    texts = [
        "2027-03-28",
        "20271031",
        "2027-W09-3",
        "2027-03-28T02:30",
        "2027-10-31 02:30",
        "2027-03-14T02:30",
    ]
    texts += ["2027-11-07T01:30:15.5", "20270305T1430", "2027-03-05T14Z", "2027-03-05T14:30-03:30"]
    zones = ["UTC", "Europe/Oslo", "America/St_Johns", "Asia/Kolkata", "Pacific/Kiritimati"]
    cases = [(text, zone, closes) for text in texts for zone in zones for closes in (False, True)]
    tab.open()
    read = tab.page.evaluate(
        """async (cases) => {
            const { parseMoment } = await import("/static/js/plan/moments.js");
            return cases.map(([text, zone, closesWindow]) => parseMoment(text, zone, { closesWindow }));
        }""",
        cases,
    )
    assert read == [1000 * parse_moment(t, ZoneInfo(z), closes_window=c).timestamp() for t, z, c in cases]


def test_a_proven_plan_says_so_under_its_profit_and_in_the_list_of_jobs(tab, solved):
    job = solved(pacific())
    tab.open(f"jobs/{job}")
    expect(tab.page.locator(".figures > div").first).to_contain_text("Proven best")
    tab.open("jobs")
    expect(tab.page.locator(f'tr:has(a[href$="{job}"])')).to_contain_text("Proven best")
