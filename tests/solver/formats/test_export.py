import csv
import io
import re
from datetime import datetime

import pytest
from python_calamine import CalamineWorkbook

from laycan.solver.formats import result_bytes
from laycan.solver.formats.archive import unpack
from laycan.solver.model.assessment import Assessment
from laycan.solver.model.comparison import Comparison
from laycan.solver.model.plan import Plan


def plan_for(vessel="V1"):
    moments = {"start": "2027-03-04T08:00:00Z", "end": "2027-03-05T12:30:00+02:00"}
    operation = {"action": "load", "cargo": "007", "quantity": 5400.25, **moments}
    call = {"port": "A", "arrival": moments["start"], "departure": moments["end"], "operations": [operation]}
    return Plan.model_validate(
        {
            "profit": -1250.5,
            "costs": {"relet": 1250.5},
            "routes": [{"vessel": vessel, "calls": [call]}],
            "unserved": [{"cargo": "C3", "reason": "does_not_pay", "break_even_freight": 9000}],
            "inventory": [{"storage": "S", "levels": [{"at": moments["start"], "level": 70}]}],
        }
    )


def records(rows):
    return [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]


def sheets(result):
    book = CalamineWorkbook.from_filelike(io.BytesIO(result_bytes(result, "xlsx")))
    return {name: records(book.get_sheet_by_name(name).to_python()) for name in book.sheet_names}


def csv_files(result):
    files = unpack(result_bytes(result, "zip"), 10**7)
    return {name: records(list(csv.reader(io.StringIO(f.decode("utf-8-sig"))))) for name, f in files.items()}


def test_a_workbook_has_the_plan_in_real_numbers_and_utc_dates():
    book = sheets(plan_for())
    [row] = book["schedule"]
    assert (row["cargo"], row["quantity"], row["end_utc"]) == ("007", 5400.25, datetime(2027, 3, 5, 10, 30))
    assert {"field": "costs_relet", "value": 1250.5} in book["summary"]
    assert book["unserved"][0]["break_even_freight"] == 9000
    assert book["stock_levels"] == [{"storage": "S", "at_utc": datetime(2027, 3, 4, 8), "level": 70}]


def test_csv_has_negative_numbers_as_numbers_and_moments_in_utc():
    files = csv_files(plan_for())
    assert {"field": "profit", "value": "-1250.5"} in files["summary.csv"]
    assert files["schedule.csv"][0]["end_utc"] == "2027-03-05T10:30:00Z"


@pytest.mark.parametrize("name", ["=1+1", "+1+1", "-1+1", "@SUM(A1)", "\t=1+1", " =1+1"])
def test_csv_text_that_looks_like_a_formula_is_guarded(name):
    assert csv_files(plan_for(name))["schedule.csv"][0]["vessel"] == f"'{name}"


@pytest.mark.parametrize("name", ["=1+1", "{=1+1}", "http://example.com", "<r><t>x</t></r>"])
def test_workbook_text_stays_text(name):
    assert sheets(plan_for(name))["schedule"][0]["vessel"] == name
    markup = b"".join(unpack(result_bytes(plan_for(name), "xlsx"), 10**7).values())
    assert not re.search(rb"<f[ >]|<hyperlink", markup)


def test_a_comparison_has_a_row_for_each_arm_and_labels_each_plan():
    unknown = dict.fromkeys(["profit", "gain", "loss_percent", "gain_split", "plan"])
    arm = {"option": "molco", "tolerance_percent": 10, "feasible": False, "reason": "Too late", "pairs": []}
    vmi = {
        "feasible": True,
        "profit": 5,
        "pairs": [{"pair": "P", "parcels": 2, "quantity": 9}],
        "plan": plan_for(),
    }
    book = sheets(Comparison.model_validate({"vmi": vmi, "coa": [arm | unknown]}))
    assert [(row["arm"], row["profit"], row["reason"]) for row in book["comparison"]] == [
        ("VMI", 5, ""),
        ("MOLCO 10%", "", "Too late"),
    ]
    assert (book["pairs"][0]["parcels"], book["schedule"][0]["arm"]) == (2, "VMI")


def test_an_assessment_has_its_answer_and_its_vessels():
    figures = {"profit_change": 40, "break_even_freight": 60}
    answer = Assessment(
        cargo="X",
        feasible=True,
        worth_taking=True,
        baseline_profit=0,
        break_even_freight_per_unit=6,
        vessels=[{"vessel": "V1", "cargoes_dropped": ["C1", "C2"], **figures}],
        plan=plan_for(),
        **figures,
    )
    book = sheets(answer)
    assert {"field": "break_even_freight", "value": 60} in book["assessment"]
    assert book["choices"] == [{"vessel": "V1", "cargoes_dropped": "C1, C2", **figures}]
