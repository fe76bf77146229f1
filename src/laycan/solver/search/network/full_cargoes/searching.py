"""The course of the search: a short pass for a first plan, then long ones in varied styles."""

import math
from collections.abc import Iterator
from functools import partial
from itertools import count
from operator import attrgetter
from random import Random

from laycan.solver.model.draft import Outcome
from laycan.solver.model.problem import Problem
from laycan.solver.run import Run
from laycan.solver.search.jit.budget import Budget
from laycan.solver.search.jit.decorators import load
from laycan.solver.search.jit.threads import Threads
from laycan.solver.search.network.full_cargoes.annealing import anneal
from laycan.solver.search.network.full_cargoes.building import build, for_thread
from laycan.solver.search.network.full_cargoes.drafts import draft_of, voyages_of
from laycan.solver.search.network.full_cargoes.fleet import classes_of_sisters
from laycan.solver.search.network.full_cargoes.rolling import Found, Pass, Style, priced, roll
from laycan.solver.search.network.full_cargoes.tables import Programme

# Where vessels are scarce, losses need heat to be mended. Where they are not, heat only wastes time.
_TIGHT = Style(heat=0.3, loss_cap=14.0, mending=0.85, repaying=0.05)
_LOOSE = Style(
    heat=0.035,
    loss_cap=3.0,
    mending=0.4,
    repaying=0.3,
    ending=10.0,
    end_worth=0.5,
    ending_cap=0.17,
    warm=4.5,
    polish=0.15,
    polish_heat=0.4,
)
_BETWEEN = Style(heat=0.15, loss_cap=8.0, mending=0.7, repaying=0.15)
_FROM_WARM_START = Style(heat=0.01, loss_cap=10.0, mending=0.5, repaying=0.3)
# In round trips.
_FIRST_HORIZON = 1.5
# Iterations for each voyage in the list.
_SHORT_PASS, _UNLIMITED_PASS, _LONG_PASS = 10, 60, 800
_SHARE_OF_A_SHORT_PASS = 0.035
# Without a limit.
_MOST_ITERATIONS_IN_A_PASS, _PASSES_WITHOUT_GAIN = 20_000, 3
_NOTABLE_GAIN, _SAME = 1e-3, 1e-5
# As a share of the cost.
_NOTABLE_LOSS = 0.005


def search(problem: Problem, run: Run) -> Outcome:
    """For a problem that `coverage.covers`."""
    classes = classes_of_sisters(problem)
    shared = build(problem, classes)
    programmes = [for_thread(shared, run.seed, thread) for thread in range(run.threads)]
    with run.off_the_clock():
        load(anneal, programmes[0], 0, 0.0, 0.0, 0.0)
    warm = voyages_of(problem, classes, shared, problem.warm_start) if problem.warm_start else None
    with Threads(run) as threads:
        course = _Course(programmes, run, threads, priced(programmes[0], warm))
        for found in course.improvements():
            run.improved(partial(draft_of, problem, classes, found.voyages, found.records))
    best = _in_convoy_where_that_pays(programmes[0], course.best)
    return Outcome(draft_of(problem, classes, best.voyages, best.records), course.budgets[0].iterations)


def _in_convoy_where_that_pays(p: Programme, best: Found) -> Found:
    """Sisters bound for one sink load a slot apart, as they could not berth together; unless that is dear."""
    p.terms["stagger"] = 0.0
    free = priced(p, best.voyages)
    return free if _is_notably_better(free, best) else best


def _is_notably_better(found: Found, other: Found) -> bool:
    return found.rank < (other.rank[0], other.cost - _NOTABLE_GAIN * abs(other.cost))


class _Course:
    """Each thread makes passes of its own, and after each they all know the best."""

    def __init__(self, programmes: list[Programme], run: Run, threads: Threads, first: Found) -> None:
        self._programmes, self._run, self._threads = programmes, run, threads
        self._random = Random(run.seed)
        self.best = first
        # A pass from nothing has come to the best list again, so only short and varied ones may better it.
        self._is_settled = False
        terms = programmes[0].terms
        self._end, self._trip = float(terms["end"]), float(terms["voyage_hours"])
        # In a replan, much of the horizon may lie behind.
        self._first_horizon = float(programmes[0].terminals["known_at"].min()) + _FIRST_HORIZON * self._trip
        self._size = len(programmes[0].voyages)
        patience = _PASSES_WITHOUT_GAIN * min(_UNLIMITED_PASS * self._size, _MOST_ITERATIONS_IN_A_PASS)
        self.budgets = [Budget(run, patience, threads.should_stop) for _ in programmes]

    def improvements(self) -> Iterator[Found]:
        budget = self.budgets[0]
        reports = [self._run.progress] + [lambda _: None] * (len(self.budgets) - 1)
        for jobs in self._rounds():
            tasks = zip(self._programmes, jobs, self.budgets, reports, strict=True)
            found = min(
                self._threads.in_step([partial(roll, *task) for task in tasks]), key=attrgetter("rank")
            )
            self._size = len(found.voyages) + 5
            if not len(jobs[0].voyages) and math.isclose(found.cost, self.best.cost, rel_tol=_SAME):
                self._is_settled = True
            if _is_notably_better(found, self.best):
                budget.note_gain()
            if found.rank < self.best.rank:
                self.best = found
                yield found
            if budget.is_spent or budget.has_converged:
                return

    def _rounds(self) -> Iterator[list[Pass]]:
        """A pass for each thread. Long passes from nothing take turns with two that rework the best list."""
        threads = range(len(self.budgets))
        if len(self.best.voyages):
            yield [self._short(_FROM_WARM_START, self._end) for _ in threads]
        yield [self._short(_BETWEEN, 0.0) for _ in threads]
        if self._loses:
            # The losses may be only those of haste.
            yield [self._short(_BETWEEN, 0.0, effort=4) for _ in threads]
        for number in count():
            if number % 3 == 0 or (self._is_settled and number % 3 == 1):
                yield [self._long(self._style(usual=number == thread == 0), 0.0) for thread in threads]
            else:
                cut = self._random.uniform(self._first_horizon, self._end + self._trip)
                styles = [self._style(usual=False) for _ in threads]
                cooler = self._random.uniform(0.4, 1.0)
                yield [self._long(style._replace(heat=cooler * style.heat), cut) for style in styles]

    @property
    def _loses(self) -> bool:
        return bool(self.best.breach or self.best.lost > _NOTABLE_LOSS * abs(self.best.cost))

    def _style(self, *, usual: bool) -> Style:
        style = _TIGHT if self._loses else _LOOSE
        if usual:
            return style
        if self._random.random() < (0.5 if self._loses else 0.15):
            style = _BETWEEN
        style = style._replace(end_worth=self._random.choice([0.0, 0.5, 0.8]))
        if self._random.random() < (0.7 if self.best.breach or self._is_settled else 0.1):
            # Some limits cost many round trips to keep.
            more = 10 ** self._random.uniform(0, 1.5)
            return style._replace(heat=style.heat * more**0.7, loss_cap=style.loss_cap * more)
        return style

    def _short(self, style: Style, cut: float, effort: int = 1) -> Pass:
        iterations = min(effort * _SHORT_PASS * self._size, _MOST_ITERATIONS_IN_A_PASS)
        return self._pass(style, cut, iterations, self.budgets[0].share + effort * _SHARE_OF_A_SHORT_PASS)

    def _long(self, style: Style, cut: float) -> Pass:
        iterations: float = _LONG_PASS * self._size
        if self.budgets[0].unlimited:
            iterations = min(_UNLIMITED_PASS * self._size, _MOST_ITERATIONS_IN_A_PASS)
        if self._is_settled:
            iterations /= 3
        if cut:
            iterations *= 0.5 * max(0.3, 1 - cut / self._end)
        budget, left = self.budgets[0], iterations
        if budget.share:
            left = min(iterations, budget.iterations * (1 - budget.share) / budget.share)
        # More work buys both more lists and more for each. Without losses there is less luck to choose from.
        population = (0.8 if self._loses else 0.25) * math.sqrt(left / self._size)
        return self._pass(style._replace(population=max(1, int(population))), cut, max(iterations, 30), 1.0)

    def _pass(self, style: Style, cut: float, iterations: float, until: float) -> Pass:
        """From the best list cut off at that moment; at 0, from nothing."""
        voyages = self.best.voyages if cut else self.best.voyages[:0]
        return Pass(style, voyages, cut or self._first_horizon, iterations, until)
