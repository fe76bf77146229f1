"""Plans and cargoes from JSON data, with errors that name the field."""

from laycan.solver.model.parsing import parse_document
from laycan.solver.model.plan import Plan
from laycan.solver.model.scenario import Cargo


def parse_plan(data: object) -> Plan:
    return parse_document(Plan, data)


def parse_cargo(data: object) -> Cargo:
    return parse_document(Cargo, data)
