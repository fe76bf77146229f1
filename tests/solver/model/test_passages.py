import pytest

import laycan
from laycan.solver.errors import InvalidInputError
from laycan.solver.formats import read_scenario_bytes
from laycan.solver.model.validation import parse_scenario
from laycan.solver.model.validation.passages import leg_notes
from tests.support.handmade import cargo, coast, storage, vessel
from tests.support.tables import zipped


def errors_in(scenario):
    with pytest.raises(InvalidInputError) as raised:
        parse_scenario(scenario)
    return {error.path: error.message for error in raised.value.errors}


def linked(*pairs, **parts):
    legs = [{"from": a, "to": b, "hours": 10} for a, b in pairs]
    return coast(**parts) | {"ports": [{"id": port} for port in "ABCD"], "legs": legs}


def test_a_leg_between_two_suppliers_is_not_needed_and_is_never_sailed():
    stock = [storage("S", "A", 72), storage("T", "C", 0, role="supply"), storage("D", "B", -72)]
    scenario = parse_scenario(linked("AB", "BC", storages=stock))
    plan = laycan.solve(scenario, laycan.Options(iterations=50))
    sailed = {frozenset((c.passage.from_port, c.port)) for r in plan.routes for c in r.calls if c.passage}
    assert frozenset("AB") in sailed
    assert frozenset("AC") not in sailed
    assert "A to C" in leg_notes(scenario)[0]


def test_direct_voyages_miss_no_leg_between_customers():
    scenario = linked(
        "AB", "AC", storages=[storage("S", "A", 10), storage("D", "B", -5), storage("E", "C", -5)]
    )
    assert "B to C" in leg_notes(parse_scenario(scenario))[0]
    assert leg_notes(parse_scenario(scenario | {"max_discharge_ports_per_voyage": 1})) == []


@pytest.mark.parametrize(
    ("legs", "missing"),
    [(["AB", "BC", "AD"], "C and D"), (["AB", "CD"], "A and C")],
    ids=["its haul", "the way there"],
)
def test_a_cargo_that_no_vessel_can_sail_for_lacks_a_leg(legs, missing):
    cargoes = [cargo("C1"), cargo("C2", load_port="C", discharge_port="D")]
    [(path, message)] = errors_in(linked(*legs, cargoes=cargoes)).items()
    assert (path, f"between {missing}" in message) == ("legs", True)


@pytest.mark.parametrize(
    ("name", "advice"), [("NLRTN", "NLRTM"), ("Portland", "USPDX"), ("Our jetty", "`lat`")]
)
def test_one_unknown_port_gives_one_message(name, advice):
    others = ["BEANR", "DEHAM", "ESBIO", "USNYC"]
    scenario = coast(
        vessels=[vessel(f"V{port}", open_port=port) for port in others],
        cargoes=[cargo(port, load_port=name, discharge_port=port) for port in others],
    )
    errors = errors_in(scenario | {"ports": [{"id": port} for port in (name, *others)], "legs": []})
    assert list(errors) == ["ports[0]"]
    assert advice in errors["ports[0]"]


def test_a_cargo_aboard_needs_the_leg_to_its_port():
    fleet = [vessel("V1", open_port="D", onboard=[{"cargo": "C1"}]), vessel("V2")]
    scenario = linked(
        "AB",
        "CD",
        vessels=fleet,
        cargoes=[cargo(), cargo("C2"), cargo("C3", load_port="D", discharge_port="C")],
    )
    assert "between B and D" in errors_in(scenario)["legs"]


def test_one_misspelling_in_many_legs_gives_one_message():
    assert list(errors_in(linked("AB", "AZ", "BZ", "ZC", cargoes=[cargo()]))) == ["legs[1].to"]


def test_only_ports_in_use_are_looked_at():
    scenario = coast(cargoes=[cargo()])
    scenario["ports"] += [{"id": "Desert", "lat": 23.0, "lon": 10.0}, {"id": "Nowhere", "locode": "XXXXX"}]
    assert leg_notes(parse_scenario(scenario)) == []


@pytest.mark.parametrize(
    ("leg", "path", "advice"),
    [
        ({"distance_nm": 90}, "legs[1]", "apart by `via`"),
        ({"distance_nm": 90, "via": ["sues"]}, "legs[1].via[0]", "did you mean 'suez'"),
        ({"distance_nm": 90, "via": ["suez", "suez"]}, "legs[1].via[1]", "twice"),
        ({"distance_nm": 90, "via": ["suez"], "eca_nm": 91}, "legs[1].eca_nm", "at most"),
        ({"hours": 9, "via": ["suez"], "eca_nm": 5}, "legs[1].eca_nm", "part of `distance_nm`"),
    ],
)
def test_an_alternative_leg_is_checked(leg, path, advice):
    scenario = coast(cargoes=[cargo()], canals=[{"id": "suez"}])
    legs = [{"from": "A", "to": "B", **figures} for figures in ({"distance_nm": 120}, leg)]
    [(place, message)] = errors_in(scenario | {"legs": legs}).items()
    assert (place, advice in message) == (path, True)


def test_rows_of_a_distance_table_for_other_ports_are_passed_over_with_one_note():
    notes, rows = [], "".join(f"Spare {n},A,n/a\nSpare {n},Spare {n},0\n" for n in range(50))
    scenario = read_scenario_bytes(zipped(legs=f"from,to,distance_nm\n{rows}a,B,4100\n"), note=notes.append)
    assert [leg.distance_nm for leg in scenario.legs] == [4100]
    assert len(notes) == 1
    assert "100 rows" in notes[0]
