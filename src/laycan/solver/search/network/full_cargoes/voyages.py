"""Sailing a list of voyages. With full cargoes in a fixed order, the earliest timing is the best."""

from laycan.solver.model.draft import NONE
from laycan.solver.search.jit.decorators import inlined, subroutine
from laycan.solver.search.network.full_cargoes.stock import (
    break_limit,
    earliest_transfer,
    flow_until,
    run_until,
)
from laycan.solver.search.network.full_cargoes.tables import (
    NEVER,
    ROUNDING,
    Passage,
    Programme,
    Record,
    Ship,
    Stock,
    Totals,
    VesselClass,
    Voyage,
)
from laycan.solver.search.network.full_cargoes.timing import (
    hours_off_hire,
    next_slot,
    ready_after,
    start_on_hire,
)


@inlined
def _mixed(moment: float, salt: int) -> int:
    bits = (int(moment * 4096) + (salt << 40)) * 0x2545F4914F6CDD1D
    return (bits ^ (bits >> 29)) * 0x1B03738712FAD5C9


@inlined
def copy_state(p: Programme, to: int, origin: int) -> None:
    for v in range(len(p.ships[0])):
        p.ships[to, v] = p.ships[origin, v]
    for s in range(len(p.stocks[0])):
        p.stocks[to, s] = p.stocks[origin, s]
    for b in range(len(p.berths[0])):
        p.berths[to, b] = p.berths[origin, b]
    p.totals[to] = p.totals[origin]


@inlined
def _ready(
    p: Programme, sisters: VesselClass, passage: Passage, ship: Ship, free_at: float, storage: int
) -> float:
    if p.terms.has_calendars and free_at + passage.hours < NEVER:
        return ready_after(p, sisters, passage, ship.port, p.terminals[storage].port, free_at)
    return free_at + passage.hours


@inlined
def _storage_ready(p: Programme, layer: int, storage: int, quantity: float) -> float:
    """The earliest start that the stock, the berths and the order of the list allow."""
    terminal, stock = p.terminals[storage], p.stocks[layer, storage]
    hours = terminal.transfer_hours + quantity * terminal.hours_per_unit
    start = max(
        stock.last_start, earliest_transfer(p, storage, stock, quantity, hours) - terminal.setup_hours
    )
    if terminal.berths:
        start = max(start, p.berths[layer, terminal.first_berth].free_at)
    return float(start)


@inlined
def _operate(
    p: Programme,
    layer: int,
    vessel_class: int,
    ship: Ship,
    passage: Passage,
    storage: int,
    quantity: float,
    free_at: float,
    earliest: float,
) -> float:
    """Sail there and work. Returns the start; or NEVER, with nothing changed, where it cannot be done."""
    terms, sisters, terminal = p.terms, p.classes[vessel_class], p.terminals[storage]
    call, stock, totals = p.calls[vessel_class, storage], p.stocks[layer, storage], p.totals[layer]
    if earliest > terms.horizon or quantity > call.most_aboard:
        return NEVER
    hours = terminal.transfer_hours + quantity * terminal.hours_per_unit
    start = next_slot(terminal, earliest)
    if terms.has_calendars:
        start = start_on_hire(p, sisters, terminal, start, terminal.setup_hours + hours)
    begins = start + terminal.setup_hours
    ends, moved = begins + hours, quantity
    if ends > terms.horizon + ROUNDING:
        if begins >= terms.horizon:
            return NEVER
        moved *= (terms.horizon - begins) / hours
    if moved > terminal.span + ROUNDING:
        meanwhile = flow_until(p, storage, min(ends, terms.horizon)) - flow_until(p, storage, begins)
        if moved > terminal.span + meanwhile + ROUNDING:
            return NEVER

    run_until(p, storage, stock, totals, begins)
    stock.taken += moved
    stock.last_start = start
    fingerprint = _mixed(stock.taken + 1.618 * start, storage)
    if terminal.berths:
        berths, last = p.berths[layer], terminal.first_berth + terminal.berths - 1
        for b in range(terminal.first_berth, last):
            berths[b] = berths[b + 1]
            fingerprint += int(berths[b].free_at * 4096)
        berths[last].free_at = ends

    on_hire = ends - free_at - (hours_off_hire(p, sisters, free_at, ends) if terms.has_calendars else 0.0)
    totals.money += passage.cost + call.cost + call.cost_per_unit * quantity + call.cost_per_hour * on_hire
    totals.money += call.deposit - ship.deposit + ship.cost_if_used - terminal.price_per_unit * moved
    totals.worth += terminal.worth_per_unit * quantity
    totals.fingerprint += fingerprint - stock.fingerprint
    stock.fingerprint = fingerprint
    ship.free_at, ship.port, ship.deposit, ship.cost_if_used = ends, terminal.port, call.deposit, 0.0
    return start


@inlined
def _best_suited(p: Programme, layer: int, voyage: Voyage, earliest: float) -> int:
    """The cheapest sister that can be there by `earliest`, or else the first to get there."""
    sisters, ships = p.classes[voyage.vessel_class], p.ships[layer]
    passages = p.passages[voyage.vessel_class * p.terms.paces + voyage.ballast_pace, voyage.source]
    per_hour = p.calls[voyage.vessel_class, voyage.source].cost_per_hour
    best, least = int(sisters.first), 4 * NEVER
    plain = not p.terms.has_calendars and voyage.from_port == NONE
    weight, end = p.terms.hours_per_cost, p.terms.end
    for v in range(sisters.first, sisters.last):
        ship = ships[v]
        passage = passages[ship.port]
        rank = max(earliest, ship.free_at + passage.hours)
        if not plain:
            rank = max(earliest, _ready(p, sisters, passage, ship, ship.free_at, voyage.source))
            rank += 0.0 if voyage.from_port == NONE or voyage.from_port == ship.port else end
        rank += weight * (passage.cost + ship.cost_if_used - per_hour * min(ship.free_at, end))
        best = v if rank < least else best
        least = min(least, rank)
    return int(best)


@inlined
def _note(p: Programme, totals: Totals, record: Record) -> None:
    record.losses = totals.losses
    record.objective = totals.money - p.terms.worth_weight * totals.worth + record.losses
    record.fingerprint = totals.fingerprint


@subroutine
def sail(p: Programme, layer: int, voyage: Voyage, record: Record) -> None:
    """Make as much of the voyage as can be made."""
    vessel_class, totals = voyage.vessel_class, p.totals[layer]
    sisters, first_pace = p.classes[vessel_class], vessel_class * p.terms.paces
    record.vessel, record.loads_at, record.discharges_at = NONE, NEVER, NEVER
    if voyage.source == NONE:
        opening = p.openings[voyage.opening]
        vessel, quantity, free_at = opening.vessel, opening.quantity, opening.at
        ship = p.ships[layer, vessel]
        laden = ship.opens_laden > 0
    else:
        quantity = sisters.capacity
        earliest = next_slot(p.terminals[voyage.source], _storage_ready(p, layer, voyage.source, quantity))
        if p.terms.stagger > 0 and voyage.sink != NONE:
            earliest = max(earliest, _after_convoy(p, layer, voyage))
        vessel = _best_suited(p, layer, voyage, earliest)
        ship = p.ships[layer, vessel]
        passage = p.passages[first_pace + voyage.ballast_pace, voyage.source, ship.port]
        earliest = max(earliest, _ready(p, sisters, passage, ship, ship.free_at, voyage.source))
        start = _operate(
            p, layer, vessel_class, ship, passage, voyage.source, quantity, ship.free_at, earliest
        )
        laden, free_at = start < NEVER, ship.free_at
        if laden:
            record.vessel, record.loads_at, ship.free_at = vessel, start, NEVER
    if laden:
        if voyage.sink != NONE:
            passage = p.passages[first_pace + voyage.laden_pace, voyage.sink, ship.port]
            arrives = _ready(p, sisters, passage, ship, free_at, voyage.sink)
            earliest = max(arrives, _storage_ready(p, layer, voyage.sink, quantity))
            start = _operate(p, layer, vessel_class, ship, passage, voyage.sink, quantity, free_at, earliest)
            if start < NEVER:
                record.vessel, record.discharges_at, ship.opens_laden = vessel, start, 0
                if voyage.source != NONE:
                    stock = p.stocks[layer, voyage.sink]
                    _join_convoy(stock, vessel_class, record.loads_at)
        if record.vessel != NONE:
            fingerprint = _mixed(min(ship.free_at, 1e8), (vessel_class << 12) + ship.port + 4096)
            totals.fingerprint += fingerprint - ship.fingerprint
            ship.fingerprint = fingerprint
    _note(p, totals, record)


@inlined
def _after_convoy(p: Programme, layer: int, voyage: Voyage) -> float:
    stock = p.stocks[layer, voyage.sink]
    in_convoy = (stock.convoy_classes >> (voyage.vessel_class & 31)) & 1
    return float(stock.convoy_loads_at + p.terms.stagger) if in_convoy else 0.0


@inlined
def _join_convoy(stock: Stock, vessel_class: int, loads_at: float) -> None:
    others = stock.convoy_classes if stock.convoy_loads_at == loads_at else 0
    stock.convoy_classes, stock.convoy_loads_at = others | (1 << (vessel_class & 31)), loads_at


@subroutine
def run_out(p: Programme, layer: int, record: Record) -> None:
    """Let every storage run to the horizon, and give back the deposits for ballast that was never sailed."""
    terms, totals = p.terms, p.totals[layer]
    for storage in range(len(p.terminals)):
        terminal, stock = p.terminals[storage], p.stocks[layer, storage]
        run_until(p, storage, stock, totals, max(terms.horizon, terminal.known_at))
        if terms.horizon >= terms.end:
            ready = flow_until(p, storage, terms.end) - stock.taken
            outside = max(terminal.least_at_end - ready, ready - terminal.most_at_end)
            if outside > 10 * ROUNDING:
                break_limit(p, totals, outside)
    for v in range(len(p.ships[0])):
        totals.money -= (1 - terms.worth_weight) * p.ships[layer, v].deposit
    _note(p, totals, record)
