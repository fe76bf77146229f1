import zipfile

import pytest

from laycan.solver.errors import InvalidInputError
from laycan.solver.formats import read_scenario_bytes
from laycan.solver.formats.archive import pack
from tests.support.tables import CARGO_HEADINGS, CLEAN, cargoes, faults, read_tables, zipped

WINDOW = "2027-03-04,2027-03-25"


def each_line(change):
    return lambda text: "".join(f"{change(line)}\n" for line in text.splitlines())


def headings(change):
    return lambda text: change(text.partition("\n")[0]) + "\n" + text.partition("\n")[2]


SAVINGS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16 with tabs": lambda text: text.replace(",", "\t").encode("utf-16"),
    "UTF-16 unmarked": lambda text: text.encode("utf-16-be"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "Windows code page": lambda text: text.encode("cp1252"),
    "semicolons and decimal commas": lambda text: text.replace(",", ";").replace(".", ","),
    "semicolons and thousands": lambda text: text.replace(",", ";").replace(".", ",").replace("000", ".000"),
    "thousands commas": lambda text: text.replace("32000", '"32,000"').replace("28000", '"28,000"'),
    "declared separator": lambda text: "sep=|\r\n" + text.replace(",", "|"),
    "old Mac line ends": lambda text: text.replace("\n", "\r"),
    "a title": lambda text: f"Fleet plan, spring; draft\nExported,1 March\n\n{text}",
    "empty rows": each_line(lambda line: f"{line}\n,,\n  "),
    "stray spaces": each_line(lambda line: line.replace(",", " ,\xa0")),
    "every field quoted": each_line(lambda line: '"' + line.replace(",", '", "') + '"'),
    "trailing separators": each_line(lambda line: f"{line},,"),
    "columns reversed": each_line(lambda line: ",".join(line.split(",")[::-1])),
    "headings as words": headings(lambda line: line.upper().replace("_", " ")),
    "a column of notes": lambda text: headings(lambda line: line.replace("x x", "Notes"))(
        each_line(lambda line: f"{line},x x")(text)
    ),
}


@pytest.mark.parametrize("saving", SAVINGS)
def test_tables_as_people_save_them_read_like_clean_ones(saving):
    assert read_tables(**{name: SAVINGS[saving](text) for name, text in CLEAN.items()}) == read_tables()


def test_clean_tables_give_the_values_written():
    scenario = read_tables()
    assert [(v.id, v.capacity, v.speed_knots) for v in scenario.vessels] == [
        ("V1", 32000, 13.5),
        ("V2", 28000, 12),
    ]
    assert [port.name for port in scenario.ports] == ["Ålesund", "São Luís"]


def test_ids_and_keywords_match_in_any_case_and_take_the_defined_spelling():
    table = f"{CARGO_HEADINGS},allowed_vessels\nC1,SPOT, a ,b,26000,{WINDOW},v2; v1"
    [cargo] = read_tables(cargoes=table).cargoes
    assert (cargo.kind, cargo.load_port, cargo.allowed_vessels) == ("spot", "A", ["V2", "V1"])


def test_one_product_in_two_cases_is_one_product():
    storages = "id,port,product,min,max,initial,rate_per_day\nS,A,Cement,0,900,0,1\nD,B,cement ,0,900,500,-1"
    assert {storage.product for storage in read_tables(cargoes=None, storages=storages).storages} == {
        "Cement"
    }


def test_an_id_defined_twice_in_different_case_is_refused():
    found = faults(zipped(vessels=CLEAN["vessels"] + "v1,100,A,10"))
    assert "sheet vessels, row 2" in found["sheet vessels, row 4, column A (id)"]


def test_the_trades_own_headings_and_sheet_names_are_known():
    table = (
        "Cargo,Kind,Load port,Discharge port,Qty,Laycan from,Laycan to\n" + CLEAN["cargoes"].split("\n")[1]
    )
    renamed = {"Plan - Fleet": CLEAN["vessels"], "vessels": None, "cargoes": table}
    assert read_tables(**renamed) == read_tables()


def test_the_scenario_sheet_may_lie_across():
    assert read_tables(scenario="currency,start,end\nUSD,2027-03-01,2027-05-30") == read_tables()


def test_without_a_sheet_of_ports_they_are_those_named():
    assert [port.id for port in read_tables(ports=None).ports] == ["A", "B"]


def test_a_zipped_folder_may_hold_what_a_mac_leaves_in_it():
    files = {f"plan/{name.upper()}.CSV": text.encode() for name, text in CLEAN.items()}
    files |= {"__MACOSX/plan/._ports.csv": b"\0\5", "plan/.DS_Store": b"\0", "plan/README.txt": b"hello"}
    assert read_scenario_bytes(pack(files)) == read_tables()


def test_a_guessed_code_page_is_told():
    notes = []
    read_scenario_bytes(zipped(ports=CLEAN["ports"].encode("cp1252")), note=notes.append)
    assert notes == [
        "ports.csv was read as windows-1252; if 'Ålesund' is misspelt, set encoding (--encoding)"
    ]


@pytest.mark.parametrize(
    ("name", "encoding"), [("Мурманск", "cp1251"), ("横浜港", "cp932"), ("Świnoujście, Płock", "cp1250")]
)
def test_another_code_page_needs_its_setting(name, encoding):
    ports = f'id,name\nA,"{name}"\nB,'.encode(encoding)
    assert "--encoding" in faults(zipped(ports=ports))["sheet ports, line 2"]
    assert read_tables({"encoding": encoding}, ports=ports).ports[0].name == name


@pytest.mark.parametrize(
    ("changed", "place", "advice"),
    [
        ({"cargoes": cargoes(f"1,500,{WINDOW}")}, "sheet cargoes, row 2, column H", "under no heading"),
        ({"ports": "id,call_cost,name\nA,1,500,\nB,9,"}, "sheet ports, row 2", "more cells"),
        ({"ports": "id,cal_cost\nA,1"}, "sheet ports, row 1, column B", "did you mean 'call_cost'"),
        ({"ports": "id,name,Name\nA,x,y"}, "sheet ports, row 1, column C", "a second time"),
        ({"ports": 'id,name\nA,"open\nB,x'}, "sheet ports, row 2", "not closed"),
        ({"legs": "from,to,distance (km)\nA,B,9"}, "sheet legs, row 1, column C", "'distance_nm'"),
        ({"legs": "A,B,9\nfrom,to,distance_nm"}, "sheet legs, row 1", "above the headings"),
        ({"legs": "A,B,9"}, "sheet legs", "no row of headings"),
        ({"legs": ""}, "sheet legs", "empty file"),
        ({"vessels": "id,capacity\nV1,5"}, "sheet vessels, row 1", "no column open_port"),
        ({"vessels": None}, "sheet vessels", "is missing"),
        ({"storges": "id\nS"}, "sheet storges", "did you mean 'storages'"),
        ({"fleet": CLEAN["vessels"]}, "sheet fleet", "a second time"),
        ({"scenario": "start,2027-03-01"}, "sheet scenario, row end", "is required"),
        ({"scenario": "start,2027-03-01\nend,soon"}, "sheet scenario, row 2, column B (end)", "not a date"),
        (
            {"off_hire": f"vessel,from,to\nV3,{WINDOW}"},
            "sheet off_hire, row 2, column A (vessel)",
            "no vessel",
        ),
        (
            {"off_hire": f"vessel,from,to\nV1,{WINDOW}\nV2,2027-03-09,2027-03-01"},
            "sheet off_hire, row 3",
            "before",
        ),
    ],
)
def test_a_fault_is_named_by_its_place_with_the_way_to_mend_it(changed, place, advice):
    assert advice in faults(zipped(**changed))[place]


def test_unreadable_cells_and_broken_rules_are_reported_together_and_once_each():
    table = f"Spring cargoes\n\n{CARGO_HEADINGS}\nC1,spot,A,B,lots,{WINDOW}\n\nC2,spot,A,X,-5,{WINDOW}"
    with pytest.raises(InvalidInputError) as refused:
        read_tables(cargoes=table)
    assert sorted(error.path for error in refused.value.errors) == [
        "sheet cargoes, row 4, column E (quantity)",
        "sheet cargoes, row 6, column D (discharge_port)",
        "sheet cargoes, row 6, column E (quantity)",
    ]


def test_an_archive_that_unpacks_too_far_is_refused():
    with pytest.raises(InvalidInputError, match=r"unpacks to 1,000,\d+ bytes, and the limit is 100,000"):
        read_scenario_bytes(zipped(notes=" " * 10**6), max_unpacked_bytes=100_000)


def test_too_many_cells_are_refused_before_they_are_read():
    with pytest.raises(InvalidInputError, match="cells, and the limit"):
        read_scenario_bytes(zipped(legs="," * 50_000), max_unpacked_bytes=100_000)


def test_an_archive_that_is_cut_short_or_oddly_packed_is_refused():
    assert "damaged" in faults(zipped()[:-40])[""]
    assert "compression" in faults(pack({"ports.csv": b"id"}, zipfile.ZIP_BZIP2))[""]
    assert "no CSV files" in faults(pack({"plan.pdf": b"%PDF"}))[""]
