"""Which move is tried, and how often."""

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.jit.random_draws import below, chance
from laycan.solver.search.network.auto import job_moves, operation_moves, voyage_moves
from laycan.solver.search.network.auto.places import any_operation
from laycan.solver.search.network.auto.route_editor import Editor

_ANOTHER_MOVE = 0.3
# Of a hundred moves, so many add work.
_ADDING = 27


@subroutine
def perturb(editor: Editor) -> bool:
    """One move or a few. Returns whether anything changed."""
    changed = _move(editor)
    while chance(editor, _ANOTHER_MOVE):
        changed |= _move(editor)
    return changed


@subroutine
def _move(editor: Editor) -> bool:
    vessel, position = any_operation(editor)
    draw = below(editor, 100 if position >= 0 else _ADDING)
    if draw < _ADDING:
        if editor.frame.job_share and chance(editor, editor.frame.job_share):
            return job_moves.add_job(editor)
        if draw < 8:
            return voyage_moves.add_voyage(editor)
        return voyage_moves.add_call(editor) if draw < 19 else operation_moves.add_operation(editor)
    if editor.ships[vessel].ways >= 0 and chance(editor, 0.1):
        return operation_moves.change_pace(editor, vessel, position)
    job = editor.operations[vessel, position].job
    if job >= 0 and chance(editor, 0.3):
        return job_moves.move_job(editor, job)
    return (
        _change_voyage(editor, vessel, position, draw)
        if draw < 64
        else _change_operation(editor, vessel, position, draw)
    )


@subroutine
def _change_voyage(editor: Editor, vessel: int, position: int, draw: int) -> bool:
    if draw < 32:
        return voyage_moves.remove_voyage(editor, vessel, position)
    has_calls_to_trade = len(editor.network) > 0
    if draw < 43 and has_calls_to_trade:
        return voyage_moves.revise_voyage(editor, vessel, position)
    if draw < 54:
        return voyage_moves.move_voyage(editor, vessel, position)
    if draw < 62 and has_calls_to_trade:
        return voyage_moves.move_call(editor, vessel, position)
    return voyage_moves.swap_tails(editor, vessel, position)


@subroutine
def _change_operation(editor: Editor, vessel: int, position: int, draw: int) -> bool:
    if draw < 70:
        return operation_moves.remove_operation(editor, vessel, position)
    if draw < 76:
        return operation_moves.shift_operation(editor, vessel, position)
    if draw < 81:
        return operation_moves.change_storage(editor, vessel, position)
    if draw < 84:
        return operation_moves.swap_compartments(editor, vessel, position)
    if draw < 91:
        return operation_moves.change_rule(editor, vessel, position)
    if draw < 99:
        return operation_moves.resize(editor, vessel, position)
    return operation_moves.delay(editor, vessel, position)
