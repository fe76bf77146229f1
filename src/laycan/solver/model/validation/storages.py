"""Checks of storages and inventory pairs."""

from laycan.solver.model.scenario import InventoryPair, Storage
from laycan.solver.model.validation.audit import Audit
from laycan.solver.model.validation.cargoes import check_windows
from laycan.solver.model.validation.salvage import readable

_ROUNDING = 1 + 1e-9


def check(audit: Audit) -> None:
    for path, storage in audit.storages.items:
        audit.ports.check_fields(path, storage, "port")
        with readable:
            _check_levels(audit, path, storage)
        with readable:
            _check_role(audit, path, storage)
    ends = []
    for path, pair in audit.pairs.items:
        audit.storages.check_fields(path, pair, "source", "sink")
        with readable:
            if pair.min_quantity > pair.max_quantity:
                audit.report(
                    f"{path}.min_quantity", f"must be at most `max_quantity` ({pair.max_quantity:g})"
                )
        with readable:
            ends += [(f"{path}.source", pair.source), (f"{path}.sink", pair.sink)]
            source, sink = audit.storages.by_id.get(pair.source), audit.storages.by_id.get(pair.sink)
            if source and sink:
                _check_pair(audit, path, pair, source, sink)
    audit.unique(ends, lambda storage_id: storage_id, "a storage belongs to one pair, at one end")


def _check_levels(audit: Audit, path: str, storage: Storage) -> None:
    if storage.min > storage.max:
        audit.report(f"{path}.min", f"must be at most `max` ({storage.max:g})")
    elif not storage.min <= storage.initial <= storage.max:
        audit.report(
            f"{path}.initial", f"must lie between `min` ({storage.min:g}) and `max` ({storage.max:g})"
        )


def _check_role(audit: Audit, path: str, storage: Storage) -> None:
    if storage.rate_per_day == 0 and storage.role is None:
        audit.report(f"{path}.role", "is needed where `rate_per_day` is 0; set it to supply or demand")
    elif storage.role and storage.supplies != (storage.role == "supply"):
        audit.report(
            f"{path}.role", "contradicts `rate_per_day`, which is positive for supply, negative for demand"
        )


def _check_pair(audit: Audit, path: str, pair: InventoryPair, source: Storage, sink: Storage) -> None:
    for lifting_path, lifting in audit.each(pair, "coa_liftings", path):
        check_windows(audit, lifting_path, lifting, source.port, sink.port)
    if source.product != sink.product:
        audit.report(
            f"{path}.sink", f"holds {sink.product}, but the source holds {source.product}; make them match"
        )
    if source.rate_per_day < 0 or source.role == "demand":
        audit.report(f"{path}.source", f"{source.id} consumes; name a storage that produces")
    elif sink.supplies:
        audit.report(f"{path}.sink", f"{sink.id} produces; name a storage that consumes")
    elif not audit.scenario.actuals and all(end.min <= end.initial <= end.max for end in (source, sink)):
        # Once under way, a limit that cannot be kept is for the plan to report, so that the rest is planned.
        _check_balance(audit, path, pair, source, sink)


def _check_balance(audit: Audit, path: str, pair: InventoryPair, source: Storage, sink: Storage) -> None:
    """Report only what is certain: limits that no fleet, however large and fast, could keep."""
    days = audit.horizon_days
    aboard = [
        item.quantity or 0.0
        for _, vessel in audit.vessels.items
        for item in vessel.onboard or ()
        if item.pair == pair.id
    ]
    visits = max(0, pair.max_visits - len(aboard))
    available = source.initial + days * source.rate_per_day - source.min
    must_lift = source.initial + days * source.rate_per_day - source.max
    must_deliver = sink.min - sink.initial - days * sink.rate_per_day - sum(aboard)
    if sink.shortage_cost_per_unit is not None:
        must_deliver = 0.0
    room = sink.max - sink.initial - days * sink.rate_per_day - sum(aboard)
    needed = max(must_lift, must_deliver)
    if needed <= 1e-9 * max(source.max, sink.max):
        return
    if not pair.rolling_visits and needed > visits * pair.max_quantity * _ROUNDING:
        audit.report(
            f"{path}.max_visits",
            f"pair {pair.id} must move {needed:g} to keep its storages within limits, but {visits} visits "
            f"of at most {pair.max_quantity:g} move {visits * pair.max_quantity:g}; "
            "raise `max_visits` or `max_quantity`",
        )
    elif must_deliver > available * _ROUNDING:
        audit.report(
            f"{path}.sink",
            f"{sink.id} needs {must_deliver:g} by `end`, but {source.id} has only {available:g} to give; "
            "correct the rates or levels, or price the shortage",
        )
    elif _is_instant(sink) and must_lift > room * _ROUNDING:
        audit.report(
            f"{path}.source",
            f"{source.id} must ship {must_lift:g} by `end`, but {sink.id} has room for only {room:g}; "
            "correct the rates or limits",
        )
    else:
        for end, space in ((source, available), (sink, room)):
            if _is_instant(end) and pair.min_quantity > min(space, end.max - end.min) * _ROUNDING:
                audit.report(
                    f"{path}.min_quantity", f"is more than {end.id} can ever handle at once; lower it"
                )


def _is_instant(storage: Storage) -> bool:
    """A transfer that takes time can run past `end`, where limits no longer hold."""
    return not storage.handling_per_day and not storage.setup_hours
