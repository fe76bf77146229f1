"""The kinds of stop that a listed route is made of. All the visits to one storage are of one kind."""

from dataclasses import dataclass

from laycan.solver.model.draft import NONE
from laycan.solver.search.tramp.exact.arcs import TaskGraph
from laycan.solver.search.tramp.exact.screening.demands import Demand
from laycan.solver.search.tramp.exact.tasks import Task, Trade


@dataclass(frozen=True)
class Stop:
    """It belongs to the `demand` of that number, or else to the shipment with that `bit`.

    `clashes` has the bits of the shipments that rule it out: itself, and those of other programmes.
    """

    tasks: list[Task]
    trade: Trade
    demand: int = NONE
    bit: int = 0
    clashes: int = 0


class Stops:
    """A shipment is a cargo or a COA lifting: it is carried at most once, and has a bit in a mask."""

    def __init__(self, graph: TaskGraph) -> None:
        self.graph = graph
        self.shipments = [trade for trade in graph.trades if not trade.is_vmi]
        self.demands = [Demand.of(graph.problem, trade) for trade in graph.trades if trade.is_vmi]
        self.bits = {trade: 1 << number for number, trade in enumerate(self.shipments)}
        self.all = [
            Stop([task], trade, bit=bit, clashes=bit | self._rivals(trade))
            for trade, bit in self.bits.items()
            for task in trade.tasks
        ]
        self.all += [
            Stop(visits, demand.trade, demand=number)
            for number, demand in enumerate(self.demands)
            for visits in (demand.trade.loads, demand.trade.discharges)
            if visits
        ]
        self.number = {task: number for number, stop in enumerate(self.all) for task in stop.tasks}

    def _rivals(self, trade: Trade) -> int:
        return sum(
            bit
            for other, bit in self.bits.items()
            if other.pair == trade.pair and other.programme != trade.programme
        )

    def programmes(self) -> list[list[int]]:
        """For each pair under a COA, the mask of each programme."""
        return [
            [
                sum(bit for trade, bit in self.bits.items() if (trade.pair, trade.programme) == (p, number))
                for number in range(len(pair.programmes))
            ]
            for p, pair in enumerate(self.graph.problem.pairs)
            if pair.programmes
        ]

    def cost_of_leaving(self, trade: Trade) -> float:
        if trade.cargo == NONE:
            return 0.0
        problem = self.graph.problem
        cargo = problem.cargoes[trade.cargo]
        return cargo.relet_cost + (problem.change_cost if cargo.baseline_vessel != NONE else 0.0)

    def most_earned(self) -> float:
        """A bound that needs no route: everything carried, at no cost."""
        fleet = range(len(self.graph.problem.vessels))
        gains = sum(max([0.0, *(self.gain(trade, v) for v in fleet)]) for trade in self.shipments)
        pairs = sum(float(demand.earnings(demand.corners()).max()) for demand in self.demands)
        return gains + pairs - sum(map(self.cost_of_leaving, self.shipments))

    def gain(self, trade: Trade, vessel: int) -> float:
        """The most that carrying a shipment earns over leaving it, before sailing and handling."""
        problem, size = self.graph.problem, trade.discharges[0].size
        most = max(size.least, min(size.most, problem.vessels[vessel].capacity))
        if trade.cargo == NONE:
            # A programme's sizes add up to the nominal ones.
            pair = problem.pairs[trade.pair]
            handling = sum(problem.storages[end].cost_per_unit for end in (pair.source, pair.sink))
            return (pair.freight_per_unit - handling) * size.nominal
        cargo = problem.cargoes[trade.cargo]
        kept = problem.change_cost if cargo.baseline_vessel == vessel else 0.0
        return cargo.freight + cargo.freight_per_unit * most + cargo.relet_cost + kept
