"""From a priced list of voyages to a draft, and back."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from laycan.solver.model.draft import NONE, Draft, Step
from laycan.solver.model.problem import Problem
from laycan.solver.search.jit.tables import Table
from laycan.solver.search.network.full_cargoes.tables import NEVER, Programme, Voyage


def draft_of(problem: Problem, classes: list[list[int]], voyages: Table, records: Table) -> Draft:
    vessels = [v for sisters in classes for v in sisters]
    draft: Draft = [[] for _ in vessels]
    for voyage, record in zip(voyages, records, strict=True):
        v = vessels[record["vessel"]]
        vessel = problem.vessels[v]
        quantity = vessel.compartments[0].quantity if voyage["source"] == NONE else vessel.capacity
        for loads, storage, start in ((True, "source", "loads_at"), (False, "sink", "discharges_at")):
            if record[start] < NEVER:
                step = Step(
                    loads, quantity, float(record[start]), storage=int(voyage[storage]), compartment=0
                )
                draft[v].append(step)
    return draft


class _Planned(NamedTuple):
    """A voyage, and when it takes its turn at each storage and with its vessel."""

    voyage: tuple[int, ...]
    turns: list[tuple[object, float]]


def voyages_of(problem: Problem, classes: list[list[int]], programme: Programme, draft: Draft) -> Table:
    """In an order that keeps each vessel's and each storage's turns, as far as one list can."""
    planned = sorted(_planned(problem, classes, programme, draft), key=lambda each: each.turns[0][1])
    follows: list[list[int]] = [[] for _ in planned]
    latest: dict[object, int] = {}
    turns = [(at, k, place) for k, each in enumerate(planned) for place, at in each.turns]
    for _, k, place in sorted(turns, key=lambda turn: turn[:2]):
        follows[k] += [latest[place]] if place in latest else []
        latest[place] = k
    listed, met = [], set()
    for first in range(len(planned)):
        stack = [] if first in met else [first]
        while stack:
            met.add(stack[-1])
            if waiting := [k for k in follows[stack[-1]] if k not in met]:
                stack.append(waiting[0])
            else:
                listed.append(planned[stack.pop()].voyage)
    return np.array(listed, Voyage)[: len(programme.voyages) - 4]


def _planned(
    problem: Problem, classes: list[list[int]], programme: Programme, draft: Draft
) -> Iterator[_Planned]:
    def turn(step: Step) -> tuple[object, float]:
        port = problem.storages[step.storage].port
        return ("berths", port) if problem.ports[port].berths else step.storage, step.start

    openings = programme.openings["vessel"].tolist()
    members = [(c, v) for c, sisters in enumerate(classes) for v in sisters]
    for number, (c, v) in enumerate(members):
        port, steps = problem.vessels[v].open_port, draft[v]
        for k, step in enumerate(steps):
            turns = [turn(step), (("vessel", v), step.start)]
            if step.loads:
                drops = [each for each in steps[k + 1 : k + 2] if not each.loads]
                sink, from_port = (
                    drops[0].storage if drops else NONE,
                    port if programme.terms["chooses_ports"] else NONE,
                )
                yield _Planned((c, step.storage, sink, 0, from_port, 0, 0), [*turns, *map(turn, drops)])
            elif k == 0 and number in openings:
                yield _Planned((c, NONE, step.storage, openings.index(number), NONE, 0, 0), turns)
            port = problem.storages[step.storage].port
