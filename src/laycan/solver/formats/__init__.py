"""Scenarios and results as files."""

from pathlib import Path

from laycan.solver.formats.decoding import decode
from laycan.solver.formats.hemmati import is_hemmati, parse_hemmati
from laycan.solver.formats.json_text import parse_json
from laycan.solver.model.scenario import Scenario


def read_scenario(path: str | Path) -> Scenario:
    return read_scenario_bytes(Path(path).read_bytes())


def read_scenario_bytes(content: bytes) -> Scenario:
    from laycan.solver.model.validation import parse_scenario

    text = decode(content)
    return parse_scenario(parse_hemmati(text) if is_hemmati(text) else parse_json(text))
