"""Checks of fuels and canals, and of what vessels burn."""

from laycan.solver.model.scenario import Vessel
from laycan.solver.model.validation.audit import Audit, Register
from laycan.solver.model.validation.salvage import readable

_BURNS = (
    "speeds",
    "fuel_per_sailing_day",
    "fuel_per_port_day",
    "fuel_per_discharge_day",
    "fuel_per_idle_day",
)


def check(audit: Audit) -> None:
    fuels: Register[object] = Register(audit, "fuels", "fuel")
    canals = audit.each(audit.scenario, "canals")
    for path, canal in canals:
        audit.vessels.check_fields(path, canal, "vessel")
        with readable:
            if canal.id in (audit.scenario.avoid_canals or ()):
                audit.report(
                    f"{path}.id", f"{canal.id} is also in `avoid_canals`; remove it from one of them"
                )
    audit.unique(canals, lambda canal: (canal.id, canal.vessel), "keep one, or give each its `vessel`")
    for path, vessel in audit.vessels.items:
        fuels.check_fields(path, vessel, "sea_fuel", "eca_fuel", "port_fuel")
        for check_part in (_check_grades, _check_speeds):
            with readable:
                check_part(audit, path, vessel)
        with readable:
            if vessel.tonnes_per_cm and vessel.draft_m is None:
                audit.report(f"{path}.tonnes_per_cm", "needs `draft_m`, the draft when full; add it")


def _check_grades(audit: Audit, path: str, vessel: Vessel) -> None:
    for name in ("eca_fuel", "port_fuel"):
        if getattr(vessel, name) and not vessel.sea_fuel:
            audit.report(f"{path}.{name}", "needs `sea_fuel`, without which no fuel is priced; add it")
    for name in ("co2_per_fuel", "sea_fuel"):
        if getattr(vessel, name) is not None and all(getattr(vessel, burn) is None for burn in _BURNS):
            audit.report(f"{path}.{name}", "needs `speeds`, `fuel_per_sailing_day` or `fuel_per_port_day`")


def _check_speeds(audit: Audit, path: str, vessel: Vessel) -> None:
    if vessel.speeds is None:
        return
    for name in ("speed_knots", "fuel_per_sailing_day"):
        if getattr(vessel, name) is not None:
            audit.report(f"{path}.{name}", "`speeds` takes its place; give one or the other")
    speeds = audit.each(vessel, "speeds", path)
    audit.unique(speeds, lambda speed: speed.knots, "give each speed once, with both its figures")
    for speed_path, speed in speeds:
        if speed.laden_fuel_per_day is speed.ballast_fuel_per_day is None:
            audit.report(speed_path, "needs `laden_fuel_per_day`, `ballast_fuel_per_day` or both")
            return
    for name in ("laden_fuel_per_day", "ballast_fuel_per_day"):
        if all(getattr(speed, name) is None for speed in vessel.speeds):
            audit.report(f"{path}.speeds", f"needs a speed with `{name}`; add one")
