"""In words, by how much a vessel misses an operation's window, and what holds it up on the way."""

import math
from collections.abc import Iterator, Sequence

from laycan.solver.explaining.timetable import ROUNDING_HOURS, Move, Timetable
from laycan.solver.explaining.works import Work
from laycan.solver.model.draft import NONE
from laycan.solver.model.message_text import figure, listed
from laycan.solver.model.problem import Problem, Window
from laycan.solver.model.timeline import Timeline
from laycan.solver.situation import Situation


def duration(hours: float) -> str:
    amount, unit = (hours, "hour") if hours >= 1 else (hours * 60, "minute")
    amount, unit = (amount, unit) if amount >= 1 else (hours * 3600, "second")
    told = figure(math.ceil(amount - 1e-6) if unit == "minute" else round(amount, 1) or amount)
    return f"{told} {unit}{'s' * (told != '1')}"


def deadline(problem: Problem, work: Work) -> str:
    if work.closes >= problem.horizon:
        return f"the scenario ends on {problem.clock.text(problem.horizon)}"
    if work.step.storage != NONE:
        return f"{work.name} can wait no longer, on {problem.clock.text(work.closes)}"
    window = "laycan" if work.step.loads else "discharge window"
    return f"the {window} closes on {problem.clock.text(work.closes)}"


def hold_ups(situation: Situation, timetable: Timetable, vessel: int, works: Sequence[Work]) -> str:
    """Sentences on what delays the last of the works. A wait for a window makes all before it harmless."""
    problem, teller = timetable.problem, _Teller(situation, timetable, vessel)
    port, causes = problem.vessels[vessel].open_port, list(teller.before_opening())
    for work, move in zip(works, timetable.fastest(vessel, works) or (), strict=False):
        if move.ready < work.opens:
            opens = problem.clock.text(work.opens)
            causes = [f"the window for {work.doing} {work.name}, which opens on {opens}"]
        else:
            causes += teller.on_the_way(port, work, move)
        causes += teller.alongside(work, move)
        port = work.port
    told = list(dict.fromkeys(causes))
    return f" It is held up by {'; and by '.join(told)}." if told else ""


def after_work(problem: Problem, works: Sequence[Work]) -> str:
    """` after discharging C1 at B`, or nothing."""
    told = [f"{work.doing} {work.name} at {problem.ports[work.port].id}" for work in works]
    return f" after {listed(told)}" if told else ""


class _Teller:
    def __init__(self, situation: Situation, timetable: Timetable, vessel: int) -> None:
        self._situation, self._timetable, self._vessel = situation, timetable, vessel
        self._problem, self._timeline = timetable.problem, Timeline(situation.scenario)
        self._given = situation.scenario.vessels[vessel]
        self._when = self._problem.clock.text

    def before_opening(self) -> Iterator[str]:
        now, frozen_until = self._situation.now, self._situation.frozen_until
        history, open_at = (
            self._situation.histories[self._vessel],
            self._problem.vessels[self._vessel].open_at,
        )
        *earlier, here = history.itinerary
        last_began = max(
            [visit.departure for visit in earlier]
            + [self._timeline.hours(op.start) for op in here.operations],
            default=-1.0,
        )
        if frozen_until > now and (history.ready < frozen_until or last_began >= now):
            length = duration(frozen_until - now)
            yield f"the freeze, which keeps its programme for {length}, until {self._when(frozen_until)}"
        elif history.ready < now:
            yield f"the replan's as_of, {self._when(now)}, before which nothing can be changed"
        if open_at > frozen_until:
            left = earlier[-1].departure if earlier else 0.0
            yield from self._stoppages(Window(left, history.ready))
            if last_began < 0:
                yield f"its opening at {self._problem.ports[here.port].id} only on {self._when(open_at)}"

    def on_the_way(self, origin: int, work: Work, move: Move) -> Iterator[str]:
        if move.leaves > move.free:
            yield from self._stoppages(Window(move.free, move.leaves))
            yield from self._gate(origin, Window(move.free, move.leaves))
        yield from self._gate(work.port, Window(move.arrives, move.enters))

    def alongside(self, work: Work, move: Move) -> Iterator[str]:
        wait = Window(max(move.ready, work.opens), move.starts)
        if wait.closes > wait.opens + ROUNDING_HOURS:
            stoppages = list(self._stoppages(wait))
            yield from stoppages
            if self._timetable.berth_taken_until(self._vessel, work, wait.opens) is not None:
                yield f"other vessels at the berths of {self._problem.ports[work.port].id}"
            elif not stoppages and self._problem.slot_hours:
                yield f"a wait of {duration(wait.closes - wait.opens)} for the next slot"

    def _stoppages(self, wait: Window) -> Iterator[str]:
        for begins, ends in self._timeline.delays(self._given):
            if begins < wait.closes and ends > wait.opens:
                yield f"a delay of {duration(ends - begins)} reported on {self._when(begins)}"
        for begins, ends in self._timeline.off_hire(self._given):
            if begins < wait.closes and ends > wait.opens:
                yield f"its off-hire of {duration(ends - begins)} until {self._when(ends)}"

    def _gate(self, port: int, wait: Window) -> Iterator[str]:
        """What kept the gate shut until the end of a wait."""
        name, gate = self._problem.ports[port].id, self._problem.ports[port].gate or ()
        if wait.closes <= wait.opens or all(window.opens != wait.closes for window in gate):
            return
        given = next(each for each in self._situation.scenario.ports if each.id == name)
        closures = (self._timeline.window(period, name) for period in given.closures or ())
        ends = [closes for opens, closes in closures if opens < wait.closes and closes > wait.opens]
        cause = (
            f"the closure of {name} until {self._when(max(ends))}" if ends else f"the opening hours of {name}"
        )
        yield f"{cause}, a wait of {duration(wait.closes - wait.opens)}"
