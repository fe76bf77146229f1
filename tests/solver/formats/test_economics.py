"""The sheets and columns of voyage economics and forecasts, as people fill them in."""

import io
import re

import pytest
from python_calamine import CalamineWorkbook

from laycan.solver.formats import read_scenario_bytes, template_bytes
from laycan.solver.formats.archive import unpack
from tests.support.tables import read_tables, zipped

FUELS = "id,price_per_tonne,co2_per_tonne\nVLSFO,565,3.151\nMGO,1020,3.206\n"


@pytest.mark.parametrize(
    "fuels",
    [
        FUELS,
        "Fuel;Price per tonne;CO2 per tonne\nVLSFO;565;3,151\nMGO;1 020;3,206\n",
        FUELS.replace("565", "$565").replace("1020", "\uff11\uff10\uff12\uff10.\uff10"),
        f"```csv\n{FUELS}```\n",
        f"{FUELS}Total,1585,6.357\n",
    ],
    ids=["plain", "decimal commas", "signs and full-width digits", "code fence", "total"],
)
def test_fuels_are_read_however_they_are_typed(fuels):
    read = [(fuel.id, fuel.price_per_tonne, fuel.co2_per_tonne) for fuel in read_tables(fuels=fuels).fuels]
    assert read == [("VLSFO", 565, 3.151), ("MGO", 1020, 3.206)]


def test_a_last_row_called_total_that_adds_nothing_up_is_kept():
    assert read_tables(fuels=f"{FUELS}Total,600,3.1\n").fuels[-1].id == "Total"


def test_fuels_and_canals_are_named_in_any_case():
    scenario = read_tables(
        fuels=FUELS,
        canals="canal,cost\nsuez,220000\n",
        legs="from,to,distance_nm,via\nA,B,4100,SUEZ\nA,B,6000,\n",
        vessels="id,capacity,open_port,sea_fuel\nV1,32000,A,vlsfo\n",
        speeds="Vessel,Knots,Laden fuel per day,Ballast fuel per day\nv1,12,23.125,19\n",
    )
    assert [leg.via for leg in scenario.legs] == [["suez"], None]
    assert (scenario.vessels[0].sea_fuel, scenario.vessels[0].speeds[0].laden_fuel_per_day) == (
        "VLSFO",
        23.125,
    )


def test_a_total_that_is_passed_over_is_told_of():
    notes = []
    read_scenario_bytes(zipped(fuels=f"{FUELS}Total,1585,\n"), note=notes.append)
    assert notes == ["sheet fuels, row 4 is a total, and was passed over"]


def test_the_template_folds_away_what_a_first_plan_does_without():
    template = template_bytes("xlsx")
    book = CalamineWorkbook.from_filelike(io.BytesIO(template))
    assert set(book.sheet_names[-4:]) == {"fuels", "canals", "speeds", "forecast"}
    markup = unpack(template, 10**7)[
        f"xl/worksheets/sheet{book.sheet_names.index('cargoes') + 1}.xml"
    ].decode()
    folded = re.findall(r'<col min="(\d+)" max="(\d+)"[^>]* hidden="1"', markup)
    headings = book.get_sheet_by_name("cargoes").to_python()[0]
    hidden = [heading for first, last in folded for heading in headings[int(first) - 1 : int(last)]]
    assert hidden == ["commission_percent", "sole_cargo"]
