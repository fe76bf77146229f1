"""When a vessel can be where: port hours, off-hire and berths."""

from math import inf

from laycan.solver.model.problem import Floats
from laycan.solver.search.network.simulator.routine import inlined
from laycan.solver.search.network.simulator.tables import Record, Simulation

# Hours. Rounding must not cost a vessel a night outside the port.
ROUNDING = 1e-7


@inlined
def next_open(windows: Floats, port: Record, moment: float) -> float:
    low, high = port.first_window, port.last_window - 1
    if low > high:
        return moment
    while low < high:
        middle = (low + high) >> 1
        if windows[middle, 1] < moment - ROUNDING:
            low = middle + 1
        else:
            high = middle
    return float(max(moment, windows[low, 0]))


@inlined
def next_on_hire(windows: Floats, ship: Record, moment: float, duration: float) -> float:
    for w in range(ship.first_window, ship.last_window):
        if moment < windows[w, 1] and moment + duration > windows[w, 0] + ROUNDING:
            moment = windows[w, 1]
    return moment


@inlined
def alongside_at(sim: Simulation, vessel: int, port: int) -> float:
    """When the vessel could first work at `port`, if it went there next; infinite if it cannot."""
    ship = sim.ships[vessel]
    hours = sim.legs[vessel, ship.port, port].hours
    if hours == inf or port == ship.port:
        return float(ship.ready + hours)
    leaves, on_hire = -inf, ship.ready
    while on_hire > leaves:
        leaves = next_open(sim.windows, sim.ports[ship.port], on_hire)
        on_hire = next_on_hire(sim.windows, ship, leaves, hours)
    return float(next_open(sim.windows, sim.ports[port], leaves + hours) + sim.ports[port].call_hours)


@inlined
def berth_free_at(berths: Floats, port: Record) -> float:
    if port.first_berth == port.last_berth:
        return -inf
    free = inf
    for berth in range(port.first_berth, port.last_berth):
        free = min(free, berths[berth])
    return free


@inlined
def take_berth(berths: Floats, port: Record, start: float, end: float) -> int:
    """Takes the free berth that was left last, so that a vessel keeps its own. -1 where there is no limit."""
    chosen = -1
    for berth in range(port.first_berth, port.last_berth):
        if berths[berth] <= start and (chosen < 0 or berths[berth] > berths[chosen]):
            chosen = berth
    if chosen >= 0:
        berths[chosen] = end
    return chosen
