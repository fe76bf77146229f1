import os
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from laycan.solver.model.movement import next_departure, next_open
from laycan.solver.model.problem import Window
from laycan.solver.model.resolving import resolve
from laycan.solver.model.validation import parse_scenario
from tests.support.handmade import cargo, coast, vessel, with_pair
from tests.support.scenarios import at, period


def resolved(scenario, **first_port):
    scenario["ports"][0] |= first_port
    return resolve(parse_scenario(scenario))


def test_a_laycan_in_bare_dates_includes_its_last_day_in_the_ports_time():
    scenario = coast(cargoes=[cargo(load_window={"from": "2027-03-17", "to": "2027-03-19"})])
    assert resolved(scenario, timezone="Asia/Jakarta").cargoes[0].load.window == (48 - 7, 120 - 7)


def test_an_offset_wins_over_the_ports_time():
    scenario = coast(
        cargoes=[cargo(load_window={"from": "2027-03-16T00:00+02:00", "to": "2027-03-16T12:00"})]
    )
    assert resolved(scenario, timezone="America/New_York").cargoes[0].load.window == (22, 40)


def test_open_hours_keep_local_time_across_daylight_saving():
    daily = [{"from": "07:00", "to": "16:00"}]
    gate = resolved(coast(end=at(480)), timezone="Europe/Oslo", open_hours=daily).ports[0].gate
    assert gate[12:14] == ((12 * 24 + 6, 12 * 24 + 15), (13 * 24 + 5, 13 * 24 + 14))


def test_open_hours_may_span_midnight_and_the_start():
    gate = resolved(coast(), open_hours=[{"from": "22:00", "to": "06:00"}]).ports[0].gate
    assert gate[:2] == ((0, 6), (22, 30))


def test_a_closure_shuts_the_gate_from_its_first_instant():
    daily = [{"from": "07:00", "to": "16:00"}]
    gate = resolved(coast(), open_hours=daily, closures=[period(7, 12), period(14, 57)]).ports[0].gate
    assert [next_open(gate, moment) for moment in (0, 7, 13, 14, 64, 65)] == [12, 12, 13, 57, 64, 79]


def test_a_passage_waits_for_both_the_gate_and_the_end_of_off_hire():
    gate = (Window(0, 5), Window(24, 29), Window(48, float("inf")))
    assert next_departure(gate, (Window(10, 30),), ready=1, sailing_hours=9) == 1
    assert next_departure(gate, (Window(10, 30),), ready=1, sailing_hours=10) == 48


def test_a_leg_serves_both_ways_unless_the_reverse_or_a_vessels_own_is_given():
    scenario = coast()
    scenario["legs"] += [
        {"from": "B", "to": "A", "hours": 48},
        {"from": "C", "to": "A", "vessel": "V2", "hours": 5, "cost": 7},
    ]
    sailing = resolve(parse_scenario(scenario), also_between="ABC").sailing
    assert sailing.hours.tolist() == [
        [[0, 24, 24], [48, 0, 24], [24, 24, 0]],
        [[0, 24, 5], [48, 0, 24], [5, 24, 0]],
    ]
    assert (sailing.cost[0, 1, 0], sailing.cost[1, 0, 2]) == (2000, 7)


def test_a_given_leg_wins_over_an_estimate():
    ports = [{"id": "NLRTM"}, {"id": "USNYC"}, {"id": "PTSIE"}]
    cargoes = [cargo(load_port="USNYC", discharge_port="PTSIE")]
    legs = [{"from": "NLRTM", "to": "PTSIE", "distance_nm": 1234}]
    sailing = resolved(
        coast(ports=ports, legs=legs, cargoes=cargoes, vessels=[vessel("V1", open_port="NLRTM")])
    ).sailing
    (given,), (estimate,) = (sailing.chart.ways("V1", "NLRTM", port) for port in ("PTSIE", "USNYC"))
    assert (given.distance_nm, given.estimated) == (1234, False)
    assert (estimate.distance_nm, estimate.estimated) == (pytest.approx(3350, rel=0.05), True)


def test_a_parcel_aboard_uses_up_a_visit():
    scenario = with_pair() | {"vessels": [vessel("V1", onboard=[{"pair": "P", "quantity": 50}])]}
    pair = resolved(scenario).pairs[0]
    assert (pair.max_visits, pair.aboard[0].id) == (1, "P#1")


def test_zones_do_not_come_from_the_operating_system():
    code = "from laycan.solver.model.zones import named_zone; print(named_zone('Europe/Oslo').key)"
    with tempfile.TemporaryDirectory() as stale:
        Path(stale, "Europe").mkdir()
        Path(stale, "Europe", "Oslo").write_text("not a zone")
        printed = subprocess.check_output(
            [sys.executable, "-c", code], env=os.environ | {"PYTHONTZPATH": stale}
        )
    assert printed.strip() == b"Europe/Oslo"
