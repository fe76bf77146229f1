"""Small scenarios as CSV files and workbooks, for tests that change one thing in them."""

import io

import pytest
import xlsxwriter

from laycan.solver.errors import InvalidInputError
from laycan.solver.formats import ReadSettings, read_scenario_bytes
from laycan.solver.formats.archive import pack

CARGO_HEADINGS = "id,kind,load_port,discharge_port,quantity,load_window_from,load_window_to"
CLEAN = {
    "scenario": "field,value\ncurrency,USD\nstart,2027-03-01\nend,2027-05-30\n",
    "ports": "id,name,call_cost\nA,Ålesund,12000\nB,São Luís,900\n",
    "legs": "from,to,distance_nm\nA,B,4100\n",
    "vessels": "id,capacity,open_port,speed_knots\nV1,32000,A,13.5\nV2,28000,B,12\n",
    "cargoes": f"{CARGO_HEADINGS}\nC1,spot,A,B,26000,2027-03-04,2027-03-25\n",
}


def zipped(**changed):
    """`CLEAN` with some tables replaced by text or bytes, or left out by None."""
    tables = {name: table for name, table in (CLEAN | changed).items() if table is not None}
    return pack({f"{name}.csv": t.encode() if isinstance(t, str) else t for name, t in tables.items()})


def read_tables(settings=None, **changed):
    return read_scenario_bytes(zipped(**changed), ReadSettings(**settings or {}))


def cargoes(*rows, more=""):
    """A table of spot cargoes from A to B. Each row goes on from the quantity."""
    lines = [f"C{number},spot,A,B,{row}" for number, row in enumerate(rows, start=1)]
    return "\n".join([CARGO_HEADINGS + more, *lines])


def faults(content, **settings):
    with pytest.raises(InvalidInputError) as refused:
        read_scenario_bytes(content, ReadSettings(**settings))
    return {error.path: error.message for error in refused.value.errors}


def workbook(edit, **options):
    """`CLEAN` as a workbook of text cells, after `edit(book, sheets)`."""
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True, **options}) as book:
        sheets = {name: book.add_worksheet(name.title()) for name in CLEAN}
        for name, table in CLEAN.items():
            for number, line in enumerate(table.splitlines()):
                sheets[name].write_row(number, 0, line.split(","))
        edit(book, sheets)
    return buffer.getvalue()
