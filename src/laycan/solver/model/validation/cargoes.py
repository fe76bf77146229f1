"""Checks of cargoes."""

from laycan.solver.model.moments import parse_moment
from laycan.solver.model.scenario import Cargo, CoaLifting
from laycan.solver.model.validation.audit import Audit
from laycan.solver.model.validation.salvage import readable


def check(audit: Audit) -> None:
    for path, cargo in audit.cargoes.items:
        audit.ports.check_fields(path, cargo, "load_port", "discharge_port")
        audit.vessels.check_fields(path, cargo, "allowed_vessels", "pinned_vessel")
        with readable:
            check_windows(audit, path, cargo, cargo.load_port, cargo.discharge_port)
        _check_terms(audit, path, cargo)
        handling = audit.each(cargo, "handling", path)
        for row_path, row in handling:
            audit.vessels.check_fields(row_path, row, "vessel")
        audit.unique(handling, lambda row: row.vessel, "give each vessel one row")


def check_windows(
    audit: Audit, path: str, cargo: Cargo | CoaLifting, load_port: str, discharge_port: str
) -> None:
    faults_before = len(audit.errors)
    with readable:
        audit.period(f"{path}.load_window", cargo.load_window, load_port)
    with readable:
        audit.period(f"{path}.discharge_window", cargo.discharge_window, discharge_port)
        if cargo.discharge_window and len(audit.errors) == faults_before:
            closes = parse_moment(cargo.discharge_window.to, audit.zone(discharge_port), closes_window=True)
            if closes < audit.moment(cargo.load_window.from_, load_port):
                audit.report(
                    f"{path}.discharge_window", "closes before `load_window` opens; correct one of them"
                )


def _check_terms(audit: Audit, path: str, cargo: Cargo) -> None:
    with readable:
        if cargo.freight is not None and cargo.freight_per_unit is not None:
            audit.report(f"{path}.freight_per_unit", "give either `freight` or `freight_per_unit`, not both")
    with readable:
        if cargo.kind == "spot" and cargo.relet_cost is not None:
            audit.report(f"{path}.relet_cost", "only a contract cargo is relet; remove it, or change `kind`")
    with readable:
        pinned, allowed = cargo.pinned_vessel, cargo.allowed_vessels
        if pinned and allowed is not None and pinned not in allowed:
            audit.report(f"{path}.pinned_vessel", f"{pinned} is not in `allowed_vessels`; add it there")
