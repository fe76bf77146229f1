"""Voyage estimates, speeds, slack, compartments and forecasts."""

import re

from playwright.sync_api import expect

from laycan import examples
from tests.support.browser import MARKUP, as_shown


def through_a_canal():
    """Ten days laden at the one speed: 200 t of fuel at 500, a toll of 30,000, and 2.5% of the freight."""
    return {
        "start": "2027-03-01",
        "end": "2027-04-01",
        "fuels": [{"id": MARKUP, "price_per_tonne": 500}],
        "canals": [{"id": "suez", "cost": 30_000}],
        "ports": [{"id": "East"}, {"id": "West", "call_cost": 20_000}],
        "legs": [{"from": "East", "to": "West", "distance_nm": 3000, "via": ["suez"]}],
        "vessels": [
            {
                "id": "Tern",
                "capacity": 50_000,
                "open_port": "East",
                "speeds": [{"knots": 12.5, "laden_fuel_per_day": 20, "ballast_fuel_per_day": 18}],
                "sea_fuel": MARKUP,
                "hire_per_day": 10_000,
            }
        ],
        "cargoes": [
            {
                "id": "Ore",
                "kind": "contract",
                "load_port": "East",
                "discharge_port": "West",
                "quantity": 40_000,
                "load_window": {"from": "2027-03-01", "to": "2027-03-01T05:00"},
                "freight": 400_000,
                "relet_cost": 410_000,
                "commission_percent": 2.5,
            }
        ],
    }


def test_a_voyage_shows_its_speed_and_thin_slack_and_opens_its_estimate(tab, service, solved):
    job = solved(through_a_canal())
    tab.open(f"jobs/{job}")
    expect(tab.page.locator("button.gantt-name")).to_contain_text("Tern24,000")
    expect(tab.page.locator(".notice")).to_contain_text(service.result(job)["notes"][0])
    expect(tab.card("Tightest commitments").locator("tbody tr").first).to_contain_text("5.0 hOreLoading")
    expect(tab.page.locator('.gantt-rows path[fill="#ffd23f"]')).to_have_count(1)
    tab.point_at(tab.page.locator(".gantt-rows svg text", has_text="12.5 kn"))
    tab.page.mouse.down()
    tab.page.mouse.up()

    estimate = tab.page.get_by_role("dialog", name="Voyage 1 of Tern")
    expect(estimate.get_by_role("region", name="Estimate").locator("dl > div")).to_have_text(
        [
            "Freight400,000",
            f"Commission{as_shown(-10_000)}",
            f"Sailing, with fuel{as_shown(-100_000)}",
            f"Canals{as_shown(-30_000)}",
            f"Ports and handling{as_shown(-20_000)}",
            "Voyage result240,000",
            "TCE per day24,000",
            f"Hire{as_shown(-100_000)}",
            "After hire140,000",
        ]
    )
    expect(estimate.get_by_role("region", name="Bunkers")).to_contain_text(f"{MARKUP}200.0")
    expect(estimate.locator("tbody tr")).to_contain_text(
        ["Loading", re.compile("East → West via Suez.*12.5"), "20,000", "Discharging"]
    )
    tab.page.keyboard.press("Escape")
    tab.show("Voyages")
    tab.button("Voyage 1").press("Enter")
    expect(estimate).to_be_visible()


def test_a_coa_arm_has_a_laycan_for_each_lifting(tab, service, solved):
    job = solved(
        examples.load("port-codes"), "comparison", arms=[{"option": "molco", "tolerance_percent": 5}]
    )
    (arm,) = service.result(job)["coa"]
    tab.open(f"jobs/{job}/overview?arm=molco-5")
    laycans = tab.page.locator('.gantt-rows path[fill="#d4549a"]')
    expect(laycans).to_have_count(arm["pairs"][0]["parcels"])
    tab.button("VMI").click()
    expect(laycans).to_have_count(0)


def test_compartments_show_product_beside_a_cargo_and_stock_its_forecast(tab, solved):
    tank = {"product": MARKUP, "min": 0, "max": 9000}
    scenario = through_a_canal()
    scenario["vessels"][0] |= {
        "capacity": None,
        "compartments": [{"id": "Fore", "capacity": 1000}, {"id": "Aft", "capacity": 40_000}],
        "onboard": [{"product": MARKUP, "compartment": "Fore", "quantity": 1000}],
    }
    scenario["storages"] = [
        tank
        | {"id": "Works", "port": "East", "initial": 8900, "rate_per_day": 10, "overflow_cost_per_unit": 1},
        tank
        | {"id": "Depot", "port": "West", "initial": 2000, "rate_per_day": -50, "end_min": 400}
        | {"forecast": [{"from": "2027-03-11", "rate_per_day": -100}]},
    ]
    tab.open(f"jobs/{solved(scenario)}/compartments")
    expect(tab.card("Compartments of Tern").locator("tbody tr")).to_contain_text(
        [re.compile(r"On opening.*1,000.$"), f"{MARKUP} 1,000Ore 40,000", re.compile(r"West.*\d..$")]
    )
    tab.show("Stock")
    expect(tab.card("Works")).to_contain_text("210 t overflows")
    expect(tab.card("Depot")).to_contain_text(f"{as_shown(-50)} to {as_shown(-100)} t a day")
    expect(tab.card("Depot").locator(".legend")).to_contain_text(re.compile("Forecast.*Must end in 400"))
    expect(tab.card("Depot").locator('text[fill="#85520a"]')).to_have_text(["50", "100"])


def test_a_gap_is_never_shown_narrower_than_it_is(tab):
    tab.open()
    said = tab.page.evaluate(
        """async () => {
            const { proofOf } = await import("app/plan/results.js");
            const gaps = [0.2, 0.21, 0.0001, 0.034, null].map((gap) => ({ gap_percent: gap }));
            return [{ optimal: true, gap_percent: 0 }, ...gaps].map(proofOf);
        }"""
    )
    within = [f"Within {gap}% of the best possible" for gap in (0.2, 0.3, 0.01, 0.04)]
    assert said == ["Proven best", *within, None]
