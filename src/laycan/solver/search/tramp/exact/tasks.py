"""The operations that a plan may hold, and the ways in which loadings and discharges belong together."""

from dataclasses import dataclass
from math import ceil

from laycan.solver.model.draft import NONE
from laycan.solver.model.problem import Cargo, Lifting, Pair, Problem, Size, Stop, Storage, Window
from laycan.solver.search.mip.proving.stock import Margins, loss_cost
from laycan.solver.search.mip.rounding import SLACK_SHARE, fits


@dataclass(eq=False)
class Task:
    """An operation on a `cargo` or at a `storage`. `visit` numbers a storage's visits, or liftings."""

    loads: bool
    port: int
    window: Window
    size: Size
    hours_per_unit: float
    fixed_hours: list[float]
    cost: list[float]
    required: bool = False
    cargo: int = NONE
    storage: int = NONE
    visit: int = NONE

    @property
    def least_room(self) -> float:
        return max(self.size.least, self.size.reserved)

    @property
    def most_room(self) -> float:
        return max(self.size.most, self.size.reserved)

    def least_hours(self, vessel: int) -> float:
        return self.fixed_hours[vessel] + self.hours_per_unit * self.least_room


@dataclass(eq=False)
class Link:
    """One of `vessels` may discharge in one task what it took in another, or had aboard (no `load`)."""

    load: Task | None
    discharge: Task
    size: Size
    vessels: list[int]
    parcel: int = NONE


@dataclass(eq=False)
class Trade:
    """Tasks that move the same goods: a `cargo`, a lifting of a `pair`'s `programme`, or a VMI pair."""

    loads: list[Task]
    discharges: list[Task]
    links: list[Link]
    cargo: int = NONE
    pair: int = NONE
    programme: int = NONE

    @property
    def is_vmi(self) -> bool:
        return self.pair != NONE and self.programme == NONE

    def is_sole(self, problem: Problem) -> bool:
        return (problem.pairs[self.pair] if self.cargo == NONE else problem.cargoes[self.cargo]).sole

    @property
    def tasks(self) -> list[Task]:
        return self.loads + self.discharges


def trades_of(problem: Problem) -> list[Trade]:
    trades = [_cargo_trade(c, cargo) for c, cargo in enumerate(problem.cargoes)]
    for p, pair in enumerate(problem.pairs):
        if pair.programmes is None:
            trades.append(_vmi_trade(problem, p))
        for number, programme in enumerate(pair.programmes or ()):
            trades += [_lifting_trade(problem, p, number, m, lifting) for m, lifting in enumerate(programme)]
    return trades


def count_tasks(problem: Problem) -> int:
    def of_pair(pair: Pair) -> int:
        parcels = pair.max_visits if pair.programmes is None else sum(map(len, pair.programmes))
        return 2 * parcels + len(pair.aboard)

    return 2 * len(problem.cargoes) + sum(map(of_pair, problem.pairs))


def _cargo_trade(index: int, cargo: Cargo) -> Trade:
    def task(stop: Stop, *, loads: bool) -> Task:
        terms = stop.hours_per_unit, stop.fixed_hours.tolist(), stop.cost.tolist()
        return Task(loads, stop.port, stop.window, cargo.size, *terms, cargo.required, cargo=index)

    load = task(cargo.load, loads=True) if cargo.aboard == NONE else None
    discharge = task(cargo.discharge, loads=False)
    link = Link(load, discharge, cargo.size, cargo.vessels.nonzero()[0].tolist())
    return Trade([load] if load else [], [discharge], [link], cargo=index)


def _storage_task(problem: Problem, index: int, size: Size, window: Window, *, loads: bool) -> Task:
    storage, fleet = problem.storages[index], len(problem.vessels)
    window = Window(max(window.opens, storage.known_at), min(window.closes, problem.horizon))
    terms = storage.hours_per_unit, [storage.setup_hours] * fleet, [storage.setup_cost] * fleet
    return Task(loads, storage.port, window, size, *terms, storage=index)


def _carriers(problem: Problem, pair: Pair, size: Size) -> list[int]:
    ports = [problem.storages[end].port for end in (pair.source, pair.sink)]
    room = max(size.least, size.reserved)
    return [
        v
        for v, vessel in enumerate(problem.vessels)
        if fits(room, vessel.capacity) and problem.may_call[v, ports].all()
    ]


def _lifting_trade(problem: Problem, p: int, programme: int, parcel: int, lifting: Lifting) -> Trade:
    pair = problem.pairs[p]
    load = _storage_task(problem, pair.source, lifting.size, lifting.load_window, loads=True)
    discharge = _storage_task(problem, pair.sink, lifting.size, lifting.discharge_window, loads=False)
    load.visit = discharge.visit = parcel
    link = Link(load, discharge, lifting.size, _carriers(problem, pair, lifting.size), parcel)
    return Trade([load], [discharge], [link], pair=p, programme=programme)


def _vmi_trade(problem: Problem, p: int) -> Trade:
    """Visits are numbered in the order in which they begin, at each end by itself."""
    pair = problem.pairs[p]
    carriers = _carriers(problem, pair, Size(pair.min_quantity, pair.min_quantity, pair.max_quantity))
    largest = max((problem.vessels[v].capacity for v in carriers), default=0.0)
    size = Size(pair.min_quantity, pair.min_quantity, max(pair.min_quantity, min(pair.max_quantity, largest)))
    aboard = [parcel.quantity for parcel in pair.aboard]
    arriving = Size(size.nominal, min([size.least, *aboard]), max([size.most, *aboard]))
    source, sink = problem.storages[pair.source], problem.storages[pair.sink]
    lifted = max(must_move(problem, source), must_move(problem, sink) - sum(aboard))
    least_visits = ceil(lifted / size.most - SLACK_SHARE) if lifted > 0 and size.most > 0 else 0
    loads = _visits(problem, pair.source, size, pair.max_visits, least_visits)
    discharges = _visits(
        problem, pair.sink, arriving, pair.max_visits + len(aboard), least_visits + len(aboard)
    )
    links = [
        Link(
            None, discharge, Size(parcel.quantity, parcel.quantity, parcel.quantity), [parcel.vessel], number
        )
        for number, parcel in enumerate(pair.aboard)
        for discharge in discharges
    ]
    links += [Link(load, to, size, carriers, len(aboard) + load.visit) for load in loads for to in discharges]
    return Trade(loads, discharges, links, pair=p)


def must_move(problem: Problem, storage: Storage) -> float:
    return Margins.of(storage).needed_by(problem.horizon) if loss_cost(storage) is None else 0.0


def _visits(problem: Problem, index: int, size: Size, count: int, least_count: int) -> list[Task]:
    """A visit is due when the storage would overflow or run dry even after the largest earlier parcels."""
    storage = problem.storages[index]
    margins, visits = Margins.of(storage), []
    for visit in range(count):
        due = problem.horizon
        if margins.rate > 0 and not fits(must_move(problem, storage), visit * size.most):
            due = margins.since + (margins.buffer + visit * size.most) / margins.rate - storage.setup_hours
        task = _storage_task(problem, index, size, Window(0.0, due), loads=storage.supplies)
        task.visit, task.required = visit, visit < least_count
        visits.append(task)
    return visits
