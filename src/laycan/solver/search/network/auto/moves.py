"""Which move is tried, and how often."""

import numpy as np

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.jit.random_draws import below, chance
from laycan.solver.search.jit.tables import Table
from laycan.solver.search.network.auto import job_moves, operation_moves, voyage_moves
from laycan.solver.search.network.auto.places import any_operation
from laycan.solver.search.network.auto.route_editor import Editor

ADD_VOYAGE, ADD_CALL, ADD_OPERATION, ADD_JOB = range(4)
REMOVE_VOYAGE, REVISE_VOYAGE, MOVE_VOYAGE, MOVE_CALL, SWAP_TAILS = range(4, 9)
REMOVE, SHIFT, CHANGE_STORAGE, SWAP_COMPARTMENTS, CHANGE_RULE, RESIZE, DELAY, CHANGE_PACE = range(9, 17)

# How often each is drawn: where every detail counts, and in a large problem.
_ON_ANY_WORK = {
    REMOVE_VOYAGE: (5, 2),
    MOVE_VOYAGE: (11, 11),
    SWAP_TAILS: (2, 3),
    REMOVE: (6, 2),
    SHIFT: (6, 2),
    SWAP_COMPARTMENTS: (3, 1),
    CHANGE_RULE: (7, 2),
    RESIZE: (8, 1),
    DELAY: (1, 0),
}
_ON_NETWORK = {
    ADD_VOYAGE: (8, 16),
    ADD_CALL: (11, 14),
    ADD_OPERATION: (8, 5),
    REVISE_VOYAGE: (11, 14),
    MOVE_CALL: (8, 20),
    CHANGE_STORAGE: (5, 4),
}
_ADD_JOB, _CHANGE_PACE = 30, 7
_JOB_ELSEWHERE = 0.3


def menu_of(job_share: float, *, speeds: bool, detailed: bool) -> Table:
    """Each move as many times as it is to be drawn. `job_share` is the part of the work that is jobs."""
    moves = _ON_ANY_WORK | (_ON_NETWORK if job_share < 1 else {})
    times = {move: both[not detailed] for move, both in moves.items()}
    times |= {ADD_JOB: round(_ADD_JOB * job_share), CHANGE_PACE: _CHANGE_PACE * speeds}
    return np.repeat(list(times), list(times.values()))


@subroutine
def perturb(editor: Editor) -> bool:
    """One move or a few. Returns whether anything changed."""
    changed = _move(editor)
    while chance(editor, editor.frame.another_move):
        changed |= _move(editor)
    return changed


@subroutine
def _move(editor: Editor) -> bool:
    move = editor.menu[below(editor, len(editor.menu))]
    if move == ADD_VOYAGE:
        return voyage_moves.add_voyage(editor)
    if move == ADD_CALL:
        return voyage_moves.add_call(editor)
    if move == ADD_OPERATION:
        return operation_moves.add_operation(editor)
    if move == ADD_JOB:
        return job_moves.add_job(editor)
    vessel, position = any_operation(editor)
    if position < 0:
        return False
    job = editor.operations[vessel, position].job
    if job >= 0 and chance(editor, _JOB_ELSEWHERE):
        return job_moves.move_job(editor, job)
    if move < REMOVE:
        return _change_voyage(editor, vessel, position, move)
    return _change_operation(editor, vessel, position, move)


@subroutine
def _change_voyage(editor: Editor, vessel: int, position: int, move: int) -> bool:
    if move == REMOVE_VOYAGE:
        return voyage_moves.remove_voyage(editor, vessel, position)
    if move == REVISE_VOYAGE:
        return voyage_moves.revise_voyage(editor, vessel, position)
    if move == MOVE_VOYAGE:
        return voyage_moves.move_voyage(editor, vessel, position)
    if move == MOVE_CALL:
        return voyage_moves.move_call(editor, vessel, position)
    return voyage_moves.swap_tails(editor, vessel, position)


@subroutine
def _change_operation(editor: Editor, vessel: int, position: int, move: int) -> bool:
    if move == REMOVE:
        return operation_moves.remove_operation(editor, vessel, position)
    if move == SHIFT:
        return operation_moves.shift_operation(editor, vessel, position)
    if move == CHANGE_STORAGE:
        return operation_moves.change_storage(editor, vessel, position)
    if move == SWAP_COMPARTMENTS:
        return operation_moves.swap_compartments(editor, vessel, position)
    if move == CHANGE_RULE:
        return operation_moves.change_rule(editor, vessel, position)
    if move == RESIZE:
        return operation_moves.resize(editor, vessel, position)
    if move == DELAY:
        return operation_moves.delay(editor, vessel, position)
    return operation_moves.change_pace(editor, vessel, position)
