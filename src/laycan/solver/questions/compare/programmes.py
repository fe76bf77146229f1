"""A pair's COA: the programmes of liftings that an arm may choose among."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from laycan.solver.model.message_text import figure
from laycan.solver.model.options import ArmTerms
from laycan.solver.model.parcel_cargoes import lifting_as_cargo
from laycan.solver.model.problem import Lifting, Pair, Problem, Size, Storage, Window
from laycan.solver.model.stock_windows import (
    ROUNDING,
    is_empty,
    least_total,
    most_moved_by,
    operation_windows,
)

Programme = tuple[Lifting, ...]

# The liftings of all programmes together grow with the square of `max_visits`.
MOST_PROGRAMMES = 50
_FAULTS_TOLD = 4


@dataclass(frozen=True)
class Contract:
    """What a pair may be served by. With no programme, `fault` says why.

    With `vmi_total` it has gone over to VMI, and is bound only to load that much.
    `source` is its share of a source that feeds several pairs.
    """

    programmes: tuple[Programme, ...]
    fault: str | None = None
    vmi_total: float | None = None
    source: Storage | None = None

    @property
    def total(self) -> float:
        """What is still to be loaded, which is the same in every programme."""
        return self.vmi_total or sum(lifting.size.nominal for each in self.programmes[:1] for lifting in each)

    def under_vmi(self) -> "Contract":
        return replace(self, programmes=(), vmi_total=self.total) if self.total else self


NOTHING_TO_LIFT = Contract(((),))


def derived_contract(problem: Problem, pair: Pair, terms: ArmTerms, laycan_days: float | None) -> Contract:
    """One programme of M equal liftings for each M that the sizes, the windows and the fleet allow."""
    aboard = sum(parcel.quantity for parcel in pair.aboard)
    total = least_total(problem.storages[pair.source], problem.storages[pair.sink], problem.horizon, aboard)
    if total == 0:
        return NOTHING_TO_LIFT
    for storage, brought in ((problem.storages[pair.source], 0.0), (problem.storages[pair.sink], aboard)):
        limit, most = (
            storage.end_min if storage.supplies else storage.end_max,
            most_moved_by(storage, problem.horizon),
        )
        if math.isfinite(limit) and total + brought > most * (1 + ROUNDING):
            allowed = f"{storage.id} allows only {figure(max(0.0, most - brought))} by the scenario's end"
            return Contract((), f"{figure(total)} must be moved, but {allowed}")
    fewest = math.ceil(total / pair.max_quantity * (1 - ROUNDING))
    if fewest > pair.max_visits:
        return Contract(
            (),
            f"{figure(total)} must be moved, more than {pair.max_visits} liftings of max_quantity "
            f"{figure(pair.max_quantity)} hold",
        )
    programmes, faults = [], []
    for count in range(fewest, pair.max_visits + 1):
        nominal = total / count
        size_fault = _size_fault(problem, pair, terms, nominal)
        programme = () if size_fault else _equal_liftings(problem, pair, terms, nominal, count)
        if fault := size_fault or _window_fault(problem, pair, programme):
            faults.append(f"with {count} lifting{'s' * (count > 1)} of {figure(nominal)}, {fault}")
        else:
            programmes.append(tuple(_narrowed(problem, pair, lifting, laycan_days) for lifting in programme))
        too_small = nominal < pair.min_quantity
        if too_small or len(programmes) == MOST_PROGRAMMES or len(faults) == 4 * MOST_PROGRAMMES:
            break
    return Contract(tuple(programmes), None if programmes else "; ".join(faults[:_FAULTS_TOLD]))


def given_contract(problem: Problem, pair: Pair, terms: ArmTerms, given: Sequence[Lifting]) -> Contract:
    """The user's own liftings, at those times in their windows that keep the stock within limits.

    Where there are no such times the windows stay as given, and the checker tells what the stock does.
    """
    if not given:
        return NOTHING_TO_LIFT
    if len(given) > pair.max_visits:
        return Contract(
            (), f"it has {len(given)} coa_liftings to lift, but max_visits allows {pair.max_visits}"
        )
    for lifting in given:
        if fault := _size_fault(problem, pair, terms, lifting.size.nominal):
            return Contract((), f"for the lifting of {figure(lifting.size.nominal)} in coa_liftings, {fault}")
    flexible = tuple(replace(lifting, size=_size(pair, terms, lifting.size.nominal)) for lifting in given)
    if fault := _window_fault(problem, pair, flexible):
        return Contract((), f"in coa_liftings, {fault}")
    nominal = tuple(
        replace(lifting, size=replace(lifting.size, least=lifting.size.nominal, most=lifting.size.nominal))
        for lifting in flexible
    )
    safe = dict.fromkeys(_within_stock_limits(problem, pair, each) for each in (flexible, nominal))
    usable = tuple(programme for programme in safe if not _window_fault(problem, pair, programme))
    return Contract(usable or (nominal,))


def _size(pair: Pair, terms: ArmTerms, nominal: float) -> Size:
    share = terms.tolerance_percent / 100
    if terms.option == "molco":
        return Size(nominal, nominal, nominal, reserved=nominal * (1 + share))
    least = min(nominal, max(nominal * (1 - share), pair.min_quantity))
    return Size(nominal, least, max(nominal, min(nominal * (1 + share), pair.max_quantity)))


def _size_fault(problem: Problem, pair: Pair, terms: ArmTerms, nominal: float) -> str | None:
    if nominal < pair.min_quantity * (1 - ROUNDING):
        return f"the size is under min_quantity {figure(pair.min_quantity)}"
    if nominal > pair.max_quantity * (1 + ROUNDING):
        return f"the size is over max_quantity {figure(pair.max_quantity)}"
    size, always = _size(pair, terms, nominal), Window(0.0, problem.horizon)
    if not lifting_as_cargo(problem, pair, Lifting(size, always, always), pair.id).vessels.any():
        return f"no vessel that may call at both ports has room for {figure(max(size.least, size.reserved))}"
    return None


def _equal_liftings(problem: Problem, pair: Pair, terms: ArmTerms, nominal: float, count: int) -> Programme:
    share = terms.tolerance_percent / 100
    ranges = [(nominal * (1 - share), nominal * (1 + share))] * count
    size = _size(pair, terms, nominal)
    return tuple(Lifting(size, *windows) for windows in _stock_windows(problem, pair, ranges, pumping=False))


def _within_stock_limits(problem: Problem, pair: Pair, programme: Programme) -> Programme:
    ranges = [(lifting.size.least, lifting.size.most) for lifting in programme]
    safe = _stock_windows(problem, pair, ranges, pumping=True)
    return tuple(
        Lifting(
            lifting.size, _overlap(lifting.load_window, load), _overlap(lifting.discharge_window, discharge)
        )
        for lifting, (load, discharge) in zip(programme, safe, strict=True)
    )


def _stock_windows(
    problem: Problem, pair: Pair, ranges: list[tuple[float, float]], *, pumping: bool
) -> list[tuple[Window, Window]]:
    source, sink = problem.storages[pair.source], problem.storages[pair.sink]
    aboard = sum(parcel.quantity for parcel in pair.aboard)
    loads = operation_windows(source, problem.horizon, ranges, pumping=pumping)
    discharges = operation_windows(sink, problem.horizon, ranges, moved_before=aboard, pumping=pumping)
    return list(zip(loads, discharges, strict=True))


def _overlap(first: Window, second: Window) -> Window:
    return Window(max(first.opens, second.opens), min(first.closes, second.closes))


def _window_fault(problem: Problem, pair: Pair, programme: Programme) -> str | None:
    source, sink = problem.storages[pair.source], problem.storages[pair.sink]
    for number, lifting in enumerate(programme, 1):
        for storage, window in ((source, lifting.load_window), (sink, lifting.discharge_window)):
            if is_empty(window):
                return (
                    f"lifting {number} has no window at {storage.id}: {_why_empty(problem, storage, window)}"
                )
        if lifting.load_window.opens > lifting.discharge_window.closes:
            due, ready = map(problem.clock.text, (lifting.discharge_window.closes, lifting.load_window.opens))
            return f"lifting {number} is due at {sink.id} by {due}, but cannot be loaded before {ready}"
    return None


def _why_empty(problem: Problem, storage: Storage, window: Window) -> str:
    if window.opens > problem.horizon:
        return f"there is no {'stock' if storage.supplies else 'room'} for it before the scenario's end"
    early = figure(window.opens - window.closes)
    return f"it would close {early} hours before it opens on {problem.clock.text(window.opens)}"


def _narrowed(problem: Problem, pair: Pair, lifting: Lifting, laycan_days: float | None) -> Lifting:
    """Centre the laycan on the part of the load window in which some vessel could perform the lifting."""
    window = lifting.load_window
    if laycan_days is None or window.closes - window.opens <= 24 * laycan_days:
        return lifting
    cargo = lifting_as_cargo(problem, pair, lifting, pair.id)
    load_port, discharge_port, hours = cargo.load.port, cargo.discharge.port, problem.sailing.hours
    able = [(index, vessel) for index, vessel in enumerate(problem.vessels) if cargo.vessels[index]]
    first_arrival = min(vessel.open_at + hours[index, vessel.open_port, load_port] for index, vessel in able)
    voyage = hours[cargo.vessels, load_port, discharge_port].min() + problem.ports[discharge_port].call_hours
    loading = float(cargo.load.fixed_hours[0])
    loading += cargo.load.hours_per_unit * max(lifting.size.most, lifting.size.reserved)
    usable = _overlap(window, Window(first_arrival, lifting.discharge_window.closes - voyage - loading))
    if is_empty(usable):
        usable = window
    centred = float(usable.opens + usable.closes) / 2 - 12 * laycan_days
    opens = min(max(centred, window.opens), window.closes - 24 * laycan_days)
    return replace(lifting, load_window=Window(opens, opens + 24 * laycan_days))
