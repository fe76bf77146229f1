"""Rules 7 and 18 for one tank: booking transfers, and accounting for a margin that runs out."""

from math import inf

from laycan.solver.search.jit.decorators import inlined, subroutine
from laycan.solver.search.network.simulator.room import lasts_until, spell_at
from laycan.solver.search.network.simulator.rows import ROUNDING, Lack, Tank
from laycan.solver.search.network.simulator.tables import Simulation

# Hours. So little less than the buffer is rounding.
_IN_HAND = 1e-4


@inlined
def settle(sim: Simulation, tank: Tank, moment: float) -> None:
    """Accounts for the margin up to `moment`."""
    if tank.irregular or tank.flows:
        _settle_piece(sim, tank, moment)
        while tank.settled < moment:
            _settle_piece(sim, tank, moment)
        return
    tank.settled = max(moment, tank.settled)
    short = tank.rate * moment - tank.base
    if short > 0:
        _fall_short(sim, tank, short, tank.price if tank.priced else inf)


@subroutine
def _settle_piece(sim: Simulation, tank: Tank, moment: float) -> None:
    """As far towards `moment` as the margin is straight: to a change of rate, or a slow transfer's end."""
    flows, spell = sim.flows[tank.number], spell_at(sim, tank, tank.settled)
    until = max(min(moment, spell.ends), tank.settled)
    for index in range(tank.flows):
        until = min(until, max(flows[index].ends, tank.settled))
    short = spell.used + spell.rate * (until - spell.begins) - tank.base
    for index in range(tank.flows - 1, -1, -1):
        short += flows[index].per_hour * max(flows[index].ends - until, 0.0)
        if flows[index].ends <= until + 20 * ROUNDING:
            tank.flows -= 1
            flows[index] = flows[tank.flows]
    _fall_short(sim, tank, short, spell.price)
    tank.settled = until


@subroutine
def _fall_short(sim: Simulation, tank: Tank, short: float, price: float) -> None:
    lack, tally = sim.lacks[tank.number], sim.tally
    if short <= tank.tolerance:
        return
    if lack.fails_at == inf:
        lack.fails_at = min(max(lasts_until(sim, tank, tank.base), 0.0), tally.horizon)
    if price == inf:
        # Both the time spent outside the limit and the greatest depth count, so that all relief shows.
        lack.breach += (max(short - tank.deficit, 0.0) + max(short - tank.deepest, 0.0)) / 2
        tank.deficit, tank.deepest = max(tank.deficit, short), max(tank.deepest, short)
        return
    # What it lacked before losses had a price must first be made good.
    short = max(short - tank.deficit, 0.0)
    tank.base += short
    if tank.prohibitive:
        lack.strain += short
        lack.stake += short * (price - tank.least_unit_cost)
        price = tank.least_unit_cost
    tally.cost += short * price
    tally.lost += short * price


@subroutine
def keep_in_hand(sim: Simulation, lack: Lack, start: float, deadline: float) -> None:
    """Charges for as much of the buffer as a start leaves out."""
    tally = sim.tally
    short = min(start + tally.buffer_hours - deadline, tally.buffer_hours)
    if short > _IN_HAND:
        lack.strain += tally.job_units * short / tally.buffer_hours
        lack.stake += tally.buffer_price * (short - _IN_HAND)
        lack.fails_at = min(lack.fails_at, deadline - tally.buffer_hours)


@inlined
def transfer(sim: Simulation, tank: Tank, start: float, quantity: float) -> None:
    """Books an operation."""
    tally, begins = sim.tally, start + tank.setup_hours
    hours = tank.transfer_hours + quantity * tank.hours_per_unit
    if tally.buffer_hours:
        runs_out = inf if tank.priced and not tank.prohibitive else lasts_until(sim, tank, tank.base)
        deadline = runs_out - tank.setup_hours if runs_out < tally.horizon else tally.horizon
        keep_in_hand(sim, sim.lacks[tank.number], start, deadline)
    settle(sim, tank, min(begins, tank.until))
    if tank.priced:
        # The limits hold whatever the order, but what is lost is exact only if transfers start in turn.
        tank.open_from = start
    if quantity < tank.fastest_rate * hours and begins < tank.until and tank.flows < len(sim.ships):
        flow = sim.flows[tank.number, tank.flows]
        flow.ends, flow.per_hour = min(begins + hours, tally.horizon), quantity / hours
        tank.flows += 1
    if begins + hours > tally.horizon + ROUNDING:
        quantity *= max(tally.horizon - begins, 0.0) / max(hours, ROUNDING)
    tank.base += quantity
    tank.deficit = max(tank.deficit - quantity, 0.0)
    if tank.unit_price:
        tally.cost -= tank.unit_price * quantity
        tally.earned += tank.unit_price * quantity


@inlined
def close_tank(sim: Simulation, tank: Tank) -> None:
    """After the last operation."""
    tally, lack = sim.tally, sim.lacks[tank.number]
    settle(sim, tank, tank.until)
    unmet = max(tank.least_base - tank.base, 0.0)
    tally.cost += tank.worth * unmet + tank.bend * (tank.base - tank.middling_base) ** 2
    if tank.until == tally.horizon:
        outside = max(min(unmet, tank.least_base - tank.used_in_all), tank.base - tank.most_base)
        if outside > 10 * tank.tolerance:
            lack.breach += outside
            lack.fails_at = min(lack.fails_at, tally.horizon)
    if tank.out_of_reach > tank.tolerance:
        tally.least_cost += tank.out_of_reach * max(tank.price - tank.least_unit_cost, 0.0)
        tally.hopeless |= not tank.priced
