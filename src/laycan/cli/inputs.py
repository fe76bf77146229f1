"""Turns a command's files and flags into documents, or ends it with status 2."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path

from laycan.cli.terminal import refusing_bad_input, tell
from laycan.solver.errors import FieldError, InvalidInputError
from laycan.solver.formats import ReadSettings, TableMapping, read_json
from laycan.solver.formats.archive import is_zip
from laycan.solver.formats.reading import content_of, read_scenario_bytes
from laycan.solver.formats.refusal import refusal
from laycan.solver.model.moments import parse_moment
from laycan.solver.model.options import Options
from laycan.solver.model.parsing import Model, parse_document
from laycan.solver.model.plan import Plan
from laycan.solver.model.scenario import Scenario

_FLAGS = {"time_limit_seconds": "--time-limit", "arms": "--arm"}


@contextmanager
def naming_flags(prefix: str = "") -> Iterator[None]:
    """Like `refusing_bad_input`, for faults in fields under `prefix` that the user gave as flags."""

    def renamed(error: FieldError) -> FieldError:
        if not (field := re.match(rf"{re.escape(prefix)}(\w+)", error.path)):
            return error
        return FieldError(_FLAGS.get(field[1], f"--{field[1].replace('_', '-')}"), error.message)

    with refusing_bad_input():
        try:
            yield
        except InvalidInputError as invalid:
            raise InvalidInputError(map(renamed, invalid.errors)) from None


def scenario_in(
    path: Path,
    date_order: str | None,
    decimal_mark: str | None,
    encoding: str | None,
    mapping: Path | None = None,
) -> Scenario:
    settings = read_settings(date_order=date_order, decimal_mark=decimal_mark, encoding=encoding)
    names = None if mapping is None else document_in(mapping, TableMapping)
    with refusing_bad_input(path):
        return read_scenario_bytes(
            content_of(path), settings, mapping=names, note=lambda note: tell(f"Note: {note}", "yellow")
        )


def read_settings(**flags: str | None) -> ReadSettings:
    with naming_flags():
        return parse_document(ReadSettings, flags)


def document_in(path: Path, model: type[Model]) -> Model:
    with refusing_bad_input(path):
        return parse_document(model, _json_in(path))


def plan_in(path: Path) -> Plan:
    """A comparison stands for its VMI plan."""
    with refusing_bad_input(path):
        data = _json_in(path)
        if isinstance(data, dict) and "routes" not in data:
            if "vessels" in data and "start" in data:
                raise refusal(
                    "", "is a scenario, but a plan is wanted here; `laycan solve --output` saves one"
                )
            if isinstance(data.get("vmi"), dict):
                tell(f"Note: {path} is a comparison; taking its VMI plan", "yellow")
                data = data["vmi"].get("plan")
        return parse_document(Plan, data)


def search_options(
    method: str, time_limit: float | None, iterations: int | None, seed: int, threads: int, **more: object
) -> Options:
    limits = {"time_limit_seconds": time_limit, "iterations": iterations}
    with naming_flags():
        return parse_document(Options, {"method": method, "seed": seed, "threads": threads, **limits, **more})


def replan_from(baseline: Path | None, as_of: str | None) -> tuple[Plan | None, datetime | None]:
    return None if baseline is None else plan_in(baseline), as_of_from(as_of)


def arms_from(flags: list[str] | None) -> list[dict[str, object]] | None:
    arms: list[dict[str, object]] = []
    for flag in flags or ():
        with refusing_bad_input():
            if not (terms := re.fullmatch(r"(molco|moloo)[:= ]?(\d+(?:\.\d+)?)%?", flag.strip().lower())):
                raise refusal("--arm", f"{flag!r} must be molco or moloo and a percentage, such as molco:10")
        arms.append({"option": terms[1], "tolerance_percent": float(terms[2])})
    return arms or None


def as_of_from(flag: str | None) -> datetime | None:
    return None if flag is None else moment_from("--as-of", flag)


def moment_from(flag: str, text: str) -> datetime:
    with refusing_bad_input():
        try:
            return parse_moment(text)
        except (ValueError, OverflowError):
            raise refusal(flag, f"{text!r} must be a moment such as 2027-03-05T14:30Z") from None


def _json_in(path: Path) -> object:
    content = path.read_bytes()
    if is_zip(content):
        raise refusal("", "must be JSON; only scenarios are read from workbooks and CSV files")
    return read_json(content)
