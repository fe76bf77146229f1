"""Checks of ports."""

from laycan.solver.model.validation.audit import Audit
from laycan.solver.model.validation.salvage import readable


def check(audit: Audit) -> None:
    with readable:
        if not audit.scenario.ports:
            audit.report("ports", "is empty; add at least one port")
    for path, port in audit.ports.items:
        with readable:
            if (port.lat is None) != (port.lon is None):
                audit.report(f"{path}.{'lat' if port.lat is None else 'lon'}", "give both `lat` and `lon`")
        with readable:
            if port.open_hours == []:
                audit.report(f"{path}.open_hours", "is empty; leave it out for a port that is always open")
        for daily_path, daily in audit.each(port, "open_hours", path):
            with readable:
                if f"{daily.from_}:00"[:8] == f"{daily.to}:00"[:8] or daily.from_.startswith("24"):
                    audit.report(daily_path, "has no length; for the whole day write 00:00 to 24:00")
        for closure_path, closure in audit.each(port, "closures", path):
            with readable:
                audit.period(closure_path, closure, port.id)
