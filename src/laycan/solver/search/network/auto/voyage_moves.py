"""Moves that change who is served on which voyage. Each returns whether it changed anything."""

from math import inf

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.jit.random_draws import below, between, chance
from laycan.solver.search.network.auto.places import (
    gap_near,
    storage_near,
    target,
    vessel_for,
    vessel_near,
    voyage_end,
    voyage_near,
    voyage_start,
)
from laycan.solver.search.network.auto.route_editor import Editor, remove, save, site_at
from laycan.solver.search.network.auto.stowing import add_new_stop, add_stop, lift, stow
from laycan.solver.search.network.simulator.rows import BEYOND_NEED, EXACT, LIFTS, WAITS


@subroutine
def add_voyage(editor: Editor) -> bool:
    storage, moment = target(editor)
    vessel, row = vessel_near(editor, storage, moment, True), len(editor.ships)
    _add_call(editor, vessel, row, storage)
    while editor.frame.max_drops > 1 and chance(editor, 0.25):
        _add_call(editor, vessel, row, storage_near(editor, vessel, editor.sites[storage].port, 0, -1))
    stow(editor, vessel, gap_near(editor, vessel, moment), row)
    return True


@subroutine
def add_call(editor: Editor) -> bool:
    """Has an existing voyage serve one more storage or port, perhaps in place of another."""
    storage, moment = target(editor)
    vessel, row = vessel_near(editor, storage, moment, False), len(editor.ships)
    first = voyage_near(editor, vessel, moment)
    lift(editor, vessel, first, row)
    if editor.frame.max_drops == 1 or chance(editor, 0.4):
        _take_call(editor, row, -1, editor.sites[storage].port)
    _add_call(editor, vessel, row, storage)
    stow(editor, vessel, first, row)
    return True


@subroutine
def remove_voyage(editor: Editor, vessel: int, position: int) -> bool:
    first = voyage_start(editor, vessel, position)
    last = voyage_end(editor, vessel, first)
    for index in range(first, last if chance(editor, 0.5) else first):
        free_others(editor, editor.operations[vessel, index].storage)
    remove(editor, vessel, first, last)
    return True


@subroutine
def revise_voyage(editor: Editor, vessel: int, position: int) -> bool:
    """Stows it afresh, after dropping a call, moving one within it, or adding one nearby."""
    port, first, row = (
        site_at(editor, vessel, position).port,
        voyage_start(editor, vessel, position),
        len(editor.ships),
    )
    lift(editor, vessel, first, row)
    if chance(editor, 0.6):
        _take_call(editor, row, row if chance(editor, 0.3) else -1, -1)
    if chance(editor, 0.5):
        _add_call(editor, vessel, row, storage_near(editor, vessel, port, 0, -1))
    stow(editor, vessel, first, row)
    return True


@subroutine
def move_voyage(editor: Editor, vessel: int, position: int) -> bool:
    """To another time or vessel, where it may join a voyage or change places with one."""
    other, moment = _elsewhere(editor, vessel, position)
    first, row = voyage_start(editor, vessel, position), len(editor.ships)
    lift(editor, vessel, first, row)
    if chance(editor, 0.35):
        stow(editor, other, gap_near(editor, other, moment), row)
        return True
    place, joins = voyage_near(editor, other, moment), chance(editor, 0.3)
    lift(editor, other, place, row if joins else row + 1)
    stow(editor, other, place, row)
    stow(editor, vessel, voyage_start(editor, vessel, first), row + 1)
    return True


@subroutine
def move_call(editor: Editor, vessel: int, position: int) -> bool:
    """To another voyage, which may give one of its own in return, or to a voyage of its own."""
    other, moment = _elsewhere(editor, vessel, position)
    first, row = voyage_start(editor, vessel, position), len(editor.ships)
    lift(editor, vessel, first, row)
    place, length = gap_near(editor, other, moment), editor.lengths[vessel]
    if chance(editor, 0.85):
        place = voyage_near(editor, other, moment)
        lift(editor, other, place, row + 1)
    if chance(editor, 0.5):
        _take_call(editor, row + 1, row, -1)
    _take_call(editor, row, row + 1, -1)
    if other == vessel and place < first:
        first -= length - editor.lengths[vessel]
        first += stow(editor, other, place, row + 1) - place
    else:
        stow(editor, other, place, row + 1)
    stow(editor, vessel, voyage_start(editor, vessel, max(first, 0)), row)
    return True


@subroutine
def swap_tails(editor: Editor, vessel: int, position: int) -> bool:
    """Two vessels exchange all their voyages from about the same time on."""
    other, moment = _elsewhere(editor, vessel, position)
    if other == vessel:
        return False
    first, place, row = (
        voyage_start(editor, vessel, position),
        gap_near(editor, other, moment),
        len(editor.ships),
    )
    for _ in range(editor.lengths[vessel] + editor.lengths[other]):
        if first >= editor.lengths[vessel] and place >= editor.lengths[other]:
            break
        lift(editor, vessel, first, row)
        lift(editor, other, place, row + 1)
        place = stow(editor, other, place, row)
        first = stow(editor, vessel, first, row + 1)
    return True


@subroutine
def _elsewhere(editor: Editor, vessel: int, position: int) -> tuple[int, float]:
    """A vessel that could do the operation, and a time that is usually near its own."""
    operation, frame = editor.operations[vessel, position], editor.frame
    reach = frame.voyage_hours * (0.2 if operation.job >= 0 else 1.0)
    moment = operation.start + between(editor, -reach, reach)
    if chance(editor, 0.2):
        moment = between(editor, frame.opens, frame.until)
    if operation.job >= 0:
        return vessel_for(editor, operation.storage, operation.job), moment
    return vessel_near(editor, operation.storage, moment, chance(editor, 0.3)), moment


@subroutine
def _add_call(editor: Editor, vessel: int, row: int, storage: int) -> None:
    """Serves the storage, and perhaps its neighbours in the port. For a supplier, finds it a customer."""
    if storage >= 0 and editor.sites[storage].supplies:
        source, relieving = (
            editor.sites[storage],
            editor.troubles[storage].fails_at < inf and chance(editor, 0.5),
        )
        add_stop(editor, row, 0, storage, 0.0).rule = (WAITS if chance(editor, 0.6) else 0) | (
            LIFTS if relieving else 0
        )
        storage = storage_near(editor, vessel, source.port, 0, source.product)
        if storage >= 0 and relieving and chance(editor, 0.5):
            add_stop(editor, row, 0, storage, source.parcel).rule = BEYOND_NEED | (
                WAITS if chance(editor, 0.5) else 0
            )
    if storage < 0:
        return
    add_new_stop(editor, row, storage)
    port, sociable = editor.sites[storage].port, between(editor, 0.0, 1.0)
    for neighbour in editor.network:
        site = editor.sites[neighbour]
        if site.port == port and neighbour != storage and not site.supplies and chance(editor, sociable):
            add_new_stop(editor, row, neighbour)


@subroutine
def _take_call(editor: Editor, row: int, into: int, spared_port: int) -> None:
    """Takes one discharge, or all those at its port, out of a spare row and adds them to another, if any."""
    count, chosen = 0, -1
    for index in range(editor.lengths[row]):
        site = site_at(editor, row, index)
        if not site.supplies and site.port != spared_port and site.product >= 0:
            count += 1
            chosen = index if below(editor, count) == 0 else chosen
    if chosen < 0:
        return
    port, whole_call = site_at(editor, row, chosen).port, editor.frame.max_drops == 1 or chance(editor, 0.6)
    for index in range(editor.lengths[row] - 1, -1, -1):
        stop, site = editor.operations[row, index], site_at(editor, row, index)
        if index == chosen or (whole_call and site.port == port and not site.supplies and stop.job < 0):
            storage, quantity, rule = stop.storage, stop.quantity, stop.rule
            remove(editor, row, index, index + 1)
            if into >= 0:
                add_stop(editor, into, below(editor, editor.lengths[into] + 1), storage, quantity).rule = rule


@subroutine
def free_others(editor: Editor, storage: int) -> None:
    """Lets every operation on a consumer, or a pair's source, adapt to one that goes or comes."""
    site = editor.sites[storage]
    is_sized_here = site.supplies == (site.product < 0) and storage < editor.frame.storages
    for vessel in range(len(editor.ships) if is_sized_here else 0):
        for index in range(editor.lengths[vessel]):
            operation = editor.operations[vessel, index]
            if operation.storage == storage and (operation.most < inf or not operation.rule & WAITS):
                save(editor, vessel)
                operation.most = inf
                operation.rule = operation.rule & ~EXACT | WAITS
