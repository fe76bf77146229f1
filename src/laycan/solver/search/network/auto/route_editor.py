"""Changing routes in a way that can be undone."""

from dataclasses import dataclass
from math import inf

from laycan.solver.search.jit.decorators import inlined, subroutine
from laycan.solver.search.jit.random_draws import Stream
from laycan.solver.search.jit.tables import Index, Row, Table
from laycan.solver.search.network.simulator.rows import WAITS, Lack, Operation
from laycan.solver.search.network.simulator.tables import Routes

# Moves take voyages apart in so many rows of `operations`, past the fleet's.
SPARE_ROWS = 2


class Site(Row):
    """What moves know of a tank."""

    port: Index
    product: Index  # negative where only jobs call
    supplies: bool
    parcel: float  # the largest useful delivery
    unmet: float  # the need that the current routes leave


class Trouble(Lack):
    """Under the current routes."""

    weight: float  # the price of a unit of breach or strain


class Frame(Row):
    max_drops: int
    storages: int
    troubled: int  # how many of the network's storages run out or overflow
    moves_to_repricing: int
    rivals: int  # at most so many vessels are compared when one is wanted near a port
    another_move: float  # the chance that a move is followed by one more before it is judged
    doubt: float  # and that one which seems too dear is sailed all the same
    opens: float  # the stretch of time being planned
    until: float
    warm_from: float  # before this the routes have been annealed already, and heat fades towards `opens`
    voyage_hours: float
    voyage_cost: float
    upside: float  # the most that a move is likely to save or earn besides legs, set-ups and losses
    zeal: float  # optional work counts for this much more than it pays, as a multiple
    least_weight: float
    raising: float  # a weight is multiplied by this each time its trouble is found to last


@dataclass(frozen=True, eq=False)
class Editor(Routes):
    """The routes, and what moves need to know. `ships`, `holds` and `progress` are as they open."""

    saved: Table  # the routes that have been edited, as they were
    saved_lengths: Table  # -1 for the others
    ships: Table
    holds: Table
    plan: Table  # of Hold: the voyage being stowed
    legs: Table
    jobs: Table
    handling: Table
    progress: Table
    carriers: Table  # each job's vessel under the current routes, or -1
    sites: Table
    network: Table  # the numbers of the storages that are in no pair
    troubles: Table
    menu: Table  # of moves
    frame: Frame
    random: Stream


@inlined
def save(editor: Editor, row: int) -> None:
    """Call before editing a route."""
    if row < len(editor.ships) and editor.saved_lengths[row] < 0:
        editor.saved_lengths[row] = editor.lengths[row]
        for index in range(editor.lengths[row]):
            editor.saved[row, index] = editor.operations[row, index]


@subroutine
def undo(editor: Editor) -> None:
    for vessel in range(len(editor.ships)):
        if editor.saved_lengths[vessel] >= 0:
            editor.lengths[vessel] = editor.saved_lengths[vessel]
            editor.saved_lengths[vessel] = -1
            for index in range(editor.lengths[vessel]):
                editor.operations[vessel, index] = editor.saved[vessel, index]


@subroutine
def insert(editor: Editor, row: int, position: int, storage: int, compartment: int) -> Operation:
    """Returns the new operation. A route that is full loses its last one."""
    save(editor, row)
    route = editor.operations
    length = editor.lengths[row] = min(editor.lengths[row] + 1, len(route[row]))
    position = min(position, length - 1)
    for index in range(length - 1, position, -1):
        route[row, index] = route[row, index - 1]
    operation: Operation = route[row, position]
    operation.storage, operation.compartment, operation.rule = storage, compartment, WAITS
    operation.most, operation.not_before, operation.quantity = inf, 0.0, 0.0
    operation.job, operation.first_hold, operation.holds, operation.haste = -1, -1, 0, 0.0
    operation.start = route[row, position - 1].start if position else editor.frame.opens
    return operation


@subroutine
def insert_copy(editor: Editor, row: int, position: int, original: Operation) -> None:
    """The original must stand in another row."""
    insert(editor, row, position, 0, 0)
    editor.operations[row, min(position, editor.lengths[row] - 1)] = original


@subroutine
def remove(editor: Editor, row: int, first: int, last: int) -> None:
    save(editor, row)
    for index in range(last, editor.lengths[row]):
        editor.operations[row, index - (last - first)] = editor.operations[row, index]
    editor.lengths[row] -= last - first


@inlined
def site_at(editor: Editor, row: int, position: int) -> Site:
    site: Site = editor.sites[editor.operations[row, position].storage]
    return site
