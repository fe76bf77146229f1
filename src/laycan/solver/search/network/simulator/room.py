"""What a tank has room for, and when.

Each transfer is checked at its start and its end, counting those before it in full. Between such points the
margin cannot pass `span`, so transfers may overlap and no stock curve has to be kept.
"""

from math import inf

from laycan.solver.search.jit.decorators import inlined, subroutine
from laycan.solver.search.network.simulator.rows import Spell, Tank
from laycan.solver.search.network.simulator.tables import Simulation

# Hours. A transfer that begins this long after the horizon is clearly outside it.
_CLEAR = 1e-3


@subroutine
def spell_at(sim: Simulation, tank: Tank, moment: float) -> Spell:
    index = tank.first_spell
    while index + 1 < tank.last_spell and sim.spells[index].ends <= moment:
        index += 1
    spell: Spell = sim.spells[index]
    return spell


@inlined
def used_by(sim: Simulation, tank: Tank, moment: float) -> float:
    if not tank.irregular:
        return tank.rate * moment
    spell = spell_at(sim, tank, moment)
    return spell.used + spell.rate * (moment - spell.begins)


@inlined
def lasts_until(sim: Simulation, tank: Tank, amount: float) -> float:
    """The last moment by which no more than `amount` has been used."""
    if tank.rate > 0 and not tank.irregular:
        return amount / tank.rate
    return _lasts_by_forecast(sim, tank, amount)


@subroutine
def _lasts_by_forecast(sim: Simulation, tank: Tank, amount: float) -> float:
    for index in range(tank.last_spell - 1, tank.first_spell - 1, -1):
        spell = sim.spells[index]
        if spell.used <= amount:
            return float(spell.begins + (amount - spell.used) / spell.rate if spell.rate else spell.ends)
    return -inf if amount < 0 else inf


@inlined
def room(sim: Simulation, tank: Tank, start: float) -> float:
    """The most that an operation starting then can move: stock to load, or room to discharge into."""
    begins = start + tank.setup_hours
    used = used_by(sim, tank, begins)
    base = max(tank.base, used) if tank.priced else tank.base
    free = tank.span - base + used
    if tank.irregular:
        most = _room_by_forecast(sim, tank, begins, free)
    elif tank.gain > 0:
        most = free / tank.gain
    else:
        most = inf if free >= 0 else 0.0
    return max(min(most, tank.most_base - base), 0.0)


@subroutine
def _room_by_forecast(sim: Simulation, tank: Tank, begins: float, free: float) -> float:
    if free < -tank.tolerance or not (tank.hours_per_unit or tank.transfer_hours):
        return free
    most, moment, ends = inf, begins, begins + (tank.transfer_hours or inf)
    for index in range(tank.first_spell, tank.last_spell):
        spell = sim.spells[index]
        hours = min(spell.ends, ends) - moment
        if hours <= 0:
            continue
        if tank.transfer_hours:
            free += spell.rate * hours
            most = min(most, free * tank.transfer_hours / (moment + hours - begins))
        else:
            rise = 1 / tank.hours_per_unit - spell.rate
            if rise > 0 and free <= rise * hours:
                return float((moment + free / rise - begins) / tank.hours_per_unit)
            free -= rise * hours
        moment += hours
    return most


@inlined
def last_start(sim: Simulation, tank: Tank) -> float:
    """The last start, with the buffer in hand, before the margin runs out or the horizon comes."""
    runs_out = lasts_until(sim, tank, tank.base) - tank.setup_hours
    return min(runs_out, sim.tally.horizon) - sim.tally.buffer_hours


@inlined
def room_by_waiting(sim: Simulation, tank: Tank, start: float) -> float:
    """The most it can move if it waits, though not so long that the tank breaks its other limit."""
    return room(sim, tank, min(tank.until, max(start, last_start(sim, tank))))


@inlined
def room_at(sim: Simulation, tank: Tank, quantity: float) -> float:
    """The first start at which `quantity` fits, given that it is no more than `room` allows in the end."""
    if tank.irregular:
        return whole_fits_at(sim, tank, quantity)
    if tank.rate == 0:
        return -inf
    return (tank.base + quantity * tank.gain - tank.span) / tank.rate - tank.setup_hours


@subroutine
def whole_fits_at(sim: Simulation, tank: Tank, quantity: float) -> float:
    """The first start at which any `quantity` fits. What flows after the horizon needs no room."""
    if not tank.watched:
        return -inf
    hours, horizon = tank.transfer_hours + quantity * tank.hours_per_unit, sim.tally.horizon
    over = tank.base - tank.span - tank.tolerance
    begins = lasts_until(sim, tank, over + quantity) - hours
    if begins + hours > horizon:
        by_horizon = horizon - hours * (tank.used_in_all - over) / quantity if hours else inf
        begins = min(begins, by_horizon, horizon + _CLEAR)
    begins = max(begins, min(lasts_until(sim, tank, over), horizon + _CLEAR))
    for index in range(tank.first_spell + 1, tank.last_spell):
        change = sim.spells[index]
        if begins < change.begins < min(begins + hours, horizon):
            begins = max(begins, change.begins - hours * (change.used - over) / quantity)
    return begins - tank.setup_hours


@inlined
def need(sim: Simulation, tank: Tank, start: float) -> float:
    """What is left to move before the horizon, if the next operation starts then."""
    covered = tank.base
    if tank.priced:
        covered = max(covered, used_by(sim, tank, start + tank.setup_hours))
    return max(tank.least_base - covered, 0.0)
