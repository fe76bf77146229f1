"""The tables that the pricer works in.

A *label* is the rest of a route, from some stop to its end. A *hold* is a set of *items*: 2c where cargo c is
aboard on arriving at that stop, and 2c + 1 where it is carried later but could also have been carried before,
which *marks* it so that it is not carried twice. Each table has a fixed size, which bounds the memory.
"""

from dataclasses import dataclass

import numpy as np

from laycan.solver.search.jit.tables import Bits, Index, Row, Table, Tables, single, sparse_table
from laycan.solver.search.tramp.columns.routes.market import Market

MOST_ITEMS = 20
_BYTES = 1_400_000_000
_MOST_CHAINS = 2**22


class Hold(Row):
    key: Bits
    load: float
    room: float
    chained: Index  # the next hold whose key has the same last bits
    first_item: Index  # those aboard and then the marks, each in rising order
    aboard: Index
    items: Index
    unmarked: Index  # the hold with the same cargoes aboard
    first_arc: Index
    end_arc: Index
    round: Index  # the last in which a label had it
    first_state: Index  # in that round
    possible: bool
    has_arcs: bool


class Item(Row):
    loaded: float  # the earliest that the hold can be full, if this cargo is the last in
    item: Index
    without: Index  # the hold less this item


class Arc(Row):
    """A stop just before a hold, with the cheapest label that was sent along it in this round."""

    earliest: float
    sent_cost: float
    sent_latest: float
    stop: Index
    hold: Index  # on arriving at that stop


class Label(Row):
    latest: float  # start of its stop
    cost: float
    hold: Index
    stop: Index
    onward: Index  # the label of the next stop
    dearer: Index  # a label of the same port and cargoes aboard that costs more, but may start later


class State(Row):
    """A hold in a port."""

    cost: float  # of the cheapest label so far
    cheapest: Index  # label with these cargoes aboard, however marked


class Complete(Row):
    """A label with nothing aboard, with which a route can begin."""

    label: Index


class Counts(Row):
    """The lengths of the tables, and the terms of the current pass."""

    holds: int
    items: int
    arcs: int
    queued: int
    labels: int
    states: int
    complete: int
    work: int
    round: int
    empty: int  # the hold of the current fleet with nothing in it
    most_aboard: int
    beam: float  # a label is dropped that costs so much more than its leader
    tie: float  # costs this near are equal
    certifies: bool  # only a hold with the same cargoes aboard may beat a label
    is_full: bool


@dataclass(frozen=True, eq=False)
class Labels(Tables):
    counts: Counts
    holds: Table  # hold 0 stands for none
    chains: Table  # [last bits of a key], a hold
    items: Table
    arcs: Table
    clashes: Table  # [fleet, cargo, cargo], true once they are known never to be aboard together
    queue: Table  # a heap of labels, latest first
    labels: Table
    states: Table  # [a hold's first state + port]
    complete: Table
    leaders: Table  # [stop, cargoes aboard], the least cost of a label so far
    stack: Table  # [depth, 2]

    @classmethod
    def of(cls, market: Market, share: float) -> "Labels":
        """With room for a `share` of all that the pricer may hold."""

        def table(row: type[Row], part: float) -> Table:
            return sparse_table((int(share * part * _BYTES / row.dtype.itemsize),), row)

        fleets, cargoes = len(market.fleets), market.stops.shape[1] // 2
        return cls(
            counts=single(Counts, holds=1),
            holds=table(Hold, 0.24),
            chains=np.zeros(min(_MOST_CHAINS, 16 << (fleets * cargoes**2).bit_length()), np.uint32),
            items=table(Item, 0.26),
            arcs=table(Arc, 0.24),
            clashes=np.zeros((fleets, cargoes, cargoes), np.bool_),
            queue=table(Label, 0.03),
            labels=table(Label, 0.05),
            states=table(State, 0.17),
            complete=table(Complete, 0.01),
            leaders=np.zeros((2 * cargoes, MOST_ITEMS + 1)),
            stack=np.zeros((MOST_ITEMS**2, 2), np.int64),
        )
