import io
import json
from datetime import date

import pytest
import xlsxwriter

from laycan import examples
from laycan.solver.errors import InvalidInputError
from laycan.solver.formats import (
    TableMapping,
    read_scenario_bytes,
    scenario_bytes,
    survey_tables,
    template_bytes,
)
from laycan.solver.formats.archive import pack
from laycan.solver.formats.tables.dates import window_ends
from laycan.solver.model.validation import parse_scenario
from tests.support.cli import laycan

HORIZON = {"start": "1 Mar 2027", "end": "2027-05-31", "currency": "USD"}
OWN = {
    "Tonnage March": [
        ["Position list, week 9"],
        [],
        ["Ship", "Flag", "DWT", "DWCC (mt)", "Open", "Open", "Speed (kn)", "Hire $/day"],
        ["Aurora", "NIS", 34000, 32000, "Rotterdam", date(2027, 3, 2), 13.5, "$11,000.00"],
    ],
    "COA": [
        ["Ref", "POL", "POD", "Qty (mt)", "Laydays", "Cancelling", "Freight ($/mt)", "Comm %"],
        ["K1", "Bilbao", "Norfolk", 26000, date(2027, 3, 5), date(2027, 3, 9), 27.5, 3.75],
        ["Total", None, None, 26000],
    ],
    "Spot market": [
        ["Order no", "Broker", "Load", "Disport", "Tonnes", "Laycan", "Lump sum", None],
        ["S1", "Hansen", "Norfolk", "Rotterdam", 25000, "20-24 Mar 2027", 600000, "firm"],
    ],
    "Phone list": [["Who", "Number"], ["Agent", 5551234]],
}


def own_workbook(sheets=OWN):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True, "default_date_format": "d mmm yyyy"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return buffer.getvalue()


def own_tables():
    def text(rows):
        return "\n".join(";".join("" if cell is None else str(cell) for cell in row) for row in rows)

    return pack({f"{name}.csv": text(rows).encode() for name, rows in OWN.items()})


def guessed(content, **values):
    return survey_tables(content).as_mapping().model_dump() | {"values": values}


def read(content, mapping):
    return read_scenario_bytes(content, mapping=TableMapping.model_validate(mapping))


def faults(content, mapping):
    with pytest.raises(InvalidInputError) as refused:
        read(content, mapping)
    return {error.path: error.message for error in refused.value.errors}


@pytest.mark.parametrize("make", [own_workbook, own_tables])
def test_the_guesses_alone_read_a_desks_own_sheets(make):
    scenario = read(make(), guessed(make(), **HORIZON))
    assert scenario.vessels[0].model_dump() == {
        "id": "Aurora",
        "capacity": 32000,
        "open_port": "Rotterdam",
        "open_at": "2027-03-02",
        "speed_knots": 13.5,
        "hire_per_day": 11000,
    }
    contract, spot = scenario.cargoes
    assert (contract.kind, contract.freight_per_unit, contract.commission_percent) == ("contract", 27.5, 3.75)
    assert (spot.kind, spot.load_port, spot.freight) == ("spot", "Norfolk", 600000)
    assert spot.load_window.model_dump() == {"from": "2027-03-20", "to": "2027-03-24"}
    assert scenario.start == "2027-03-01"


def test_a_survey_shows_samples_and_guesses_nothing_for_what_is_not_ours():
    fleet, *_, phones = survey_tables(own_workbook()).sheets
    assert (fleet.heading_row, phones.table) == (3, None)
    assert [(c.heading, c.field, c.samples) for c in fleet.columns[1:6:2]] == [
        ("Flag", None, ["NIS"]),
        ("DWCC (mt)", "capacity", ["32000"]),
        ("Open (column F)", "open_at", ["2027-03-02"]),
    ]


def test_a_figure_in_thousands_is_not_guessed_to_be_in_our_unit():
    [sheet] = survey_tables(own_workbook({"Fleet": [["Ship", "DWT ('000)"], ["Aurora", 34]]})).sheets
    assert [column.field for column in sheet.columns] == ["id", None]


@pytest.mark.parametrize(
    "rows",
    [
        [["Assumptions"], ["Plan start", "1 Mar 2027"], ["Owner", "Us"], ["Plan end", "31 May 2027"]],
        [["From", "To"], ["1 Mar 2027", "31 May 2027"]],
    ],
)
def test_the_horizon_may_stand_in_a_sheet_of_its_own_and_a_value_wins_over_it(rows):
    content = own_workbook(OWN | {"Assumptions": rows})
    scenario = read(content, guessed(content, end="30 Jun 2027", currency="USD"))
    assert (scenario.start, scenario.end) == ("2027-03-01", "2027-06-30")


@pytest.mark.parametrize("name", [*examples.names(), None])
def test_our_own_workbooks_are_guessed_to_be_what_they_are(name):
    content = scenario_bytes(parse_scenario(examples.load(name)), "xlsx") if name else template_bytes("xlsx")
    assert read(content, guessed(content)) == read_scenario_bytes(content)


def test_a_fault_is_shown_at_the_owners_own_cell():
    content = own_workbook(
        OWN | {"Spot market": [OWN["Spot market"][0], ["S1", "", "Norfolk", "Oslo", "25k", "5 Mar 2027"]]}
    )
    assert list(faults(content, guessed(content, **HORIZON))) == [
        "sheet Spot market, row 2, column E (quantity)"
    ]


@pytest.mark.parametrize(
    ("change", "path", "advice"),
    [
        ({"CAO": {"table": "cargoes"}}, "mapping.sheets.CAO", "no such sheet"),
        ({"COA": {"table": "freight"}}, "mapping.sheets.COA.table", "one of scenario"),
        ({"COA": {"table": "cargoes", "columns": {"Ref": "idd"}}}, "mapping.sheets.COA.columns", "'id'"),
        ({"COA": {"table": "cargoes", "columns": {"Reff": "id"}}}, "sheet COA, row 1", "mean 'Ref'"),
        ({"COA": {"table": "cargoes", "columns": {"Ref": "id"}}}, "sheet COA, row 1, column B", "'POL'"),
    ],
)
def test_a_mapping_that_does_not_fit_the_file_is_refused_and_nothing_is_dropped_unasked(change, path, advice):
    mapping = guessed(own_workbook(), **HORIZON)
    mapping["sheets"] |= change
    assert advice in faults(own_workbook(), mapping)[path]


@pytest.mark.parametrize(
    ("cell", "ends"),
    [
        ("5/9 March 2027", ("5 March 2027", "9 March 2027")),
        ("Mar 5-9, 2027", ("Mar 5, 2027", "Mar 9, 2027")),
        ("05.-09.03.2027", ("05.03.2027", "09.03.2027")),
        ("28 Feb - 3 Mar 2027", ("28 Feb 2027", "3 Mar 2027")),
        ("29 Dec/3 Jan 2028", ("29 Dec 2027", "3 Jan 2028")),
        ("2027-03-05 to 2027-03-09", ("2027-03-05", "2027-03-09")),
        ("05/03/2027", ("05/03/2027", "05/03/2027")),
        ("5-Mar-2027", ("5-Mar-2027", "5-Mar-2027")),
    ],
)
def test_a_laycan_in_one_cell_has_two_ends(cell, ends):
    assert window_ends(cell) == ends


def test_the_commands_guess_a_mapping_and_convert_by_it(tmp_path):
    book, mapping = tmp_path / "desk.xlsx", tmp_path / "mapping.json"
    book.write_bytes(own_workbook())
    laycan("mapping", book, "--output", mapping)
    mapping.write_text(json.dumps(json.loads(mapping.read_text()) | {"values": HORIZON}))
    converted = json.loads(laycan("convert", book, "--mapping", mapping, "--output", "-").stdout)
    assert [cargo["id"] for cargo in converted["cargoes"]] == ["K1", "S1"]
