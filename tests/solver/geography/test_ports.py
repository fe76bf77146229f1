import csv

import pytest

from laycan.solver.geography import in_eea, locate, port_notes, position_fault, search_ports, why_unlocated
from laycan.solver.geography.port_list import ports_under
from laycan.solver.geography.sphere import apart_nm
from laycan.solver.model.scenario import Port
from tests.support.shared import DATA, needs_shared


@pytest.mark.parametrize(
    ("code", "position"),
    [
        ("AUGTE", (-13.9, 136.4)),
        ("USCRM", (38.1, -122.2)),
        ("CRSJO", (9.9, -84.1)),
        ("SEVBY", (57.6, 18.3)),
        ("VCCRP", (13.2, -61.2)),
        ("CNTXG", (39.0, 117.7)),
        ("CNSGH", (31.2, 121.5)),
        ("ZASDB", (-33.0, 18.0)),
        ("FISKV", (60.3, 25.55)),
    ],
)
def test_a_code_that_searoute_misplaces_or_lacks_is_where_it_belongs(code, position):
    assert locate(Port(id=code)) == pytest.approx(position, abs=0.15)


@needs_shared
def test_codes_lie_where_linerlib_has_them_but_for_its_own_slips():
    with (DATA / "sea-distances" / "ports.csv").open() as file:
        rows = [
            row
            for row in csv.DictReader(file, delimiter="\t")
            if {row["Draft"], row["Latitude"]}.isdisjoint(("", "NULL"))
        ]
    theirs = {row["UNLocode"]: (float(row["Latitude"]), float(row["Longitude"])) for row in rows}
    # It has some with latitude and longitude swapped.
    far = {
        code
        for code, at in theirs.items()
        for port in ports_under(code)
        if min(apart_nm(port.position, at), apart_nm(port.position, at[::-1])) > 60
    }
    assert far <= {"CGPNR", "EGSUZ", "GTPRQ", "MXLZC"}


@pytest.mark.parametrize(
    ("port", "code"),
    [
        ({"id": "Rotterdam"}, "NLRTM"),
        ({"id": "RICHARDS BAY"}, "ZARCB"),
        ({"id": "Port of Antwerp"}, "BEANR"),
        ({"id": "Tubarão"}, "BRTUB"),
        ({"id": "Sköldvik"}, "FISKV"),
        ({"id": "Dubai"}, "AEDXB"),
        ({"id": "Portland, OR"}, "USPDX"),
        ({"id": "Newcastle (Australia)"}, "AUNTL"),
        ({"id": "P1", "name": "Santos"}, "BRSSZ"),
    ],
)
def test_a_port_is_found_by_name_with_a_note(port, code):
    assert locate(Port(**port)) == locate(Port(id=code))
    assert f"({code})" in port_notes(Port(**port))


def test_a_plain_code_needs_no_note_and_a_word_is_not_taken_for_a_small_ports_code():
    assert port_notes(Port(id="NLRTM")) is port_notes(Port(id="Europoort", locode="NLRTM")) is None
    assert (locate(Port(id="Fiskv")), locate(Port(id="Refinery"))) == (None, None)


@pytest.mark.parametrize(
    ("name", "advice"),
    [
        ("Vancouver", "British Columbia, Canada (CAVAN) or Vancouver, Washington, United States (USVAN)"),
        ("Roterdam", "did you mean Rotterdam, Netherlands (NLRTM)?"),
        ("NLRTN", "did you mean 'NLRTM'?"),
    ],
)
def test_a_name_that_is_ambiguous_or_misspelt_gets_the_candidates(name, advice):
    assert locate(Port(id=name)) is None
    assert advice in why_unlocated(Port(id=name))


def test_a_code_of_an_inland_town_is_not_called_a_swapped_position():
    assert "lies inland" in position_fault(Port(id="CNXYN"))


@pytest.mark.parametrize(
    ("port", "expected"),
    [
        ({"id": "NLRTM"}, True),
        ({"id": "NOMON"}, True),
        ({"id": "REPDG"}, True),
        ({"id": "GBIMM"}, False),
        ({"id": "Rotterdam"}, True),
        ({"id": "Jetty", "locode": "de xyz", "lat": 54.0, "lon": 8.0}, True),
        ({"id": "Rotterdam", "lat": 42.8, "lon": -74.0}, False),
        ({"id": "NORTH"}, False),
        ({"id": "Lisbon"}, True),
    ],
)
def test_the_eea_goes_by_the_code(port, expected):
    assert in_eea(Port(**port)) is expected


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("rotter", "NLRTM"),
        ("nl rtm", "NLRTM"),
        ("hedland", "AUPHE"),
        ("Singapure", "SGSIN"),
        ("göteb", "SEGOT"),
    ],
)
def test_a_search_finds_a_port_by_part_of_its_name_or_by_code(text, code):
    assert search_ports(text, 3)[0].locode == code


def test_a_search_keeps_to_its_limit_and_finds_nothing_for_nothing():
    assert (len(search_ports("port", 7)), search_ports(" ?")) == (7, [])
