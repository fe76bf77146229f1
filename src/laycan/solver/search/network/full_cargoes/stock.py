"""A storage's flow, when it can take an operation, and what it loses meanwhile."""

from laycan.solver.search.jit.decorators import inlined, subroutine
from laycan.solver.search.network.full_cargoes.tables import NEVER, ROUNDING, Programme, Stock, Totals


@inlined
def flow_until(p: Programme, storage: int, moment: float) -> float:
    terminal = p.terminals[storage]
    if terminal.steady_rate > 0:
        return float(terminal.steady_rate * (moment - terminal.known_at))
    spells, buckets = p.spells[storage], p.buckets[storage]
    k = buckets[int(min(moment * terminal.buckets_per_hour, len(buckets) - 1))].by_time
    while spells[k + 1].begins <= moment:
        k += 1
    return float(spells[k].flow + spells[k].rate * (moment - spells[k].begins))


@inlined
def _spell_of_flow(p: Programme, storage: int, flow: float) -> int:
    spells, buckets = p.spells[storage], p.buckets[storage]
    k = buckets[int(min(flow * p.terminals[storage].buckets_per_flow, len(buckets) - 1))].by_flow
    while spells[k + 1].flow < flow:
        k += 1
    return int(k)


@inlined
def moment_of_flow(p: Programme, storage: int, flow: float) -> float:
    """The first moment by which so much has flowed."""
    terminal = p.terminals[storage]
    if terminal.steady_rate > 0:
        return float(terminal.known_at + flow * terminal.hours_per_flow)
    if flow <= 0:
        return -NEVER
    spell = p.spells[storage, _spell_of_flow(p, storage, flow)]
    return float(spell.begins + (flow - spell.flow) / spell.rate) if spell.rate > 0 else NEVER


@inlined
def earliest_transfer(p: Programme, storage: int, stock: Stock, quantity: float, hours: float) -> float:
    """When a transfer may begin, so as to end with nothing ready. Limits hold only until the horizon."""
    horizon = p.terms.horizon
    begins = moment_of_flow(p, storage, stock.taken + quantity - ROUNDING) - hours
    if begins + hours > horizon and hours > 0:
        return horizon - hours * (flow_until(p, storage, horizon) - stock.taken) / quantity
    return begins


@inlined
def break_limit(p: Programme, totals: Totals, quantity: float) -> None:
    """Even the least breach weighs as a part of a cargo, or it would never be worth mending."""
    totals.breach += quantity
    totals.losses += p.terms.loss_cap * (quantity + 0.05 * p.terms.cargo)


@subroutine
def _lose(p: Programme, storage: int, totals: Totals, flow: float, lost: float) -> None:
    """Book the loss of the last `lost` units of `flow`."""
    price = hard = 0.0
    for sign, amount in ((1.0, flow), (-1.0, max(0.0, flow - lost))):
        spell = p.spells[storage, _spell_of_flow(p, storage, amount)]
        price += sign * (spell.value + spell.price * (amount - spell.flow))
        hard += sign * (spell.hard_flow + spell.hard * (amount - spell.flow))
    totals.lost += price
    totals.losses += min(price, p.terms.loss_cap * lost)
    totals.worth += p.terminals[storage].worth_per_unit * lost
    if hard > ROUNDING:
        break_limit(p, totals, hard)


@inlined
def run_until(p: Programme, storage: int, stock: Stock, totals: Totals, moment: float) -> None:
    flow = flow_until(p, storage, moment)
    lost = flow - stock.taken - p.terminals[storage].span
    if lost > 10 * ROUNDING:
        _lose(p, storage, totals, flow, lost)
        stock.taken += lost
