"""Fuels, canals and ways, through the routes that edit, limit and draw them."""

from laycan.app.schemas.samples import SPARE_PARTS
from laycan.solver.model.plan import Plan
from tests.support.api import answer, id_in, refusal
from tests.support.stored import queue_job, store_scenario

WAYS = [
    {"from": "NLRTM", "to": "SGSIN", "distance_nm": 8300, "via": ["suez"]},
    {"from": "NLRTM", "to": "SGSIN", "distance_nm": 11800},
]
SPEEDS = [{"knots": 12, "laden_fuel_per_day": 24, "ballast_fuel_per_day": 20}]
DESK = {
    "start": "2027-03-01",
    "end": "2027-06-01",
    "fuels": [{"id": "VLSFO", "price_per_tonne": 500}],
    "canals": [{"id": "suez", "cost": 300000}, {"id": "suez", "cost": 200000, "vessel": "W"}],
    "ports": [{"id": "NLRTM"}, {"id": "SGSIN"}],
    "legs": WAYS,
    "vessels": [
        {"id": name, "capacity": 60000, "open_port": "NLRTM", "speeds": SPEEDS, "sea_fuel": "VLSFO"}
        for name in "VW"
    ],
}


def test_legs_are_told_apart_by_their_canals_and_canals_by_their_vessel(api):
    url = api.store(DESK)
    dearer, longer = {"id": "suez", "cost": 250000, "vessel": "W"}, WAYS[0] | {"distance_nm": 8400}
    answer(api.patch(url, json={"upsert": {"legs": [longer], "canals": [dearer]}}), 200)
    stored = api.read(url)["scenario"]
    assert (stored["legs"], stored["canals"]) == ([longer, WAYS[1]], [DESK["canals"][0], dearer])

    answer(api.delete(f"{url}/vessels/W"), 200)
    assert api.read(url)["scenario"]["canals"] == DESK["canals"][:1]
    closing = {"canals": [{"id": "suez"}]}
    assert list(refusal(api.patch(url, json={"remove": closing}), 422, "invalid_input")) == [
        "scenario.legs[0].via[0]"
    ]
    through = {"from": "NLRTM", "to": "SGSIN", "via": ["suez"]}
    answer(api.patch(url, json={"remove": closing | {"legs": [through]}}), 200)
    assert api.read(url)["scenario"]["legs"] == WAYS[1:]


def test_a_fuel_is_repriced_by_its_url_and_stays_while_a_vessel_burns_it(api):
    assert api.read(f"{api.store()}/fuels") == {"items": []}
    fuel = f"{api.store(DESK)}/fuels/VLSFO"
    answer(api.put(fuel, json={"price_per_tonne": 610}), 200)
    assert api.read(fuel)["price_per_tonne"] == 610
    assert "scenario.vessels[0].sea_fuel" in refusal(api.delete(fuel), 422, "invalid_input")


def test_the_map_draws_each_way_that_is_sailed(api):
    routes = [
        {"vessel": vessel, "calls": [{"port": "SGSIN", "passage": {"via": via} if via else {}}]}
        for vessel, via in (("V", ["suez"]), ("W", None))
    ]
    job = api.finish(
        vars(queue_job(api.database, store_scenario(api.database, DESK))),
        Plan.model_validate({"routes": routes}),
    )
    furthest_south = {
        tuple(path["via"]): min(lat for _, lat in path["points"]) for path in api.read(f"{job}/map")["paths"]
    }
    assert furthest_south[()] < -34 < 0 < furthest_south["suez",]


def test_ways_and_speeds_count_towards_the_size_of_the_sailing_tables(api_with):
    api = api_with(max_sailing_table_cells=8)
    api.store(DESK)
    speeds = [*SPEEDS, SPEEDS[0] | {"knots": 13}]
    faster = DESK | {"vessels": [vessel | {"speeds": speeds} for vessel in DESK["vessels"]]}
    assert list(refusal(api.post("/v1/scenarios", json=faster), 422, "limit_exceeded")) == ["ports"]


def test_a_port_is_found_by_the_beginning_of_its_name(api):
    assert api.read("/v1/ports", q="rotterd", limit=1)["items"][0]["locode"] == "NLRTM"
    assert api.read("/v1/ports", q=" ") == {"items": []}


def test_an_offer_may_name_a_port_that_the_scenario_lacks(api):
    terms = {"kind": "assessment", "baseline_job_id": id_in(api.planned(api.store()))}
    api.submit(**terms, cargo=SPARE_PARTS["cargoes"] | {"discharge_port": "ESBIO"})
    nowhere = terms | {"cargo": SPARE_PARTS["cargoes"] | {"discharge_port": "Qqqq"}}
    assert list(refusal(api.post("/v1/jobs", json=nowhere), 422, "invalid_input")) == ["cargo.discharge_port"]
