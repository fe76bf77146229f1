"""Mending what a change upsets, as its trial goes along.

Few changes stand alone. A later voyage may find its class all at sea, or a sink may be left some way short.
Giving later voyages to other classes mends both, and makes a chain of changes out of one.
"""

from laycan.solver.model.draft import NONE
from laycan.solver.search.jit.decorators import inlined, subroutine
from laycan.solver.search.jit.random_draws import below
from laycan.solver.search.network.full_cargoes.tables import NEVER, ROUNDING, TRIAL, Programme, Voyage


@inlined
def _owe(p: Programme, voyage: Voyage, cargoes: int) -> None:
    if voyage.sink != NONE:
        p.owed[voyage.sink] += cargoes * p.classes[voyage.vessel_class].capacity


@subroutine
def count_what_is_owed(p: Programme, at: int) -> None:
    """What the edit takes away from each sink."""
    for storage in range(len(p.owed)):
        p.owed[storage] = 0.0
    for k in range(p.lengths.replaced):
        _owe(p, p.voyages[at + k], 1)
    for k in range(p.lengths.edit):
        _owe(p, p.edit[k], -1)


@inlined
def _has_vessel_by(p: Programme, vessel_class: int, voyage: Voyage, moment: float) -> bool:
    """Whether one of the class could be at the voyage's source by then, port hours aside."""
    sisters, ships = p.classes[vessel_class], p.ships[TRIAL]
    passages = p.passages[vessel_class * p.terms.paces + voyage.ballast_pace, voyage.source]
    first = NEVER
    for v in range(sisters.first, sisters.last):
        first = min(first, ships[v].free_at + passages[ships[v].port].hours)
    return first <= moment + ROUNDING


@subroutine
def mend(p: Programme, voyage: Voyage, loads_at: float, repays: bool) -> bool:
    """Give the voyage to a class that has a vessel by `loads_at`, and that `repays` its sink best."""
    if voyage.source == NONE or loads_at >= NEVER:
        return False
    repays = repays and voyage.sink != NONE
    owed = p.owed[voyage.sink] if repays else 0.0
    best, count = int(voyage.vessel_class), len(p.classes)
    least = abs(owed) if _has_vessel_by(p, best, voyage, loads_at) else NEVER
    if least < ROUNDING:
        return False
    wanted, first = p.classes[best].capacity + owed, below(p, count)
    for k in range(first, first + count):
        other = k - count if k >= count else k
        miss = abs(wanted - p.classes[other].capacity) if repays else 0.0
        if miss < least and _has_vessel_by(p, other, voyage, loads_at):
            best, least = other, miss
    if best == voyage.vessel_class:
        return False
    _owe(p, voyage, 1)
    voyage.vessel_class = best
    _owe(p, voyage, -1)
    return True
