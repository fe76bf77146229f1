"""Moves that take on a cargo or parcel, or give it to another vessel."""

from math import inf

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.jit.random_draws import below, between, chance
from laycan.solver.search.network.auto.operation_moves import change_pace
from laycan.solver.search.network.auto.places import (
    gap_near,
    position_at,
    vessel_for,
    voyage_end,
    voyage_start,
)
from laycan.solver.search.network.auto.route_editor import Editor, insert, remove, site_at
from laycan.solver.search.network.auto.stowing import lift, stow
from laycan.solver.search.network.auto.voyage_moves import free_others
from laycan.solver.search.network.simulator.rows import (
    ABOARD,
    BEYOND_NEED,
    DELIVERED,
    EXACT,
    JUST_IN_TIME,
    LIFTS,
    WAITS,
)


@subroutine
def add_job(editor: Editor) -> bool:
    """One that is in trouble, or any that is left."""
    index, urgent = -1, chance(editor, 0.6)
    offset = below(editor, len(editor.jobs))
    for turn in range(len(editor.jobs)):
        candidate = (offset + turn) % len(editor.jobs)
        job, is_troubled = editor.jobs[candidate], _fails_at(editor, candidate) < inf
        is_open = editor.carriers[candidate] < 0 and job.load_opens <= editor.frame.until
        if editor.progress[candidate].stage != DELIVERED and (is_open or is_troubled):
            index = candidate if index < 0 or is_troubled else index
            if is_troubled or not urgent:
                break
    if index < 0:
        return False
    if editor.jobs[index].programme >= 0 and editor.carriers[index] < 0:
        _take_up_programme(editor, index)
        return True
    return move_job(editor, index)


@subroutine
def move_job(editor: Editor, index: int) -> bool:
    """To any vessel and time, its own too. What is in its way there may go elsewhere."""
    job, was = editor.jobs[index], editor.carriers[index]
    started = _take_out(editor, index)
    if job.pair >= 0 and chance(editor, 0.6):
        free_others(editor, job.source)
    if editor.progress[index].stage == ABOARD:
        vessel = editor.progress[index].vessel
        place = below(editor, 1 + min(editor.lengths[vessel], 2 if chance(editor, 0.6) else 1000))
        insert(editor, vessel, place, job.sink, -1).job = index
        return True
    moment = started if started < inf and chance(editor, 0.6) else _moment_for(editor, index)
    _place(editor, index, moment, was)
    return True


@subroutine
def _fails_at(editor: Editor, index: int) -> float:
    """When the job is first missed: by its own terms, or by its pair's storages."""
    job, fails_at = editor.jobs[index], editor.troubles[editor.frame.storages + index].fails_at
    if job.pair >= 0:
        fails_at = min(fails_at, editor.troubles[job.source].fails_at, editor.troubles[job.sink].fails_at)
    return float(fails_at)


@subroutine
def _moment_for(editor: Editor, index: int) -> float:
    job, frame = editor.jobs[index], editor.frame
    if job.pair >= 0 and job.programme < 0 and _fails_at(editor, index) < inf and chance(editor, 0.7):
        return float(_fails_at(editor, index) - between(editor, 0.0, 1.5) * frame.voyage_hours)
    return between(editor, max(job.load_opens, min(frame.opens, job.load_closes)), job.load_closes)


@subroutine
def _take_out(editor: Editor, index: int) -> float:
    """Returns when it was loaded; infinite if it was not."""
    vessel, started = editor.carriers[index], inf
    for position in range(editor.lengths[vessel] - 1 if vessel >= 0 else -1, -1, -1):
        if editor.operations[vessel, position].job == index:
            started = editor.operations[vessel, position].start
            remove(editor, vessel, position, position + 1)
    return started


@subroutine
def _take_up_programme(editor: Editor, index: int) -> None:
    """All the liftings of this one's programme, in place of any other's."""
    job = editor.jobs[index]
    for other in range(len(editor.jobs)):
        lifting = editor.jobs[other]
        if lifting.pair == job.pair and lifting.programme >= 0:
            if lifting.programme != job.programme:
                _take_out(editor, other)
            elif editor.carriers[other] < 0:
                _place(editor, other, _moment_for(editor, other), -1)


@subroutine
def _carrier(editor: Editor, index: int, moment: float) -> int:
    """Of a few vessels, the one that is free and nearest at about that time."""
    job, chosen, least = editor.jobs[index], 0, inf
    port = editor.sites[job.source].port
    for turn in range(1 + below(editor, 2 + len(editor.ships) // 4)):
        vessel = vessel_for(editor, job.source, index)
        position = position_at(editor, vessel, moment)
        origin, ready = editor.ships[vessel].port, editor.ships[vessel].ready
        if position:
            origin, ready = (
                site_at(editor, vessel, position - 1).port,
                editor.operations[vessel, position - 1].start,
            )
        hours = editor.legs[vessel, origin, port].hours
        score = hours + 3 * max(ready + hours - job.load_closes, 0.0)
        if position < editor.lengths[vessel]:
            score += max(
                moment + editor.frame.voyage_hours / 2 - editor.operations[vessel, position].start, 0.0
            )
        if not turn or score < least:
            chosen, least = vessel, score
    return chosen


@subroutine
def _place(editor: Editor, index: int, moment: float, vacated: int) -> None:
    """A voyage that it displaces goes to another vessel, most often the `vacated` one, or is given up."""
    job, row = editor.jobs[index], len(editor.ships)
    vessel = _carrier(editor, index, moment)
    position, displaced = position_at(editor, vessel, moment), inf
    alone = job.sole or chance(editor, 0.65)
    if alone:
        position = gap_near(editor, vessel, moment)
        if chance(editor, 0.4):
            position = voyage_start(editor, vessel, max(position - chance(editor, 0.35), 0))
            if position < editor.lengths[vessel]:
                displaced = editor.operations[vessel, position].start
                lift(editor, vessel, position, row)
    _write(editor, index, vessel, position, moment, alone)
    if editor.lengths[row] and chance(editor, 0.75):
        first = editor.operations[row, 0]
        other = (
            vacated if vacated >= 0 and chance(editor, 0.6) else vessel_for(editor, first.storage, first.job)
        )
        place = (
            voyage_end(editor, vessel, position) if other == vessel else gap_near(editor, other, displaced)
        )
        stow(editor, other, place, row)
    editor.lengths[row] = 0


@subroutine
def _write(editor: Editor, index: int, vessel: int, position: int, moment: float, alone: bool) -> None:
    job = editor.jobs[index]
    loading = insert(editor, vessel, position, job.source, -1)
    loading.job, loading.start, loading.quantity = index, moment, min(job.most, editor.ships[vessel].capacity)
    quantity, rule = loading.quantity, WAITS
    if job.pair >= 0 and job.programme < 0:
        rule = (WAITS if chance(editor, 0.7) else 0) | (BEYOND_NEED if chance(editor, 0.15) else 0)
        loading.rule = (WAITS if chance(editor, 0.7) else 0) | (JUST_IN_TIME if chance(editor, 0.1) else 0)
        if chance(editor, 0.15):
            loading.most = quantity if chance(editor, 0.5) else between(editor, job.least, quantity)
            loading.rule |= EXACT
    if chance(editor, 0.1):
        loading.rule |= LIFTS
    if editor.ships[vessel].ways >= 0 and chance(editor, 0.1):
        change_pace(editor, vessel, min(position, editor.lengths[vessel] - 1))
    place = position + 1
    if not alone and chance(editor, 0.3):
        place = max(place, position_at(editor, vessel, job.discharge_opens))
    while not alone and place < editor.lengths[vessel] and chance(editor, 0.7):
        place += 1
    discharge = insert(editor, vessel, place, job.sink, -1)
    discharge.job, discharge.rule, discharge.quantity = index, rule, quantity
