import json
import typing
from datetime import datetime

import pytest
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from pydantic import BaseModel

from laycan import examples
from laycan.solver.formats import ReadSettings, read_scenario_bytes, scenario_bytes, template_bytes
from laycan.solver.formats.archive import unpack
from laycan.solver.formats.tables.csv_files import read_csv_files
from laycan.solver.formats.tables.guidance import SHEETS, meaning
from laycan.solver.formats.tables.layout import Kind, layouts
from laycan.solver.formats.tables.reading import assemble, tables_in
from laycan.solver.formats.tables.workbook_reading import read_workbook
from laycan.solver.model.scenario import Scenario
from laycan.solver.model.validation import parse_scenario
from tests.support.scenarios import random_network, random_tramp
from tests.support.shared import shared_files

ROOM = 2**28
AWKWARD = [
    *("007", "7", "7.0", "1e3", "1,500", "=1+1", "'=1+1", "+47", "-", "@A1", '="7"', "TRUE", "2027-03-05"),
    *("a", "A", " a", "a ", "a  b", "a b", "a,b", "a;b", "a|b", '"a"', 'a"b', "a\\b", "a\nb", "a\r\nb", "\t"),
    *("(none)", "(NONE)", "Total", "```",
       "#N/A", "#1", "id", "notes", "sep=;", "<r>x</r>", "<b>&amp;", "_x000D_", "http://a.b"),
    *("é", "e\u0301", "ß", "ss", "港", "🚢", "\xa0", "\ufeffa", "\u2028", "\uffff", "\uff1d1"),
]  # fmt: skip
TEXTS = st.sampled_from(AWKWARD) | st.text(
    st.characters(exclude_categories=["Cc", "Cs"]), min_size=1, max_size=6
)
MOMENTS = st.sampled_from(
    [
        "2027-03-05",
        "20270305",
        "2027-W10-5",
        "1900-01-02",
        "2027-03-05T00:00",
        "2027-03-05 14:30",
        "2027-03-05_14",
    ]
) | st.builds(
    lambda moment, timespec, zone: moment.isoformat(timespec=timespec) + zone,
    st.datetimes(datetime(1901, 1, 1), datetime(2998, 1, 1)),
    st.sampled_from(["minutes", "seconds", "microseconds"]),
    st.sampled_from(["", "", "Z", "+05:30"]),
)


def values(column):
    if column.kind is Kind.PART:
        return st.just([] if column.is_list else {})
    numbers = st.floats(0.1, min(column.most, 99)) | st.sampled_from([1.234, 12.5, 51.952, 0.1 + 0.2])
    single = {
        Kind.TEXT: TEXTS if column.heading != "name" else TEXTS | st.just(""),
        Kind.NUMBER: numbers | st.floats(1e-300, 1e15) if column.most >= 1e15 else numbers,
        Kind.WHOLE_NUMBER: st.integers(1, 10_000),
        Kind.FLAG: st.booleans(),
        Kind.CHOICE: st.sampled_from(column.choices or [""]),
        Kind.MOMENT: MOMENTS,
        Kind.TIME_OF_DAY: st.sampled_from(["07:12", "00:00", "24:00", "16:48:00", "16:48:30"]),
        Kind.TIMEZONE: st.sampled_from(["UTC", "Europe/Oslo", "Etc/GMT+5"]),
    }[column.kind]
    return st.lists(single, max_size=3) if column.is_list else single


def draw_record(draw, layout):
    record, present = {}, {}
    for column in layout.columns[1 if layout.parent else 0 :]:
        name = column.path[0]
        if present.setdefault(name, column.required or draw(st.booleans())):
            holder = record if len(column.path) == 1 else record.setdefault(name, {})
            holder[column.path[-1]] = draw(values(column))
    return record


@st.composite
def documents(draw):
    """Any field may be there or not. References need not hold: only the shape is valid."""
    data = draw_record(draw, layouts()[0])
    for layout in layouts()[1:]:
        if layout.parent:
            for owner in data.get(layout.parent.name, []):
                if count := draw(st.integers(0, 2)):
                    owner[layout.name] = [draw_record(draw, layout) for _ in range(count)]
        elif layout.name in ("ports", "vessels") or draw(st.booleans()):
            records = [draw_record(draw, layout) for _ in range(draw(st.integers(0, 2)))]
            distinct = {record.get("id", number): record for number, record in enumerate(records)}
            holder = data if len(layout.path) == 1 else data.setdefault(layout.path[0], {})
            holder[layout.path[-1]] = list(distinct.values())
    return data


@settings(
    max_examples=60,
    phases=[Phase.generate],
    deadline=None,
    derandomize=True,
    database=None,
    suppress_health_check=list(HealthCheck),
)
@given(documents())
def test_any_document_comes_back_from_a_workbook_and_from_csv_exactly(data):
    scenario, notes = Scenario.model_validate(data), []
    workbook = read_workbook(unpack(scenario_bytes(scenario, "xlsx"), ROOM), ROOM, notes.append)
    csv_files = read_csv_files(unpack(scenario_bytes(scenario, "zip"), ROOM), None, ROOM, notes.append)
    for sheets in (workbook, csv_files):
        assembly = assemble(tables_in(sheets), ReadSettings(), notes.append)
        assert (assembly.data, assembly.errors, notes) == (data, [], [])


def leaves(model, path=()):
    def models_in(annotation):
        if isinstance(annotation, type) and issubclass(annotation, BaseModel):
            return [annotation]
        return [found for inner in typing.get_args(annotation) for found in models_in(inner)]

    for name, info in model.model_fields.items():
        here, inner = (*path, info.alias or name), models_in(info.annotation)
        yield from leaves(inner[0], here) if inner else [here]


def test_every_field_of_the_model_has_a_column():
    columns = {
        (*(layout.parent.path if layout.parent else ()), *layout.path, *column.path)
        for layout in layouts()
        for column in layout.columns[1 if layout.parent else 0 :]
        if column.kind is not Kind.PART
    }
    assert columns == set(leaves(Scenario))


def test_the_template_explains_every_sheet_and_column():
    assert set(SHEETS) == {layout.name for layout in layouts()}
    for layout in layouts():
        assert [c.heading for c in layout.columns if c.kind is not Kind.PART and not meaning(layout, c)] == []


@pytest.mark.parametrize("file_format", ["xlsx", "zip"])
def test_the_template_is_a_valid_scenario_as_it_stands(file_format):
    scenario = read_scenario_bytes(template_bytes(file_format))
    assert [cargo.load_window.to for cargo in scenario.cargoes] == ["2027-03-09", "2027-03-14"]


def assert_survives(data):
    scenario = parse_scenario(data)
    for file_format in ("xlsx", "zip"):
        again = read_scenario_bytes(scenario_bytes(scenario, file_format))
        assert json.loads(scenario_bytes(again, "json")) == data


@pytest.mark.parametrize("name", examples.names())
def test_an_example_survives_conversion(name):
    assert_survives(examples.load(name))


@pytest.mark.parametrize("seed", range(5))
def test_random_valid_scenarios_survive_conversion(seed):
    for data in (random_tramp(seed), random_network(seed)):
        assert_survives(json.loads(scenario_bytes(parse_scenario(data), "json")))


@pytest.mark.parametrize("path", shared_files("vmi/*-6-tasks-*.json"))
def test_a_benchmark_scenario_survives_conversion(path):
    assert_survives(json.loads(path.read_text()))
