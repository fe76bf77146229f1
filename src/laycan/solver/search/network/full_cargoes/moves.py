"""Changes to the list from the cursor on. Each is written to `edit`, and leaves the list as it is."""

from laycan.solver.model.draft import NONE
from laycan.solver.search.jit.decorators import inlined, subroutine
from laycan.solver.search.jit.random_draws import below, chance, uniform
from laycan.solver.search.network.full_cargoes.tables import CURSOR, NEVER, OPENING, Programme, Voyage

# A draw below each picks that move. The rest are exchanges.
_INSERT, _REMOVE, _ALTER, _REORDER = 0.08, 0.13, 0.33, 0.62


@subroutine
def propose(p: Programme, at: int) -> bool:
    """False where the draw makes no sense, or changes nothing."""
    left, draw = p.lengths.voyages - at, uniform(p)
    if draw < _INSERT or left == 0:
        return _insert(p, at)
    if draw < _REMOVE:
        p.lengths.replaced, p.lengths.edit = 1, 0
        return True
    if draw < _ALTER or left == 1:
        _take(p, at, 1)
        return _alter(p, p.edit[0]) and _is_possible(p, p.edit[0])
    if draw < _REORDER:
        return _reorder(p, at, _distance(p, left, 0.15))
    return _exchange(p, at, left)


@inlined
def _take(p: Programme, at: int, count: int) -> None:
    p.lengths.replaced = p.lengths.edit = count
    for k in range(count):
        p.edit[k] = p.voyages[at + k]


@inlined
def _distance(p: Programme, left: int, reaches: float) -> int:
    """Mostly short, and at most so many times the voyages that are under way at once."""
    draw = uniform(p)
    return 1 + int(draw * draw * min(left - 1, 3 + reaches * p.terms.reach))


@subroutine
def _is_possible(p: Programme, voyage: Voyage) -> bool:
    if voyage.source == NONE:
        opening = p.openings[voyage.opening]
        product, port = opening.product, p.ships[OPENING, opening.vessel].port
    else:
        product, port = p.terminals[voyage.source].product, p.terminals[voyage.source].port
    if voyage.sink == NONE:
        return voyage.source != NONE
    passage = p.passages[voyage.vessel_class * p.terms.paces, voyage.sink, port]
    return bool(passage.hours < NEVER and p.terminals[voyage.sink].product == product)


@inlined
def _any_sink(p: Programme) -> int:
    return NONE if len(p.sinks) == 0 or chance(p, 0.1) else int(p.sinks[below(p, len(p.sinks))])


@subroutine
def _insert(p: Programme, at: int) -> bool:
    voyage = p.edit[0]
    voyage.sink, voyage.from_port, voyage.ballast_pace, voyage.laden_pace = _any_sink(p), NONE, 0, 0
    voyage.source, voyage.opening = NONE, 0
    if len(p.openings) and (len(p.sources) == 0 or chance(p, 0.2)):
        voyage.opening = below(p, len(p.openings))
        opening = p.openings[voyage.opening]
        voyage.vessel_class = opening.vessel_class
        if not p.ships[CURSOR, opening.vessel].opens_laden:
            return False
        if opening.sink_here != NONE and chance(p, 0.7):
            voyage.sink = opening.sink_here
    elif len(p.sources):
        voyage.vessel_class, voyage.source = below(p, len(p.classes)), p.sources[below(p, len(p.sources))]
    else:
        return False
    p.lengths.replaced, p.lengths.edit = 0, 1
    return p.lengths.voyages + 3 < len(p.voyages) and _is_possible(p, voyage)


@subroutine
def _alter(p: Programme, voyage: Voyage) -> bool:
    """Another class, sink, source, port to come from, or pace."""
    if p.terms.paces > 1 and chance(p, 0.4):
        if chance(p, 0.5):
            voyage.laden_pace = (voyage.laden_pace + 1 + below(p, p.terms.paces - 1)) % p.terms.paces
        else:
            voyage.ballast_pace = (voyage.ballast_pace + 1 + below(p, p.terms.paces - 1)) % p.terms.paces
        return True
    sink, vessel_class = voyage.sink, voyage.vessel_class
    if voyage.source != NONE and p.terms.chooses_ports and chance(p, 0.4):
        if chance(p, 0.5):
            voyage.source = p.sources[below(p, len(p.sources))]
            voyage.sink = _any_sink(p) if chance(p, 0.3) else sink
        sisters = p.classes[vessel_class]
        ship = p.ships[CURSOR, sisters.first + below(p, sisters.last - sisters.first)]
        voyage.from_port = ship.port if chance(p, 0.5) else NONE
        return True
    draw = uniform(p)
    if draw < 0.7 and voyage.source != NONE:
        voyage.vessel_class = below(p, len(p.classes))
    if draw > 0.6 or voyage.source == NONE:
        voyage.sink = _any_sink(p)
    return voyage.sink != sink or voyage.vessel_class != vessel_class


@subroutine
def _reorder(p: Programme, at: int, distance: int) -> bool:
    """Move the first of a stretch to its end, or the last to its head, or swap the two."""
    _take(p, at, distance + 1)
    draw = below(p, 3)
    if draw == 0:
        for k in range(distance):
            p.edit[k] = p.voyages[at + k + 1]
    elif draw == 1:
        for k in range(distance):
            p.edit[k + 1] = p.voyages[at + k]
    if draw != 0:
        p.edit[0] = p.voyages[at + distance]
    if draw != 1:
        p.edit[distance] = p.voyages[at]
    first, last = p.voyages[at], p.voyages[at + distance]
    if draw != 2 and chance(p, 0.1):
        moved = p.edit[distance if draw == 0 else 0]
        return _alter(p, moved) and _is_possible(p, moved)
    alike = (
        first.vessel_class == last.vessel_class and first.sink == last.sink and first.source == last.source
    )
    return not (alike and (draw == 2 or distance == 1))


@subroutine
def _exchange(p: Programme, at: int, left: int) -> bool:
    """Two voyages swap their classes or their sinks."""
    distance, first = _distance(p, left, 0.8), p.voyages[at]
    if chance(p, 0.4):
        # The next for the same sink: then every storage gets in all what it got before.
        while distance < left - 1 and p.voyages[at + distance].sink != first.sink:
            distance += 1
    last = p.voyages[at + distance]
    swaps_classes = last.sink == first.sink or chance(p, 0.5)
    if swaps_classes and (first.vessel_class == last.vessel_class or NONE in (first.source, last.source)):
        return False
    _take(p, at, distance + 1)
    one, other = p.edit[0], p.edit[distance]
    if swaps_classes:
        one.vessel_class, other.vessel_class = last.vessel_class, first.vessel_class
    else:
        one.sink, other.sink = last.sink, first.sink
    return _is_possible(p, one) and _is_possible(p, other)
