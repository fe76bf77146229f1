"""The arc-flow model of cargoes and inventory pairs."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from laycan.solver.model.draft import NONE, Draft, Step
from laycan.solver.model.problem import Size
from laycan.solver.search.mip.linear import Linear, total
from laycan.solver.search.mip.milp import Model, Solution
from laycan.solver.search.mip.proving.stock import keep_within_limits
from laycan.solver.search.mip.proving.transfers import ALWAYS, Transfer, within_horizon
from laycan.solver.search.tramp.exact.arcs import Arc, TaskGraph
from laycan.solver.search.tramp.exact.routing import NO_TIME, Routing
from laycan.solver.search.tramp.exact.running_costs import pay_running_costs
from laycan.solver.search.tramp.exact.stowage import stow
from laycan.solver.search.tramp.exact.tasks import Link, Task, Trade


class ArcFlow:
    """With all the arcs, its solutions are exactly the feasible plans."""

    def __init__(self, graph: TaskGraph, arcs: Sequence[Arc]) -> None:
        problem, trades, tasks = graph.problem, graph.trades, graph.tasks
        self.problem, self.reach, self.model = problem, graph.reach, Model()
        self.routing = Routing(self.model, problem, tasks, arcs)
        self.delay = total(self.routing.start.values())
        self.operation_count = total(self.routing.done.values())
        self.carries: dict[Link, dict[int, Linear]] = {}
        self.quantity: dict[Task, Linear] = {}
        self.room: dict[Task, Linear] = {}
        for trade in trades:
            self._link(trade)
            self._price(trade)
        for task in tasks:
            self.routing.schedule(task, self.room[task])
        for p, pair in enumerate(problem.pairs):
            of_pair = [trade for trade in trades if trade.pair == p]
            if pair.programmes is None:
                self._manage_stock(of_pair[0])
            else:
                self._pick_programme(of_pair, len(pair.programmes))
        stow(self.routing, trades, self.room)
        pay_running_costs(self.routing, self.quantity)

    def _link(self, trade: Trade) -> None:
        """A vessel that does a task does one of the task's links, which sets its quantity."""
        model, by = self.model, self.routing.by
        links_of: dict[Task, list[Link]] = defaultdict(list)
        sizes: dict[Link, tuple[Linear, Linear]] = {}
        for link in trade.links:
            ends = [task for task in (link.load, link.discharge) if task]
            self.carries[link] = {
                v: model.binary() for v in link.vessels if all(v in by[task] for task in ends)
            }
            sizes[link] = self._size(link.size, self.carries[link])
            self._load_first(link)
            for task in ends:
                links_of[task].append(link)
        for task in trade.tasks:
            links = links_of[task]
            for vessel, does in by[task].items():
                model.add(total(self.carries[link].get(vessel, 0.0) for link in links).equals(does))
            self.quantity[task] = model.named(total(sizes[link][0] for link in links), 0, task.size.most)
            self.room[task] = model.named(total(sizes[link][1] for link in links), 0, task.most_room)
        for parcel in sorted({link.parcel for link in trade.links if link.load is None}):
            model.add(total(self._carried(link) for link in trade.links if link.parcel == parcel).equals(1))

    def _carried(self, link: Link) -> Linear:
        return total(self.carries[link].values())

    def _size(self, size: Size, carries: dict[int, Linear]) -> tuple[Linear, Linear]:
        """The quantity carried, and the room held for it."""
        carried = total(carries.values())
        if size.least == size.most:
            return size.least * carried, max(size.least, size.reserved) * carried
        quantity = self.model.variable(0, size.most)
        most = {v: max(size.least, min(size.most, self.problem.vessels[v].capacity)) for v in carries}
        self.model.add(quantity >= size.least * carried)
        self.model.add(quantity <= total(most[v] * does for v, does in carries.items()))
        if size.reserved <= size.least:
            return quantity, quantity
        room = self.model.variable(0, max(size.most, size.reserved))
        self.model.add(room >= quantity)
        self.model.add(room >= size.reserved * carried)
        return quantity, room

    def _load_first(self, link: Link) -> None:
        load, start, carries = link.load, self.routing.start, self.carries[link]
        if load is None or not carries:
            return
        least = {v: self.reach[v].gap(load, link.discharge) for v in carries}
        transit = total(least[v] * does for v, does in carries.items())
        slack = load.window.closes * (self.routing.done[load] - self._carried(link))
        self.model.add(start[link.discharge] >= start[load] + transit - slack)
        if min(least.values()) < NO_TIME:
            self.routing.put_before(load, link.discharge, self._carried(link))

    def _price(self, trade: Trade) -> None:
        problem, model = self.problem, self.model
        delivered = total(self.quantity[task] for task in trade.discharges)
        if trade.pair != NONE:
            pair = problem.pairs[trade.pair]
            loaded = total(self.quantity[task] for task in trade.loads)
            model.earn((pair.freight_per_unit - problem.storages[pair.sink].cost_per_unit) * delivered)
            model.pay(problem.storages[pair.source].cost_per_unit * loaded)
            return
        cargo, discharge = problem.cargoes[trade.cargo], trade.discharges[0]
        done = self.routing.done[discharge]
        model.earn(cargo.freight * done + cargo.freight_per_unit * delivered)
        # A column of its own keeps a prohibitive relet cost out of the sums of a plan that does not pay it.
        model.pay(cargo.relet_cost * model.named(1 - done, 0, 1))
        if cargo.baseline_vessel != NONE:
            model.pay(
                problem.change_cost * (1 - self.routing.by[discharge].get(cargo.baseline_vessel, Linear()))
            )

    def _pick_programme(self, liftings: list[Trade], count: int) -> None:
        picked = [self.model.binary() for _ in range(count)]
        self.model.add(total(picked).equals(1))
        for number, chosen in enumerate(picked):
            loads = [trade.loads[0] for trade in liftings if trade.programme == number]
            for load in loads:
                self.model.add(self.routing.done[load].equals(chosen))
            nominal = sum(load.size.nominal for load in loads)
            self.model.add(total(self.quantity[load] for load in loads).equals(nominal * chosen))

    def _manage_stock(self, trade: Trade) -> None:
        pair, done = self.problem.pairs[trade.pair], self.routing.done
        for index, visits in ((pair.source, trade.loads), (pair.sink, trade.discharges)):
            transfers = [self._transfer(visit) for visit in visits]
            for earlier, later in pairwise(visits):
                self.model.add(done[earlier] >= done[later])
                self.model.add(self._start_or_end(earlier) <= self._start_or_end(later))
            keep_within_limits(self.model, self.problem.storages[index], self.problem.horizon, transfers)

    def _start_or_end(self, visit: Task) -> Linear:
        """A visit that is not made stands at the horizon, with nothing to move."""
        return self.routing.start[visit] + self.problem.horizon * (1 - self.routing.done[visit])

    def _transfer(self, visit: Task) -> Transfer:
        storage, horizon = self.problem.storages[visit.storage], self.problem.horizon
        # What is loaded is discharged by the horizon, so only a discharge can run past it.
        latest = horizon if visit.loads else horizon + storage.setup_hours
        setup = storage.setup_hours * self.routing.done[visit]
        begins = self.model.named(self._start_or_end(visit) + setup, 0, latest)
        ends = begins + storage.hours_per_unit * self.quantity[visit]
        whole = Transfer(ALWAYS, begins, ends, self.quantity[visit])
        return whole if visit.loads else within_horizon(self.model, storage, horizon, whole)

    def draft(self, solution: Solution) -> Draft:
        made = [link for link in self.carries if solution[self._carried(link)] > 0.5]
        link_of = {task: link for link in made for task in (link.load, link.discharge) if task}
        return [
            [self._step(solution, task, link_of[task]) for task in self.routing.route(solution, vessel)]
            for vessel in range(len(self.problem.vessels))
        ]

    def _step(self, solution: Solution, task: Task, link: Link) -> Step:
        quantity = min(max(solution[self.quantity[link.discharge]], link.size.least), link.size.most)
        return Step(
            loads=task.loads,
            quantity=quantity,
            start=solution[self.routing.start[task]],
            cargo=task.cargo,
            storage=task.storage,
            parcel=link.parcel,
            reserved_quantity=link.size.reserved,
        )
