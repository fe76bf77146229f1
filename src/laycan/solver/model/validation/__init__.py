"""Finds every fault in a scenario in one pass: its shape, its references, and what no fleet could do."""

from pydantic import ValidationError

from laycan.solver.errors import InvalidInputError
from laycan.solver.model.parsing import field_errors
from laycan.solver.model.scenario import Scenario
from laycan.solver.model.validation import actuals, cargoes, fuels, legs, ports, storages, vessels
from laycan.solver.model.validation.audit import Audit
from laycan.solver.model.validation.salvage import salvage

__all__ = ["parse_scenario"]


def parse_scenario(data: object) -> Scenario:
    """Make a scenario from JSON data, or raise `InvalidInputError` with every fault in it."""
    try:
        scenario, errors = Scenario.model_validate(data), []
    except ValidationError as error:
        scenario, errors = salvage(Scenario, data), field_errors(Scenario, error.errors())
    audit = Audit(scenario)
    audit.check_horizon()
    for part in (ports, legs, vessels, fuels, cargoes, storages, actuals):
        part.check(audit)
    if errors or audit.errors:
        raise InvalidInputError([*errors, *audit.errors])
    return scenario
