"""How much one request may ask for. Size is judged on the bare JSON, before the costly validation."""

from collections.abc import Iterator
from datetime import timedelta
from typing import Any

from laycan.app.errors import ApiError, ErrorCode
from laycan.app.schemas.schedules import ScheduleRequest
from laycan.app.settings import Settings
from laycan.solver.errors import FieldError
from laycan.solver.model.moments import parse_moment
from laycan.solver.model.options import Options

COUNTED_PARTS = ("ports", "legs", "vessels", "cargoes", "storages", "inventory_pairs")


def refuse_excess(faults: Iterator[FieldError]) -> None:
    if found := list(faults):
        raise ApiError.of_fields(ErrorCode.LIMIT_EXCEEDED, found)


def scenario_excess(data: object, settings: Settings, prefix: str = "") -> Iterator[FieldError]:
    """What is of the wrong shape is passed over, for validation to name."""
    if not isinstance(data, dict):
        return
    counts = {part: len(_list(data, part)) for part in COUNTED_PARTS}
    for part, count in counts.items():
        yield from _over(prefix + part, "the count", count, f"max_{part}", settings)
    cells = max(counts["vessels"], _ways_tabled(data)) * counts["ports"] ** 2
    what = "vessels (or ways) x ports x ports"
    yield from _over(prefix + "ports", what, cells, "max_sailing_table_cells", settings)
    days = _horizon_days(data)
    parcels = _parcels(data)
    yield from _over(prefix + "inventory_pairs", "the sum of max_visits", parcels, "max_parcels", settings)
    yield from _over(prefix + "end", "the horizon in days", days, "max_horizon_days", settings)


def options_excess(options: Options, settings: Settings) -> Iterator[FieldError]:
    seconds = options.time_limit_seconds or 0
    yield from _over("options.time_limit_seconds", "the time", seconds, "max_time_limit_seconds", settings)
    yield from _over("options.threads", "the count", options.threads, "max_threads", settings)


def schedule_excess(request: ScheduleRequest, settings: Settings) -> Iterator[FieldError]:
    yield from options_excess(request.options or Options(), settings)
    yield from _over("horizon_days", "the horizon", request.horizon_days or 0, "max_horizon_days", settings)
    yield from _over("history_days", "the history", request.history_days or 0, "max_horizon_days", settings)


def _over(path: str, what: str, amount: float, setting: str, settings: Settings) -> Iterator[FieldError]:
    limit = getattr(settings, setting)
    if amount > limit:
        message = f"{what} is {amount:,.12g}, over the limit of {limit:,.12g}"
        yield FieldError(path, f"{message}; lower it, or raise LAYCAN_{setting.upper()}")


def _list(data: dict[str, Any], part: str) -> list[Any]:
    items = data.get(part)
    return items if isinstance(items, list) else []


def _ways_tabled(data: dict[str, Any]) -> int:
    """Each set of canals has a table for every speed, and for every vessel with legs of its own."""
    legs = [leg for leg in _list(data, "legs") if isinstance(leg, dict)]
    ways = {frozenset(map(str, _list(leg, "via"))) for leg in legs if leg.get("via")}
    owners = {str(leg["vessel"]) for leg in legs if leg.get("vessel")} if ways else ()
    speeds = (len(_list(vessel, "speeds")) for vessel in _list(data, "vessels") if isinstance(vessel, dict))
    return (1 + len(ways)) * max(1, len(owners), *speeds)


def _parcels(data: dict[str, Any]) -> int:
    visits = (pair.get("max_visits") for pair in _list(data, "inventory_pairs") if isinstance(pair, dict))
    return sum(count for count in visits if isinstance(count, int) and 0 < count < 2**31)


def _horizon_days(data: dict[str, Any]) -> float:
    try:
        horizon = parse_moment(data["end"]) - parse_moment(data["start"])
    except (KeyError, TypeError, ValueError, OverflowError):
        return 0
    return horizon / timedelta(days=1)
