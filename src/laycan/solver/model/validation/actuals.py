"""Checks of reported actuals."""

from laycan.solver.model.scenario import FinishedOperation
from laycan.solver.model.validation.audit import Audit
from laycan.solver.model.validation.salvage import readable


def check(audit: Audit) -> None:
    with readable:
        if (actuals := audit.scenario.actuals) is None:
            return
        positions = audit.each(actuals, "positions", "actuals")
        delays = audit.each(actuals, "delays", "actuals")
        operations = audit.each(actuals, "operations", "actuals")
        for path, report in [*positions, *delays, *operations]:
            audit.vessels.check_fields(path, report, "vessel")
        for path, report in positions:
            audit.ports.check_fields(path, report, "port")
            with readable:
                _check_not_before_start(audit, f"{path}.at", report.at, report.port)
        audit.unique(positions, lambda report: report.vessel, "keep only the vessel's latest position")
        for path, reading in audit.each(actuals, "readings", "actuals"):
            with readable:
                if storage := audit.storages.find(f"{path}.storage", reading.storage):
                    _check_not_before_start(audit, f"{path}.at", reading.at, storage.port)
        for path, operation in operations:
            with readable:
                _check_operation(audit, path, operation)
        audit.unique(operations, _identity, "keep only the corrected report")


def _identity(operation: FinishedOperation) -> tuple[str | None, ...]:
    if operation.cargo or operation.parcel:
        return operation.action, operation.cargo, operation.storage, operation.parcel
    return operation.vessel, operation.storage, operation.compartment, operation.start


def _check_not_before_start(audit: Audit, path: str, moment: str, port: str) -> None:
    if audit.moment(moment, port) < audit.moment(audit.scenario.start):
        audit.report(
            path, f"lies before the scenario's `start` ({audit.scenario.start}); correct or remove it"
        )


def _check_operation(audit: Audit, path: str, operation: FinishedOperation) -> None:
    if (operation.cargo is None) == (operation.storage is None):
        audit.report(path, "name either a `cargo` or a `storage`")
        return
    if cargo := audit.cargoes.find(f"{path}.cargo", operation.cargo):
        port = cargo.load_port if operation.action == "load" else cargo.discharge_port
        if operation.parcel or operation.compartment:
            audit.report(path, "an operation on a cargo has no `parcel` or `compartment`; remove it")
    elif storage := audit.storages.find(f"{path}.storage", operation.storage):
        port = storage.port
        if storage.supplies != (operation.action == "load"):
            audit.report(
                f"{path}.action", "vessels load at a storage that produces and discharge at one that consumes"
            )
        _check_stowage(audit, path, operation)
    else:
        return
    if (
        operation.compartments
        and (vessel := audit.vessels.by_id.get(operation.vessel))
        and vessel.total_capacity
    ):
        holds = [hold.id for hold in vessel.holds]
        if not (operation.cargo or operation.parcel):
            audit.report(f"{path}.compartments", "belongs to a cargo or parcel; name one `compartment`")
        elif not set(operation.compartments) <= set(holds):
            audit.report(f"{path}.compartments", f"must be among {', '.join(holds)}")
    _check_not_before_start(audit, f"{path}.start", operation.start, port)
    if audit.moment(operation.end, port) < audit.moment(operation.start, port):
        audit.report(f"{path}.end", f"must not lie before `start` ({operation.start})")


def _check_stowage(audit: Audit, path: str, operation: FinishedOperation) -> None:
    if any(operation.storage in (pair.source, pair.sink) for _, pair in audit.pairs.items):
        if not operation.parcel or operation.compartment:
            audit.report(f"{path}.parcel", "an operation of a pair names its `parcel`, and no `compartment`")
    elif operation.parcel:
        audit.report(f"{path}.parcel", "only a pair's operations have one; name the `compartment` instead")
    elif (vessel := audit.vessels.by_id.get(operation.vessel)) and vessel.total_capacity:
        holds = [hold.id for hold in vessel.holds]
        if operation.compartment not in holds and (operation.compartment or len(holds) > 1):
            audit.report(f"{path}.compartment", f"must be one of {', '.join(holds)}")
