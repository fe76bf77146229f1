import json
import signal
import subprocess
import sys
from importlib.metadata import version
from itertools import pairwise
from pathlib import Path

import pytest

from laycan import examples
from laycan.cli.watching import Watcher, watching
from laycan.solver.formats.archive import unpack
from laycan.solver.questions import plan as planning
from tests.support.cli import laycan
from tests.support.tables import cargoes, zipped

QUICK = ("--iterations", 200)


@pytest.fixture(autouse=True)
def fleet(tmp_path, monkeypatch):
    """The example, which is also saved as fleet.json in the working folder."""
    monkeypatch.chdir(tmp_path)
    data = examples.load("atlantic")
    save("fleet.json", data)
    return data


def save(name, data):
    Path(name).write_text(json.dumps(data))


def load(name):
    return json.loads(Path(name).read_bytes())


def solved(*flags, to="plan.json"):
    assert laycan("solve", "fleet.json", *QUICK, *flags, "--output", to).exit_code == 0
    return load(to)


def test_solve_saves_a_plan_that_check_prices_alike():
    plan = solved("--seed", 7)
    checked = laycan("check", "fleet.json", "plan.json")
    assert (plan["feasible"], plan["solver"]["seed"], checked.exit_code) == (True, 7, 0)
    assert f"Feasible plan: profit {plan['profit']:,.0f} USD" in checked.stdout


def test_the_same_seed_and_iterations_give_the_same_plan():
    assert solved()["routes"] == solved(to="again.json")["routes"]


def test_json_on_standard_output_is_alone_there():
    result = laycan("solve", "fleet.json", *QUICK, "--output", "-")
    assert json.loads(result.stdout)["feasible"]
    assert "Feasible plan" in result.stderr


def test_an_infeasible_plan_is_saved_explained_and_ends_with_1(fleet):
    fleet["cargoes"][0] |= {"fixed": True, "load_port": "CAHAL", "allowed_vessels": ["Aurora"]}
    save("fleet.json", fleet)
    result = laycan("solve", "fleet.json", *QUICK, "--output", "plan.json")
    assert (result.exit_code, load("plan.json")["feasible"]) == (1, False)
    assert "Violations" in result.stdout
    assert laycan("check", "fleet.json", "plan.json").exit_code == 1


def test_compare_takes_its_arms_and_the_example_shows_a_gain():
    result = laycan("compare", "fleet.json", "--iterations", 2000, "--arm", "MOLCO:10", "--output", "c.json")
    [arm] = load("c.json")["coa"]
    assert (result.exit_code, arm["option"], arm["tolerance_percent"]) == (0, "molco", 10)
    assert arm["gain"] > 0
    assert f"{arm['gain']:,.0f}" in result.stdout
    assert laycan("check", "fleet.json", "c.json").exit_code == 0


def test_a_replan_keeps_history_and_diff_names_the_change(fleet):
    solved()
    fleet["cargoes"] = [cargo for cargo in fleet["cargoes"] if cargo["id"] != "C4"]
    save("fleet.json", fleet)
    replan = solved("--baseline", "plan.json", "--as-of", "2027-03-20", "--freeze-days", 2, to="new.json")
    assert replan["as_of"].startswith("2027-03-20")
    assert laycan("diff", "plan.json", "new.json", "--output", "changes.json").exit_code == 0
    assert "C4" in [dropped["cargo"] for dropped in load("changes.json")["cargoes_dropped"]]


def test_roll_saves_the_scenario_from_a_new_start_and_a_plan_that_holds_in_it():
    solved()
    roll = ("roll", "fleet.json", "plan.json", "--start", "2027-03-20", "--output", "next.json")
    assert laycan(*roll, "--end", "2027-09-01").exit_code == 0
    assert [load("next.json")[end] for end in ("start", "end")] == [
        "2027-03-20T00:00:00Z",
        "2027-09-01T00:00:00Z",
    ]
    assert laycan(*roll, "--plan-output", "rest.json").exit_code == 0
    assert laycan("check", "next.json", "rest.json").exit_code == 0


def test_roll_writes_nothing_that_could_not_be_read_again(fleet):
    route = next(route for route in solved()["routes"] if route["calls"])
    loading = next(op for call in route["calls"] for op in call["operations"] if op["action"] == "load")
    named = {
        key: loading[key]
        for key in ("action", "cargo", "storage", "parcel", "start", "end")
        if loading.get(key)
    }
    save(
        "fleet.json",
        fleet | {"actuals": {"operations": [named | {"vessel": route["vessel"], "quantity": 1e6}]}},
    )
    result = laycan("roll", "fleet.json", "plan.json", "--start", loading["end"], "--output", "next.json")
    assert (result.exit_code, "onboard" in result.stderr, Path("next.json").exists()) == (2, True, False)


def test_assess_answers_for_a_cargo_on_offer(fleet):
    solved()
    offer = fleet["cargoes"][5] | {"id": "Offer", "freight_per_unit": 500}
    save("offer.json", offer)
    result = laycan("assess", "fleet.json", "plan.json", "offer.json", *QUICK)
    assert (result.exit_code, "Offer is worth taking" in result.stdout) == (0, True)
    save("offer.json", offer | {"quantity": 10**6})
    assert laycan("assess", "fleet.json", "plan.json", "offer.json", *QUICK).exit_code == 1


def test_convert_loses_nothing_through_every_format(fleet):
    chain = ["fleet.json", "fleet.xlsx", "tables", "fleet.zip", "back.json"]
    for source, target in pairwise(chain):
        assert laycan("convert", source, "--output", target).exit_code == 0
    assert load("back.json") == fleet


def test_convert_will_not_mix_its_tables_with_those_of_another_scenario():
    laycan("convert", "fleet.json", "--output", "tables")
    result = laycan("example", "port-codes", "--output", "tables")
    assert (result.exit_code, "legs.csv" in result.stderr) == (2, True)
    assert "Aurora" in Path("tables/vessels.csv").read_text()


@pytest.mark.parametrize("source", [("template",), ("example", "port-codes")])
def test_a_workbook_of_port_codes_is_solved_into_a_workbook_with_estimated_legs(source):
    assert laycan(*source, "--output", "in.xlsx").exit_code == 0
    assert laycan("solve", "in.xlsx", *QUICK, "--output", "plan.json").exit_code == 0
    calls = [call for route in load("plan.json")["routes"] for call in route["calls"]]
    assert {call["passage"]["estimated"] for call in calls if "passage" in call} == {True}
    assert laycan("check", "in.xlsx", "plan.json", "--output", "plan.xlsx").exit_code == 0
    assert b'name="schedule"' in unpack(Path("plan.xlsx").read_bytes(), 10**7)["xl/workbook.xml"]


def test_the_flag_that_an_ambiguity_names_settles_it():
    Path("in.zip").write_bytes(zipped(cargoes=cargoes("9,03/04/2027,2027-05-01")))
    assert "--date-order" in laycan("convert", "in.zip", "--output", "-").stderr
    assert "2027-04-03" in laycan("convert", "in.zip", "--output", "-", "--date-order", "dmy").stdout


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        ("solve missing.json", "missing.json: No such file"),
        ("solve .", "no CSV files"),
        ("solve fleet.json --time-limit 0", "--time-limit: must be greater than 0"),
        ("solve fleet.json --time-limit nan", "--time-limit"),
        ("solve fleet.json --threads 0", "--threads"),
        ("solve fleet.json --method ga", "--method: ga plans distribution networks"),
        ("solve fleet.json --method simplex", "simplex"),
        ("solve fleet.json --freeze-days 2", "--freeze-days: belongs to a replan"),
        ("solve fleet.json --as-of tomorrow", "--as-of"),
        ("solve fleet.json --encoding rot13", "--encoding"),
        ("compare fleet.json --arm molco", "molco:10"),
        ("compare fleet.json --arm molco:100", "--arm: must be less than 100"),
        ("check fleet.json fleet.json", "is a scenario"),
        ("convert fleet.json --output fleet.csv", ".xlsx"),
        ("example atlantis", "atlantic"),
        ("template --output t.json", "laycan example"),
    ],
)
def test_bad_input_ends_with_2_and_advice(arguments, advice):
    result = laycan(*arguments.split())
    assert (result.exit_code, result.stdout) == (2, "")
    assert advice in result.stderr


@pytest.mark.parametrize(
    "target", ["nowhere/plan.json", "fleet.json/plan.json", "fleet.json", "plan.pdf", "."]
)
def test_an_output_that_cannot_be_written_is_found_before_the_search(target, monkeypatch, fleet):
    monkeypatch.setattr(planning, "solve", lambda *_, **__: pytest.fail("the search was started"))
    result = laycan("solve", "fleet.json", "--output", target)
    assert (result.exit_code, "cannot write" in result.stderr, load("fleet.json")) == (2, True, fleet)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_result_that_cannot_be_saved_is_kept_elsewhere(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    assert laycan("solve", "fleet.json", *QUICK, "--output", "/dev/full").exit_code == 2
    assert load(next(tmp_path.glob("laycan-*.json")))["feasible"]


def test_names_are_printed_as_text_not_as_markup_or_control_codes(fleet):
    fleet["vessels"][0]["id"] = "[/red]:ship:\x9b"
    save("fleet.json", fleet)
    assert "[/red]:ship:\\x9b" in laycan("solve", "fleet.json", *QUICK).stdout


def test_ctrl_c_keeps_the_best_plan_so_far(monkeypatch):
    def press_ctrl_c(watcher, _):
        if not watcher.interrupted:
            signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(Watcher, "on_result", press_ctrl_c)
    before = signal.getsignal(signal.SIGINT)
    result = laycan("solve", "fleet.json", "--time-limit", 600, "--output", "plan.json")
    assert "Stopped early" in result.stderr
    assert load("plan.json")["solver"]["seconds"] < 600
    assert result.exit_code == (0 if load("plan.json")["feasible"] else 1)
    assert signal.getsignal(signal.SIGINT) is before


def test_compilation_is_announced_once(capsys):
    with watching() as watcher:
        watcher.on_compiling()
        watcher.on_compiling()
    assert capsys.readouterr().err.count("Compiling") == 1


def test_the_version_and_the_examples_are_listed():
    assert laycan("--version").stdout == f"laycan {version('laycan')}\n"
    assert all(name in laycan("example").stdout for name in examples.names())


def test_reading_and_writing_json_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "laycan", "convert", "fleet.json", "--output", "-"]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stderr.splitlines()
    imported = {line.rpartition("|")[2].strip() for line in lines}
    assert "pydantic" in imported
    assert not imported & {"numba", "scipy", "highspy", "searoute", "sqlalchemy", "fastapi", "xlsxwriter"}
