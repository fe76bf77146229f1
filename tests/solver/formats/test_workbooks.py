from datetime import date, datetime, time

import pytest

from laycan.solver.errors import InvalidInputError
from laycan.solver.formats import read_scenario_bytes
from laycan.solver.formats.archive import pack, unpack
from tests.support.tables import faults, read_tables, workbook


def with_cell(sheet, reference, value, number_format="General", **options):
    def edit(book, sheets):
        sheets[sheet].write(reference, value, book.add_format({"num_format": number_format}))

    return workbook(edit, **options)


def with_part_changed(content, part, old, new):
    parts = unpack(content, 10**7)
    assert old in parts[part]
    return pack(parts | {part: parts[part].replace(old, new)})


@pytest.mark.parametrize("date_1904", [False, True])
@pytest.mark.parametrize(
    ("cell", "number_format", "moment"),
    [
        (date(2027, 3, 25), "dd/mm/yyyy", "2027-03-25"),
        (datetime(2027, 3, 25), "dd/mm/yyyy hh:mm", "2027-03-25T00:00"),
        (datetime(2027, 3, 25, 14, 30), "d-mmm", "2027-03-25"),
        (datetime(2027, 3, 25, 14, 30), 14, "2027-03-25"),
        (datetime(2027, 3, 25, 14, 30), 22, "2027-03-25T14:30"),
        (datetime(2027, 3, 25, 14, 30), "d-mmm h:mm AM/PM", "2027-03-25T14:30"),
    ],
)
def test_a_date_cell_means_what_it_shows(cell, number_format, moment, date_1904):
    content = with_cell("cargoes", "G2", cell, number_format, date_1904=date_1904)
    assert read_scenario_bytes(content).cargoes[0].load_window.to == moment


@pytest.mark.parametrize(("cell", "percent"), [(0.1, 10), (0.07, 7), (0.01125, 1.125)])
def test_a_cell_shown_as_a_percentage_is_that_many_percent(cell, percent):
    def edit(book, sheets):
        sheets["cargoes"].write_row("H1", ["tolerance_percent", "tolerance_option"])
        sheets["cargoes"].write_row("H2", [cell, "moloo"], book.add_format({"num_format": 9}))

    assert read_scenario_bytes(workbook(edit)).cargoes[0].tolerance.percent == percent


@pytest.mark.parametrize(("number_format", "name"), [("General", "7"), ("000", "007")])
def test_a_number_as_an_id_is_the_text_it_shows(number_format, name):
    assert read_scenario_bytes(with_cell("cargoes", "A2", 7, number_format)).cargoes[0].id == name


def test_time_cells_are_times_of_day():
    def edit(book, _):
        hours = book.add_worksheet("Open hours")
        hours.write_row("B3", ["Port", "From", "To"])
        hours.write_row("B4", ["a", time(7, 12), 1], book.add_format({"num_format": "[h]:mm"}))

    [hours] = read_scenario_bytes(workbook(edit)).ports[0].open_hours
    assert (hours.from_, hours.to) == ("07:12", "24:00")


def test_a_number_that_excel_turned_into_a_date_is_refused():
    found = faults(with_cell("vessels", "D2", date(2027, 5, 13), "d.m"))
    assert "needs a number" in found["sheet Vessels, row 2, column D (speed_knots)"]


def test_a_column_that_excel_may_have_half_converted_gets_a_note():
    def edit(book, sheets):
        sheets["vessels"].write_column("E1", ["open_at", "25/03/2027"])
        sheets["vessels"].write("E3", date(2027, 4, 3), book.add_format({"num_format": 14}))

    notes = []
    read_scenario_bytes(workbook(edit), note=notes.append)
    assert ["column open_at" in note and "swapped" in note for note in notes] == [True]


def with_formula(result):
    return workbook(lambda _, sheets: sheets["ports"].write_formula("C2", "=6000*2", None, result))


def test_a_formula_counts_as_its_result():
    assert read_scenario_bytes(with_formula(12000)) == read_tables()


def test_an_error_value_or_an_uncalculated_formula_is_not_taken_for_an_empty_cell():
    place = "sheet Ports, row 2, column C (call_cost)"
    assert "#N/A" in faults(with_formula("#N/A"))[place]
    uncalculated = with_part_changed(
        with_formula(12000), "xl/worksheets/sheet2.xml", b"<v>12000</v>", b"<v/>"
    )
    assert "never calculated" in faults(uncalculated)[place]


def test_a_cell_merged_down_holds_for_each_row():
    def edit(book, sheets):
        sheets["ports"].merge_range("C2:C3", 500, book.add_format())

    assert [port.call_cost for port in read_scenario_bytes(workbook(edit)).ports] == [500, 500]


def test_blank_sheets_and_the_planners_own_are_passed_over():
    def edit(book, _):
        book.add_worksheet("Sheet1")
        book.add_worksheet("# workings").write("XFD1048576", "far away")

    assert read_scenario_bytes(workbook(edit)) == read_tables()


def test_one_far_off_cell_is_refused_before_its_rectangle_is_made():
    assert "row 1,048,576 and column XFD" in faults(with_cell("legs", "XFD1048576", 1))["sheet Legs"]


def test_a_long_text_repeated_in_many_cells_counts_each_time():
    content = workbook(lambda _, sheets: sheets["ports"].write_column("B2", ["x" * 30_000] * 100))
    with pytest.raises(InvalidInputError, match="too large to read"):
        read_scenario_bytes(content, max_unpacked_bytes=10**6)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (b"</sheetData>", b""),
        (b'r="A1"', b'r="?"'),
        (b"<worksheet", b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet'),
    ],
)
def test_a_damaged_workbook_is_refused(old, new):
    content = with_part_changed(workbook(lambda *_: None), "xl/worksheets/sheet1.xml", old, new)
    assert "damaged" in faults(content)[""]


@pytest.mark.parametrize("content", [b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", pack({"content.xml": b"<a/>"})])
def test_other_kinds_of_workbook_are_told_to_be_saved_as_xlsx(content):
    assert "save it as .xlsx" in faults(content)[""]
