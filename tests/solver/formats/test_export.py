import csv
import io
import re
from datetime import date, datetime

import pytest
from python_calamine import CalamineWorkbook

from laycan.solver.checking import check_plan
from laycan.solver.formats import result_bytes
from laycan.solver.formats.archive import unpack
from laycan.solver.model.assessment import Assessment
from laycan.solver.model.comparison import Comparison
from laycan.solver.model.plan import Plan
from laycan.solver.model.validation import parse_scenario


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


@pytest.fixture(scope="module")
def desk_plan():
    """One laden voyage with every kind of cost, priced by the checker."""
    speeds = [{"knots": 12, "laden_fuel_per_day": 24, "ballast_fuel_per_day": 20}]
    vessel = {"id": "V", "open_port": "A", "speeds": speeds, "sea_fuel": "VLSFO", "hire_per_day": 10_000}
    cargo = {"id": "C", "kind": "spot", "load_port": "A", "discharge_port": "B", "quantity": 900}
    terms = {
        "freight": 500_000,
        "commission_percent": 2,
        "load_window": {"from": "2027-03-01", "to": "2027-03-02"},
    }
    scenario = {
        "start": "2027-03-01",
        "end": "2027-04-01",
        "fuels": [{"id": "VLSFO", "price_per_tonne": 500}],
        "canals": [{"id": "suez", "cost": 70_000}],
        "ports": [{"id": "A"}, {"id": "B", "call_cost": 30_000}],
        "legs": [{"from": "A", "to": "B", "distance_nm": 2880, "via": ["suez"]}],
        "vessels": [vessel | {"compartments": [{"id": hold, "capacity": 500} for hold in "12"]}],
        "cargoes": [cargo | terms],
    }
    calls = [
        {
            "port": port,
            "operations": [
                {
                    "action": action,
                    "cargo": "C",
                    "quantity": 900,
                    "compartments": ["1", "2"],
                    "start": at,
                    "end": at,
                }
            ],
        }
        for port, action, at in (("A", "load", "2027-03-01T00:00Z"), ("B", "discharge", "2027-03-11T00:00Z"))
    ]
    return check_plan(
        parse_scenario(scenario), Plan.model_validate({"routes": [{"vessel": "V", "calls": calls}]})
    )


def test_a_voyage_has_its_estimate_line_by_line(desk_plan):
    lines = sheets(desk_plan)["estimates"]
    assert {line["line"]: line["amount"] for line in lines if line["amount"]} == pytest.approx(
        {
            "Freight": 500_000,
            "Commission": -10_000,
            "At sea, with bunkers": -120_000,
            "Canals": -70_000,
            "In port, with bunkers": -30_000,
            "Voyage result": 270_000,
            "TCE per day": 27_000,
            "Hire": -100_000,
            "Result after hire": 170_000,
        }
    )
    assert [line["tonnes"] for line in lines if line["line"] == "Bunkers: VLSFO"] == [pytest.approx(240)]


def test_a_workbook_has_speeds_ways_compartments_and_slack(desk_plan):
    book = sheets(desk_plan)
    assert [(row["speed_knots"], row["via"]) for row in book["passages"]] == [(12, "suez")]
    assert [(row["compartments"], row["call_cost"] or 0) for row in book["schedule"]] == [
        ("1, 2", 0),
        ("1, 2", 30_000),
    ]
    assert book["schedule"][0]["slack_hours"] == book["tightest"][0]["slack_hours"] == 48
    assert book["voyages"][0]["tce_per_day"] == pytest.approx(27_000)


def test_a_comparison_leads_with_the_like_for_like_gain_then_the_pairs_then_the_spread(desk_plan):
    figures = {"like_for_like_gain": 7, "break_even_rebate_per_unit": 0.5}
    vmi = {"feasible": True, "profit": 5, "pairs": [], "plan": desk_plan}
    window = {"from": "2027-03-01T00:00Z", "to": "2027-03-04T00:00Z"}
    arm = (
        vmi
        | figures
        | {"option": "moloo", "tolerance_percent": 10, "gain": 90, "loss_percent": 1, "gain_split": None}
    )
    arm |= {
        "by_pair": [{"pair": "P", **figures}],
        "spread": {"samples": 9, "feasible": 8, "low": 1, "median": 6, "high": 9},
        "notes": ["One fixture makes most of it."],
        "liftings": [
            {"pair": "P", "parcel": "P#1", "quantity": 4, "load_window": window, "discharge_window": window}
        ],
    }
    book = sheets(Comparison.model_validate({"vmi": vmi, "like_for_like": vmi, "coa": [arm]}))
    assert list(book)[:4] == ["comparison", "by_pair", "spread", "arm_notes"]
    assert list(book["comparison"][1].items())[:3] == [("arm", "MOLOO 10%"), *figures.items()]
    assert (book["spread"][0]["median"], book["liftings"][0]["load_window_from_utc"]) == (
        6,
        date(2027, 3, 1),
    )
