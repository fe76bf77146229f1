"""Checks of storages and inventory pairs."""

from laycan.solver.model.scenario import InventoryPair, Storage
from laycan.solver.model.validation.audit import Audit
from laycan.solver.model.validation.cargoes import check_windows
from laycan.solver.model.validation.salvage import readable

_ROUNDING = 1 + 1e-9
_FORECAST_FIGURES = ("rate_per_day", "shortage_cost_per_unit", "overflow_cost_per_unit")
_ONLY_FOR = {
    "overflow_cost_per_unit": "is for a supply storage; for unmet demand give `shortage_cost_per_unit`",
    "shortage_cost_per_unit": "is for a demand storage; for lost production give `overflow_cost_per_unit`",
}


def check(audit: Audit) -> None:
    for path, storage in audit.storages.items:
        audit.ports.check_fields(path, storage, "port")
        with readable:
            _check_levels(audit, path, storage)
        with readable:
            _check_role(audit, path, storage)
        for check_part in (_check_terms, _check_end_limits, _check_forecast):
            with readable:
                check_part(audit, path, storage)
    sinks = []
    for path, pair in audit.pairs.items:
        audit.storages.check_fields(path, pair, "source", "sink")
        with readable:
            if pair.min_quantity > pair.max_quantity:
                audit.report(
                    f"{path}.min_quantity", f"must be at most `max_quantity` ({pair.max_quantity:g})"
                )
        with readable:
            sinks.append((f"{path}.sink", pair.sink))
            source, sink = audit.storages.by_id.get(pair.source), audit.storages.by_id.get(pair.sink)
            if source and sink:
                _check_pair(audit, path, pair, source, sink)
    audit.unique(
        sinks, lambda storage_id: storage_id, "a sink belongs to one pair, though a source may feed several"
    )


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


def _check_terms(audit: Audit, path: str, storage: Storage) -> None:
    if storage.transfer_hours is not None and storage.handling_per_day:
        audit.report(f"{path}.transfer_hours", "takes the place of `handling_per_day`; give one or the other")
    if storage.overflow_cost_per_unit is not None and not storage.supplies:
        audit.report(f"{path}.overflow_cost_per_unit", _ONLY_FOR["overflow_cost_per_unit"])
    if storage.price_per_unit is not None and (
        storage.supplies or any(storage.id == pair.sink for _, pair in audit.pairs.items)
    ):
        audit.report(
            f"{path}.price_per_unit",
            "is paid only by a demand storage in no pair; remove it, or use a pair's `freight_per_unit` or a "
            "supplier's `cost_per_unit`",
        )


def _check_end_limits(audit: Audit, path: str, storage: Storage) -> None:
    if storage.end_min is not None and storage.end_min > storage.max:
        audit.report(f"{path}.end_min", f"must be at most `max` ({storage.max:g})")
    elif storage.end_max is not None and storage.end_max < (least := max(storage.min, storage.end_min or 0)):
        audit.report(f"{path}.end_max", f"must be at least `min` and `end_min` ({least:g})")


def _check_forecast(audit: Audit, path: str, storage: Storage) -> None:
    entries = audit.each(storage, "forecast", path)
    misplaced = "shortage_cost_per_unit" if storage.supplies else "overflow_cost_per_unit"
    for entry_path, entry in entries:
        if all(getattr(entry, name) is None for name in _FORECAST_FIGURES):
            audit.report(entry_path, "gives no figure; add `rate_per_day` or a cost, or remove it")
        elif entry.rate_per_day and (entry.rate_per_day > 0) != storage.supplies:
            sign = (
                "positive, as the storage produces"
                if storage.supplies
                else "negative, as the storage consumes"
            )
            audit.report(f"{entry_path}.rate_per_day", f"must be 0 or {sign}")
        elif getattr(entry, misplaced) is not None:
            audit.report(f"{entry_path}.{misplaced}", _ONLY_FOR[misplaced])
    for name in _FORECAST_FIGURES:
        giving = [(entry_path, entry) for entry_path, entry in entries if getattr(entry, name) is not None]
        audit.unique(
            giving, lambda entry: audit.moment(entry.from_, storage.port), f"give one `{name}` a moment"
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
    elif (
        source.forecast
        or sink.forecast
        or sum(other.source == source.id for _, other in audit.pairs.items) > 1
    ):
        return
    elif audit.scenario.actuals is None and all(end.min <= end.initial <= end.max for end in (source, sink)):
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
    if source.overflow_cost_per_unit is not None:
        must_lift = 0.0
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
    elif _is_instant(audit, sink) and must_lift > room * _ROUNDING:
        audit.report(
            f"{path}.source",
            f"{source.id} must ship {must_lift:g} by `end`, but {sink.id} has room for only {room:g}; "
            "correct the rates or limits",
        )
    else:
        for end, space in ((source, available), (sink, room)):
            if _is_instant(audit, end) and pair.min_quantity > min(space, end.max - end.min) * _ROUNDING:
                audit.report(
                    f"{path}.min_quantity", f"is more than {end.id} can ever handle at once; lower it"
                )


def _is_instant(audit: Audit, storage: Storage) -> bool:
    """A transfer that takes time can run past `end`, where limits no longer hold."""
    port = audit.ports.by_id.get(storage.port)
    return (
        not (port and port.waiting_hours)
        and not storage.handling_per_day
        and not storage.setup_hours
        and not storage.transfer_hours
    )
