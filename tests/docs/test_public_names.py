"""The public Python interface is a promise: it may grow, but these must keep working."""

import inspect
from pathlib import Path

import laycan

PROMISED = {
    "assess": "scenario plan cargo options as_of observer",
    "check": "scenario plan",
    "compare": "scenario options baseline as_of resume_from observer",
    "diff_plans": "before after",
    "parse_cargo": "data",
    "parse_plan": "data",
    "parse_scenario": "data",
    "read_scenario": "path settings note",
    "solve": "scenario options baseline as_of resume_from observer",
}


def test_the_functions_keep_their_arguments():
    for name, arguments in PROMISED.items():
        promised = arguments.split()
        assert list(inspect.signature(getattr(laycan, name)).parameters)[: len(promised)] == promised


def test_every_public_name_loads_and_is_in_the_manual():
    page = (Path(__file__).parents[2] / "docs" / "python.md").read_text()
    for name in laycan.__all__:
        assert getattr(laycan, name).__name__ == name
        assert f"`{name}" in page
