"""When a vessel can be where: port hours, off-hire, slots and berths."""

from math import ceil, inf

from laycan.solver.search.jit.decorators import inlined, subroutine
from laycan.solver.search.network.simulator.rows import ROUNDING, Port, Ship, Tank
from laycan.solver.search.network.simulator.tables import Simulation


@inlined
def _first_window_not_over(sim: Simulation, port: Port, moment: float) -> int:
    """Most ports open once a day, so a guess is nearly right, and quicker than bisecting."""
    last = port.last_window - 1
    window = int(min(port.first_window + min(max(moment, 0.0), 1e9) * port.windows_per_hour, last))
    while window > port.first_window and sim.windows[window - 1].closes >= moment - ROUNDING:
        window -= 1
    while window < last and sim.windows[window].closes < moment - ROUNDING:
        window += 1
    return window


@inlined
def next_open(sim: Simulation, port: Port, moment: float) -> float:
    if port.first_window == port.last_window:
        return moment
    return float(max(moment, sim.windows[_first_window_not_over(sim, port, moment)].opens))


@subroutine
def last_open(sim: Simulation, port: Port, moment: float) -> float:
    if port.first_window == port.last_window:
        return moment
    window = _first_window_not_over(sim, port, moment)
    if sim.windows[window].opens <= moment + ROUNDING:
        return moment
    return float(sim.windows[window - 1].closes) if window > port.first_window else -inf


@inlined
def next_on_hire(sim: Simulation, ship: Ship, moment: float, duration: float) -> float:
    for w in range(ship.first_window, ship.last_window):
        if moment < sim.windows[w].closes and moment + duration > sim.windows[w].opens + ROUNDING:
            moment = sim.windows[w].closes
    return moment


@subroutine
def next_off_hire(sim: Simulation, ship: Ship, moment: float) -> float:
    """When the first spell off hire begins that is not over by then."""
    for w in range(ship.first_window, ship.last_window):
        if moment < sim.windows[w].closes:
            return float(sim.windows[w].opens)
    return inf


@subroutine
def hours_on_hire(sim: Simulation, ship: Ship, begins: float, ends: float) -> float:
    hours = max(ends - begins, 0.0)
    for w in range(ship.first_window, ship.last_window):
        hours -= max(min(ends, sim.windows[w].closes) - max(begins, sim.windows[w].opens), 0.0)
    return hours


@inlined
def next_start(sim: Simulation, ship: Ship, moment: float, duration: float) -> float:
    """The first start of an operation that is on hire and on a slot."""
    start = next_on_hire(sim, ship, moment, duration)
    return _next_slot(sim, ship, start, duration) if sim.tally.slot_hours and start < inf else start


@subroutine
def _next_slot(sim: Simulation, ship: Ship, start: float, duration: float) -> float:
    slot = -inf
    while start > slot:
        slot = ceil((start - 10 * ROUNDING) / sim.tally.slot_hours) * sim.tally.slot_hours
        start = next_on_hire(sim, ship, slot, duration)
    return start


@inlined
def next_departure(sim: Simulation, ship: Ship, hours: float) -> float:
    leaves, on_hire = -inf, ship.ready
    while on_hire > leaves:
        leaves = next_open(sim, sim.ports[ship.port], on_hire)
        on_hire = next_on_hire(sim, ship, leaves, hours)
    return leaves


@inlined
def queued_until(sim: Simulation, tank: Tank, alongside: float) -> float:
    """The first start that the berths and the storage's earlier operations allow."""
    port, start = sim.ports[tank.port], max(alongside, tank.open_from)
    if port.first_berth == port.last_berth or tank.instant:
        return start
    free = inf
    for berth in range(port.first_berth, port.last_berth):
        free = min(free, sim.berths[berth])
    return max(start, free)


@inlined
def take_berth(sim: Simulation, tank: Tank, start: float, end: float) -> int:
    """Takes the free berth that was left last, so that a vessel keeps its own. -1 where there is no limit."""
    port, berths, chosen = sim.ports[tank.port], sim.berths, -1
    for berth in range(port.first_berth, port.first_berth if tank.instant else port.last_berth):
        if berths[berth] <= start + 10 * ROUNDING and (chosen < 0 or berths[berth] > berths[chosen]):
            chosen = berth
    if chosen >= 0:
        berths[chosen] = end
    return chosen
