import json

import pytest

from laycan import examples
from laycan.solver.formats import read_scenario, read_scenario_bytes
from laycan.solver.model.validation import parse_scenario
from tests.support.shared import shared_files
from tests.support.tables import faults

BENCHMARK = """\
% number of nodes
2
% number of vehicles
2
% vehicle, home node, starting time, capacity
1,1,0,1000
2,2,36,2000
% number of calls
2
% vehicle, and the calls it can take
1,1
2
% call, origin, destination, size, cost of not transporting, windows
1,1,2,800,5000,0,72,0,555
2,2,1,900,7000,24,48,24,100
% travel times and costs
1,1,1,0,0
1,1,2,10,100
1,2,1,12,130
1,2,2,0,0
2,1,1,0,0
2,1,2,8,90
2,2,1,8,90
2,2,2,0,0
% node times and costs
1,1,5,50,6,60
1,2,-1,-1,-1,-1
2,1,-1,-1,-1,-1
2,2,-1,-1,-1,-1
% EOF
"""


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-be"]
)
def test_json_is_read_in_every_unicode_encoding(encoding):
    data = examples.load("atlantic") | {"name": "Ålesund 港 🚢"}
    assert read_scenario_bytes(json.dumps(data, ensure_ascii=False).encode(encoding)) == parse_scenario(data)


@pytest.mark.parametrize(
    ("content", "place", "advice"),
    [
        (b'{"ports": [{"id": "A", "id": "B"}]}', "ports[0].id", "given twice"),
        (b'{"start": 1,\n}', "line 2, column 1", "remove the comma"),
        (b"{'start': 1}", "line 1, column 2", "double quotes"),
        (b'{"start": ', "line 1, column 11", "cut short"),
        (b"", "line 1, column 1", "empty"),
        (b'{"name": "\xe5"}', "line 1", "--encoding"),
        (b"[" * 100_000, "", "nested too deeply"),
        (b"[" + b"1" * 5000 + b"]", "", "too many digits"),
        (b'{"max_discharge_ports_per_voyage": NaN}', "max_discharge_ports_per_voyage", "number"),
        (b"id,capacity\nV1,5", "", "one CSV file alone"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_bad_json_is_refused_with_its_place(content, place, advice):
    found = faults(content)
    # Newer Pythons point at the comma itself.
    assert advice in found.get(place, found.get("line 1, column 12", ""))


def test_the_benchmark_format_reads_as_contract_cargoes_with_relet_costs():
    scenario = read_scenario_bytes(BENCHMARK.replace("\n", "\r\n").encode("utf-8-sig"))
    first, second = (cargo.model_dump() for cargo in scenario.cargoes)
    assert first == {
        "id": "1",
        "kind": "contract",
        "load_port": "1",
        "discharge_port": "2",
        "quantity": 800,
        "load_window": {"from": "2027-01-01T00:00:00Z", "to": "2027-01-04T00:00:00Z"},
        "discharge_window": {"from": "2027-01-01T00:00:00Z", "to": "2027-01-24T03:00:00Z"},
        "relet_cost": 5000,
        "allowed_vessels": ["1"],
        "handling": [
            {"vessel": "1", "load_hours": 5, "load_cost": 50, "discharge_hours": 6, "discharge_cost": 60}
        ],
    }
    assert second["allowed_vessels"] == []
    assert (scenario.end, scenario.vessels[1].open_at) == ("2027-01-24T03:00:00Z", "2027-01-02T12:00:00Z")


def test_a_reverse_leg_is_kept_only_where_it_differs():
    legs = [(g.vessel, g.from_, g.to, g.hours, g.cost) for g in read_scenario_bytes(BENCHMARK.encode()).legs]
    assert legs == [("1", "1", "2", 10, 100), ("1", "2", "1", 12, 130), ("2", "1", "2", 8, 90)]


@pytest.mark.parametrize(
    ("old", "new", "line", "advice"),
    [
        ("2,2,36,2000", "2,3,36,2000", 7, "no port 3"),
        ("2,2,36,2000", "1,2,36,2000", 7, "given twice"),
        ("2,2,36,2000", "2,2,36", 7, "has 3 numbers"),
        ("2,2,36,2000\n", "", 5, "has 1 lines, but needs 2"),
        ("900,7000,24,48", "900,7000,48,24", 15, "before it opens"),
        ("1,1,2,10,100", "1,1,2,ten,100", 18, "must be numbers"),
        ("1,2,1,12,130\n", "", 16, "vessel 1 from port 2 to port 1"),
        ("1,2,2,0,0", "1,2,2,3,0", 20, "to itself"),
        ("1,1,5,50,6,60", "1,1,-1,-1,-1,-1", 26, "cannot be negative"),
        (BENCHMARK[BENCHMARK.index("% travel") :], "", 13, "found 6 sections"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_fault_in_a_benchmark_file_names_its_line(old, new, line, advice):
    assert advice in faults(BENCHMARK.replace(old, new).encode())[f"line {line}"]


@pytest.mark.parametrize("path", shared_files("cargo/Call_18_*.txt"))
def test_a_published_instance_is_read(path):
    scenario = read_scenario(path)
    assert (len(scenario.cargoes), len(scenario.vessels), len(scenario.ports)) == (18, 5, 39)


def test_the_published_form_has_hashes_a_preamble_and_a_euro_sign_in_windows_1252():
    published = "#----\n# Data set: 1\n#----\n\n" + BENCHMARK.replace("%", "#").replace(
        "costs", "costs (in €)"
    )
    content = published.replace("\n", "\r\n").encode("windows-1252")
    assert read_scenario_bytes(content) == read_scenario_bytes(BENCHMARK.encode())


def test_a_port_that_a_vessel_can_neither_enter_nor_leave_is_not_among_its_allowed_ports():
    barred = BENCHMARK.replace("2,1,1,0,0\n2,1,2,8,90\n2,2,1,8,90", "2,1,1,-1,-1\n2,1,2,-1,-1\n2,2,1,-1,-1")
    scenario = read_scenario_bytes(barred.encode())
    assert [vessel.allowed_ports for vessel in scenario.vessels] == [None, ["2"]]
    assert {leg.vessel for leg in scenario.legs} == {"1"}


def test_a_leg_barred_in_one_direction_outlasts_the_horizon():
    legs = read_scenario_bytes(BENCHMARK.replace("1,2,1,12,130", "1,2,1,-1,-1").encode()).legs
    assert [(leg.from_, leg.hours) for leg in legs if leg.vessel == "1"] == [("1", 10), ("2", 556)]


@pytest.mark.parametrize("path", shared_files("hemmati/SHORTSEA_MUN_C7_V3_HE_1.txt"))
def test_a_file_as_published_has_its_cargoes(path):
    first = read_scenario(path).cargoes[0]
    assert (first.load_port, first.quantity, first.relet_cost) == ("17", 4601, 790_000)


@pytest.mark.parametrize("path", shared_files("hemmati/DEEPSEA_MUN_C22_V6_HE_1.txt"))
def test_a_published_file_with_barred_ports_is_read(path):
    assert sum(86 - len(v.allowed_ports) for v in read_scenario(path).vessels if v.allowed_ports) == 4


def test_a_commented_table_is_not_taken_for_a_benchmark_file():
    assert "not a scenario" in faults(b"# my fleet\nid,capacity\nV1,5")[""]
