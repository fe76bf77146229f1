import copy
import random

import pytest

from laycan.solver.errors import InvalidInputError, UnsupportedError
from laycan.solver.model.options import Options
from laycan.solver.model.validation import parse_scenario
from laycan.solver.questions.refusals import refuse_unsupported
from laycan.solver.situation import Situation
from tests.support.handmade import cargo, coast, storage, vessel, with_pair
from tests.support.scenarios import at, period, random_network, random_tramp


def errors_in(data):
    with pytest.raises(InvalidInputError) as raised:
        parse_scenario(data)
    return {error.path: error.message for error in raised.value.errors}


def test_faults_of_shape_and_of_meaning_come_together_even_in_one_cargo():
    scenario = with_pair(max_visits=1, max_quantity=200)
    scenario["cargoes"] = [
        cargo(quantity=float("nan"), load_window=period(20, 10)),
        cargo("C2", discharge_port="C"),
    ]
    scenario["cargoes"][0]["load_port"] = "a"
    scenario["vessels"][1]["speed_knot"] = 12
    scenario["legs"].pop()
    errors = errors_in(scenario)
    assert set(errors) == {
        "cargoes[0].quantity",
        "cargoes[0].load_port",
        "cargoes[0].load_window",
        "vessels[1].speed_knot",
        "legs",
        "inventory_pairs[0].max_visits",
    }
    assert "did you mean 'speed_knots'" in errors["vessels[1].speed_knot"]
    assert "did you mean 'A'" in errors["cargoes[0].load_port"]
    assert "between A and C" in errors["legs"]
    assert "must move 220" in errors["inventory_pairs[0].max_visits"]


@pytest.mark.parametrize(
    ("parts", "path"),
    [
        ({"end": at(0)}, "end"),
        ({"start": "15/03/2027"}, "start"),
        ({"vessels": []}, "vessels"),
        ({"vessels": [vessel("V1"), vessel("V1")]}, "vessels[1].id"),
        ({"vessels": [vessel("V1", capacity=None)]}, "vessels[0].capacity"),
        ({"vessels": [vessel("V1", capacity="1000")]}, "vessels[0].capacity"),
        ({"vessels": [vessel("V1", capacity=True)]}, "vessels[0].capacity"),
        ({"vessels": [vessel("V\x00")]}, "vessels[0].id"),
        ({"vessels": [vessel("V1", speed_knots=None)]}, "vessels[0].speed_knots"),
        ({"vessels": [vessel("V1", allowed_ports=["A", "Z"])]}, "vessels[0].allowed_ports[1]"),
        ({"vessels": [vessel("V1", capacity=500, onboard=[{"cargo": "C1"}])]}, "vessels[0].onboard"),
        (
            {"vessels": [vessel("V1", onboard=[{"cargo": "C1", "quantity": 5}])]},
            "vessels[0].onboard[0].quantity",
        ),
        ({"vessels": [vessel(n, onboard=[{"cargo": "C1"}]) for n in "XY"]}, "vessels[1].onboard[0]"),
        (
            {"vessels": [vessel("V1", onboard=[{"product": "oil", "quantity": 1}])]},
            "vessels[0].onboard[0].product",
        ),
        ({"cargoes": [cargo(freight_per_unit=1)]}, "cargoes[0].freight_per_unit"),
        ({"cargoes": [cargo(relet_cost=1)]}, "cargoes[0].relet_cost"),
        ({"cargoes": [cargo(discharge_window=period(0, 5))]}, "cargoes[0].discharge_window"),
        (
            {"cargoes": [cargo(load_window={"from": "2027-03-17", "to": "2027-03-16"})]},
            "cargoes[0].load_window",
        ),
        ({"cargoes": [cargo(pinned_vessel="V1", allowed_vessels=["V2"])]}, "cargoes[0].pinned_vessel"),
        ({"cargoes": [cargo(handling=[{"vessel": "V3"}])]}, "cargoes[0].handling[0].vessel"),
        ({"storages": [storage("S", "A", 0)]}, "storages[0].role"),
        ({"storages": [storage("S", "A", 5, role="demand")]}, "storages[0].role"),
        ({"storages": [storage("S", "A", 5, initial=1001)]}, "storages[0].initial"),
        ({"legs": [{"from": "A", "to": "B"}]}, "legs[0]"),
        ({"legs": [{"from": "A", "to": "B", "hours": 1, "distance_nm": 1}]}, "legs[0]"),
        ({"legs": [{"from": "A", "to": "B", "hours": 1}] * 2}, "legs[1]"),
        (
            {"actuals": {"readings": [{"storage": "S", "at": at(1), "level": 1}]}},
            "actuals.readings[0].storage",
        ),
        (
            {"actuals": {"positions": [{"vessel": "V1", "port": "A", "at": at(-1)}]}},
            "actuals.positions[0].at",
        ),
    ],
)
def test_a_fault_is_named_by_its_field_and_causes_no_other(parts, path):
    assert list(errors_in(coast(cargoes=[cargo()]) | parts)) == [path]


@pytest.mark.parametrize(
    ("source", "sink", "field"),
    [
        ({"rate_per_day": 1, "initial": 0}, {}, "sink"),
        ({"rate_per_day": 150}, {"rate_per_day": -1, "handling_per_day": None}, "source"),
        ({}, {"max": 90, "initial": 90, "rate_per_day": -30, "handling_per_day": None}, "min_quantity"),
        ({}, {"product": "gas"}, "sink"),
        ({"rate_per_day": -1}, {}, "source"),
    ],
)
def test_a_pair_that_no_fleet_could_keep_is_refused(source, sink, field):
    scenario = with_pair()
    scenario["storages"][0] |= source
    scenario["storages"][1] |= sink
    assert list(errors_in(scenario)) == [f"inventory_pairs[0].{field}"]


def containers(node):
    if isinstance(node, dict | list) and node:
        yield node
        for child in node.values() if isinstance(node, dict) else node:
            yield from containers(child)


@pytest.mark.parametrize("make", [random_tramp, random_network])
def test_damage_anywhere_gives_errors_or_a_usable_scenario_but_never_a_crash(make):
    junk = [
        None,
        "x",
        "P0",
        "V0",
        "",
        -1,
        0,
        1e-9,
        1e14,
        1e300,
        float("inf"),
        True,
        [],
        [1],
        {},
        [{}],
        "2027-03-20",
    ]
    rng, refused = random.Random(1), 0
    for seed in range(400):
        data = make(seed % 40)
        for _ in range(rng.randint(1, 3)):
            node = rng.choice(list(containers(data)))
            key = rng.choice(list(node) if isinstance(node, dict) else range(len(node)))
            if rng.random() < 0.2:
                del node[key]
            else:
                node[key] = copy.deepcopy(rng.choice(junk))
        try:
            scenario = parse_scenario(data)
        except InvalidInputError:
            refused += 1
        else:
            assert Situation(scenario).plan([[] for _ in scenario.vessels]).routes
    assert 200 < refused < 400


@pytest.mark.parametrize("data", [None, [], "text", 5, {}, {"\ud800": 1}])
def test_what_is_no_scenario_at_all_is_an_error(data):
    assert errors_in(data)


HOLDS = [{"id": "fore", "capacity": 500}, {"id": "aft", "capacity": 500}]
BERTHED = [{"id": "A", "berths": 1}, {"id": "B"}, {"id": "C"}]


@pytest.mark.parametrize(
    ("parts", "options", "path"),
    [
        ({"storages": [storage("S", "A", 1)]}, {"method": "exact"}, "options.method"),
        ({"vessels": [vessel("V1", compartments=HOLDS)]}, {"method": "icgr"}, "vessels[0].compartments"),
        ({"ports": BERTHED}, {"method": "icgr"}, "ports[0].berths"),
        ({"slot_hours": 6}, {"method": "icgr"}, "slot_hours"),
        ({"max_discharge_ports_per_voyage": 1}, {"method": "icgr"}, "max_discharge_ports_per_voyage"),
        ({}, {"method": "ga"}, "options.method"),
        ({"cargoes": [], "storages": [storage("S", "A", 1)]}, {"method": "icgr"}, "options.method"),
        ({}, {"laycan_days": 3}, "options.laycan_days"),
        ({}, {"change_cost": 3}, "options.change_cost"),
    ],
)
def test_what_cannot_be_honoured_is_refused_by_name(parts, options, path):
    scenario = parse_scenario(coast(cargoes=[cargo(), cargo("C2")]) | parts)
    with pytest.raises(UnsupportedError) as raised:
        refuse_unsupported(scenario, Options(**options))
    assert [error.path for error in raised.value.errors] == [path]


def test_a_whole_number_may_be_written_with_a_point():
    assert parse_scenario(with_pair(max_visits=2.0)).inventory_pairs[0].max_visits == 2
    assert list(errors_in(with_pair(max_visits=2.5))) == ["inventory_pairs[0].max_visits"]
