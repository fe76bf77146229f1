"""Checks of legs."""

from laycan.solver.errors import suggestion
from laycan.solver.model.scenario import Leg
from laycan.solver.model.validation import passages
from laycan.solver.model.validation.audit import Audit
from laycan.solver.model.validation.salvage import readable


def check(audit: Audit) -> None:
    legs = audit.each(audit.scenario, "legs")
    # One wrong name is often in many legs, and is told at the first.
    seen: set[tuple[str, str | None]] = set()
    for path, leg in legs:
        for field, register in (("from_", audit.ports), ("to", audit.ports), ("vessel", audit.vessels)):
            with readable:
                name = getattr(leg, field)
                if (
                    name not in register.by_id
                    and (key := ("vessel" if field == "vessel" else "port", name)) not in seen
                ):
                    seen.add(key)
                    register.check_fields(path, leg, field)
        with readable:
            _check_figures(audit, path, leg)
        with readable:
            if leg.via:
                _check_via(audit, path, leg, seen)
    audit.unique(
        legs,
        lambda leg: (leg.from_, leg.to, leg.vessel, frozenset(leg.via) if leg.via else None),
        "keep one of them, or tell them apart by `via`",
    )
    with readable:
        passages.check(audit)


def _check_figures(audit: Audit, path: str, leg: Leg) -> None:
    if leg.distance_nm is None and leg.hours is None:
        audit.report(path, "needs `distance_nm` or `hours`")
    elif leg.distance_nm is not None and leg.hours is not None:
        audit.report(path, "has both `distance_nm` and `hours`; keep one")
    elif leg.from_ == leg.to and (leg.distance_nm or leg.hours or leg.cost or leg.via):
        audit.report(path, "leads from a port to itself, which takes no time and costs nothing; remove it")
    elif leg.eca_nm and leg.distance_nm is None:
        audit.report(
            f"{path}.eca_nm", "is a part of `distance_nm`; give that in place of `hours`, or remove it"
        )
    elif leg.eca_nm and leg.distance_nm is not None and leg.eca_nm > leg.distance_nm:
        audit.report(f"{path}.eca_nm", f"must be at most `distance_nm` ({leg.distance_nm:g})")


def _check_via(audit: Audit, path: str, leg: Leg, seen: set[tuple[str, str | None]]) -> None:
    via, listed = leg.via or [], {canal.id for canal in audit.scenario.canals or ()}
    for index, canal in enumerate(via):
        if canal in via[:index]:
            audit.report(f"{path}.via[{index}]", f"names {canal} twice; keep one")
        elif canal not in listed and ("via", canal) not in seen:
            seen.add(("via", canal))
            fix = suggestion(canal, listed) or "; add it to `canals`, with its toll and hours"
            audit.report(f"{path}.via[{index}]", f"unknown canal {canal!r}{fix}")
