import pytest

from laycan.solver.formats import read_scenario_bytes
from tests.support.tables import CLEAN, cargoes, faults, read_tables, zipped

WINDOW = "2027-03-04,2027-03-25"
QUANTITY = "sheet cargoes, row 2, column E (quantity)"
OPENS = "sheet cargoes, row 2, column F (load_window_from)"


def freight(text):
    return cargoes(f'9,{WINDOW},"{text}"', more=",freight")


def opening(text):
    return cargoes(f'9,"{text}",2027-05-01')


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("1234.5", 1234.5),
        ("1234,5", 1234.5),
        ("0,500", 0.5),
        ("1234,567", 1234.567),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1.234.567", 1234567),
        ("1 234,5", 1234.5),
        ("1\u202f234", 1234),
        ("1'234.50", 1234.5),
        ("12,34,567", 1234567),
        ("1.5E+3", 1500),
        ("$1,250,000", 1250000),
        ("900 usd", 900),
    ],
)
def test_a_number_that_can_mean_one_thing_is_read(text, number):
    assert read_tables(cargoes=freight(text)).cargoes[0].freight == number


@pytest.mark.parametrize(
    "text", ["1,2,3", "1.23.4", "12 5", "n/a", "-", "NaN", "5k", "€900", "10%", "#REF!", "1_0"]
)
def test_what_is_not_a_number_in_the_columns_unit_is_refused(text):
    assert text in faults(zipped(cargoes=freight(text)))["sheet cargoes, row 2, column H (freight)"]


def test_a_figure_may_carry_the_unit_of_its_column():
    scenario = read_tables(
        ports="id,call_hours,max_draft_m\nA,6 hrs,12.9 m\nB,,\n",
        legs="from,to,distance_nm\nA,B,4100 NM\n",
        vessels='id,capacity,open_port,speed_knots,fuel_per_port_day\nV1,"32,000 MT",A,13.5kn,3.125 t\n',
    )
    port, vessel = scenario.ports[0], scenario.vessels[0]
    assert (port.call_hours, port.max_draft_m, scenario.legs[0].distance_nm) == (6, 12.9, 4100)
    assert (vessel.capacity, vessel.speed_knots, vessel.fuel_per_port_day) == (32000, 13.5, 3.125)


@pytest.mark.parametrize(("unit", "own", "other"), [("", "mt", "kt"), ("cbm", "CBM", "mt")])
def test_a_quantity_may_carry_only_the_scenarios_unit(unit, own, other):
    scenario = f"{CLEAN['scenario']}quantity_unit,{unit}\n"
    assert read_tables(scenario=scenario, cargoes=cargoes(f"26 {own},{WINDOW}")).cargoes[0].quantity == 26
    assert other in faults(zipped(scenario=scenario, cargoes=cargoes(f"26 {other},{WINDOW}")))[QUANTITY]


@pytest.mark.parametrize("text", ["-620", "\u2212620", "(620)", "620-"])
def test_every_way_to_write_a_minus_is_a_minus(text):
    storages = f"id,port,product,min,max,initial,rate_per_day\nS,A,x,0,1e6,0,700\nD,B,x,0,1e6,1e5,{text}"
    assert read_tables(cargoes=None, storages=storages).storages[1].rate_per_day == -620


def test_an_ambiguous_number_names_its_cell_and_the_setting_that_settles_it():
    table = cargoes(f'"1,500",{WINDOW}', f"15800,{WINDOW}")
    assert faults(zipped(cargoes=table)) == {
        QUANTITY: "'1,500' is ambiguous; set decimal_mark (--decimal-mark) to point for 1500 or comma for 1.5"
    }
    whole = "id,capacity,open_port,speed_knots\nV1,32000,A,13"
    for mark, quantity in (("point", 1500), ("comma", 1.5)):
        assert (
            read_tables({"decimal_mark": mark}, cargoes=table, vessels=whole).cargoes[0].quantity == quantity
        )


def test_a_decimal_point_elsewhere_does_not_turn_thousands_into_a_fraction():
    assert "ambiguous" in faults(zipped(cargoes=cargoes(f"1.500,{WINDOW}")))[QUANTITY]


def test_a_file_with_another_delimiter_proves_nothing():
    found = faults(zipped(legs="from;to;distance_nm\nA;B;4,125"))
    assert "ambiguous" in found["sheet legs, row 2, column C (distance_nm)"]


def test_a_latitude_cannot_be_in_the_thousands():
    [port, _] = read_tables(ports="id,lat,lon\nA,51.952,4.125\nB,,").ports
    assert (port.lat, port.lon) == (51.952, 4.125)


def test_a_number_that_contradicts_the_setting_is_refused():
    found = faults(zipped(), decimal_mark="comma")
    assert "does not fit" in found["sheet vessels, row 2, column D (speed_knots)"]


@pytest.mark.parametrize(
    ("text", "moment"),
    [
        ("25/03/2027", "2027-03-25"),
        ("3/25/27", "2027-03-25"),
        ("03/03/2027", "2027-03-03"),
        ("04.03.2027", "2027-03-04"),
        ("2027/3/4", "2027-03-04"),
        ("2027年3月4日", "2027-03-04"),
        ("4-Mar-27", "2027-03-04"),
        ("04MAR2027", "2027-03-04"),
        ("Thursday, March 4th, 2027", "2027-03-04"),
        ("4. März 2027", "2027-03-04"),
        ("46450", "2027-03-04"),
        ("46450,75", "2027-03-04T18:00"),
        ("3/25/2027 2:30:15 PM", "2027-03-25T14:30:15"),
        ("4 Mar 2027 12am", "2027-03-04T00:00"),
        ("4 Mar 2027 24:00", "2027-03-05T00:00"),
        ("2027-03-04 6:00", "2027-03-04T06:00"),
        ("2027-03-04 06:00 UTC", "2027-03-04T06:00Z"),
        ("25/03/2027 06:00 GMT+2", "2027-03-25T06:00+02:00"),
    ],
)
def test_a_date_that_can_mean_one_thing_is_read(text, moment):
    assert read_tables(cargoes=opening(text)).cargoes[0].load_window.from_ == moment


@pytest.mark.parametrize(
    "text", ["31/02/2027", "4 March", "March 2027", "2027-03-04-06", "5", "4/3/2027 25:00"]
)
def test_what_is_not_a_whole_date_is_refused(text):
    assert "not a date" in faults(zipped(cargoes=opening(text)))[OPENS]


def test_an_ambiguous_date_names_its_cell_and_the_setting_that_settles_it():
    table = opening("03/04/2027")
    assert faults(zipped(cargoes=table)) == {
        OPENS: "'03/04/2027' is ambiguous; set date_order (--date-order) "
        "to dmy for 2027-04-03 or mdy for 2027-03-04"
    }
    for order, moment in (("dmy", "2027-04-03"), ("mdy", "2027-03-04")):
        assert read_tables({"date_order": order}, cargoes=table).cargoes[0].load_window.from_ == moment


def test_another_date_settles_the_order_and_the_user_is_told():
    notes = []
    scenario = read_scenario_bytes(zipped(cargoes=cargoes("9,03/04/2027,25/04/2027")), note=notes.append)
    assert scenario.cargoes[0].load_window.from_ == "2027-04-03"
    assert "'03/04/2027' was read as 2027-04-03, since the file also has '25/04/2027'" in notes[0]


def test_dates_in_both_orders_settle_nothing():
    table = cargoes("9,03/04/2027,25/04/2027", "9,03/20/2027,2027-05-01")
    assert "ambiguous" in faults(zipped(cargoes=table))[OPENS]


def test_times_of_day_zones_flags_and_percentages_are_read_as_typed():
    scenario = read_tables(
        ports="id,timezone,call_hours\nA,america/new york,4:30\nB,,",
        open_hours="port,from,to\nA,7:12,4.48pm",
        cargoes=cargoes(f"9,{WINDOW},Yes,10 %,MOLOO", more=",fixed,tolerance_percent,tolerance_option"),
    )
    port, cargo = scenario.ports[0], scenario.cargoes[0]
    assert (port.timezone, port.call_hours) == ("America/New_York", 4.5)
    assert port.open_hours[0].model_dump() == {"from": "07:12", "to": "16:48"}
    assert (cargo.fixed, cargo.tolerance.percent, cargo.tolerance.option) == (True, 10, "moloo")
