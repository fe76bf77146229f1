"""Column generation: prices for the cargoes at which the bound is highest.

The master's duals swing widely, so routes are priced between them and the best prices so far (Wentges's
smoothing).
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from laycan.solver.model.problem import Floats
from laycan.solver.search.tramp.columns.effort import Effort, OutOfReachError
from laycan.solver.search.tramp.columns.partition.master import Master
from laycan.solver.search.tramp.columns.pool import Pool
from laycan.solver.search.tramp.columns.routes.pricer import Pass, Pricer
from laycan.solver.search.tramp.columns.volume import rough_prices


class _Stage(NamedTuple):
    """It ends within a `gap` of the master, beside the scale. A pass may take a `share` of the effort."""

    terms: Pass
    gap: float
    share: float


_STAGES = (
    _Stage(Pass(most_aboard=2, deferred=0.3), 1e-2, 0.02),
    _Stage(Pass(deferred=0.3), 2e-3, 0.05),
    _Stage(Pass(), 2e-5, 0.1),
)
# With more cargoes that share a hold even those are slow, and a widening beam gets near far sooner.
_MANY_CARGOES = 160
_STAGES_FOR_MANY = (
    _Stage(Pass(deferred=0.25, beam=0.04), 3e-2, 0.04),
    _Stage(Pass(deferred=0.15, beam=0.15), 1e-2, 0.05),
    _Stage(Pass(deferred=0.05, beam=0.5), 8e-3, 0.2),
    _Stage(Pass(), 2e-5, 0.3),
)
# Each of those stages takes about so many times the last pass of the one before.
_NEXT_STAGE_PASSES = 60
# A dive's prices need come no nearer than this, and its passes are this much dearer at the next stage.
_DIVING_GAP, _NEXT_STAGE_PASS = 4e-3, 5
_CERTIFYING = _Stage(Pass(certifies=True), 5e-5, 1.0)
# The share of the way to the master's duals that prices go, and the most for one, beside a typical price.
_STEP, _LONGEST_STEP = 0.2, 0.15
# That share grows while the bound rises and else shrinks, within limits, and leaps where no route gained.
_QUICKER, _SLOWER, _PACES, _AFTER_NOTHING = 1.3, 0.7, (0.1, 0.6), 2.5
# Costs this near, as a share of the scale, are equal.
_PRECISION = 2e-9
_FAR_LARGER = 1e-3


class Root(NamedTuple):
    """Every plan costs the sum of `duals` plus its columns' reduced costs, of which none is negative."""

    duals: Floats
    scale: float

    @property
    def bound(self) -> float:
        return float(self.duals.sum())

    @property
    def tolerance(self) -> float:
        return _PRECISION * self.scale


class Generation:
    """`bounded` hears of each lower bound on cost."""

    def __init__(
        self, pricer: Pricer, alone: Floats, effort: Effort, bounded: Callable[[float], None]
    ) -> None:
        self._bounded = bounded
        self._pricer, self._effort, self.master = pricer, effort, Master(alone, effort)
        # The counted seconds of the last pass.
        self._last_pass = 0.0
        # Whether the master's solution is near enough to be worth something.
        self.is_under_way = False
        self._cargoes = len(pricer.cargoes)
        self._stages = _STAGES_FOR_MANY if pricer.sharing > _MANY_CARGOES else _STAGES
        self._leaving, self._idling = alone[: self._cargoes], alone[self._cargoes :]
        self.prices = np.minimum(self._leaving, pricer.direct_costs())
        self._carrying = float(np.abs(self.prices[self.prices < self._leaving]).sum())

    def roots(self) -> Iterator[Root]:
        """From nothing."""
        is_large = self._stages is _STAGES_FOR_MANY
        if is_large:
            price = partial(self._price, stage=_STAGES_FOR_MANY[0])
            self.prices, routes = rough_prices(price, self.prices, self.master.alone)
            self._improve(routes)
        for stage in self._stages:
            self._converge(stage)
            self.is_under_way = stage.terms.most_aboard > 1
            if is_large and _NEXT_STAGE_PASSES * self._last_pass > self._effort.left:
                raise OutOfReachError
        yield from self.certified()

    def resume(self, prices: Floats, routes: Pool, stage: int, most_seconds: float) -> int:
        """From another's prices and routes, through the stages whose passes are short. Returns the last."""
        self.prices = prices
        self.master.solve(routes, self._least_gain / 2)
        while True:
            self._converge(_STAGES_FOR_MANY[stage]._replace(gap=_DIVING_GAP, share=1.0))
            if stage + 1 == len(_STAGES_FOR_MANY) or _NEXT_STAGE_PASS * self._last_pass > most_seconds:
                return stage
            stage += 1

    def certified(self) -> Iterator[Root]:
        """A root for each certifying pass. The pricer's labels are then those of the last."""
        while True:
            routes, least = self._certify()
            yield (root := Root(np.append(self.prices, least), self._scale))
            if self._is_within(_CERTIFYING.gap, root.bound):
                return
            if self._improve(routes):
                self._converge(self._stages[-1])
            elif (self.prices != self._master_prices).any():
                self.prices = self._master_prices
            else:
                return

    @property
    def _master_prices(self) -> Floats:
        return np.minimum(self.master.duals[: self._cargoes], self._leaving)

    @property
    def _scale(self) -> float:
        """What carrying everything would cost, unless that is lost in the rounding of far larger stakes."""
        return max(self._carrying, _FAR_LARGER * max(abs(self.master.cost), self.master.alone.max(), 1.0))

    @property
    def _least_gain(self) -> float:
        return _PRECISION * self._scale / (8 * len(self.master.alone))

    def _is_within(self, gap: float, bound: float) -> bool:
        return self.master.cost - bound <= gap * self._scale

    def _converge(self, stage: _Stage) -> None:
        best, step, pace = -np.inf, 0.0, _STEP
        while True:
            reach = np.inf if step >= 1 else _LONGEST_STEP * step / _STEP * np.abs(self.prices).mean()
            way = self._master_prices - self.prices
            prices = self.prices + np.clip(min(step, 1.0) * way, -reach, reach)
            routes, least = self._price(prices, stage)
            if stage.terms == Pass() and self._pricer.detour_saving is not None:
                self._bounded(float(prices.sum() + least.sum()))
            estimate = float(prices.sum() + self._least_among(routes, prices).sum())
            pace = float(np.clip(pace * (_QUICKER if estimate > best else _SLOWER), *_PACES))
            if estimate > best:
                best, self.prices = estimate, prices
            if self._improve(routes):
                step = pace
            elif step >= 1:
                self.prices = prices
                return
            else:
                step = max(_STEP, _AFTER_NOTHING * step)
            if self._is_within(stage.gap, best):
                return

    def _price(self, prices: Floats, stage: _Stage) -> tuple[Pool, Floats]:
        before = self._effort.worked
        with self._effort.working_at_most(stage.share):
            priced = self._pricer.price(prices, self._idling, stage.terms, tie=self._least_gain / 4)
        self._last_pass = self._effort.worked - before
        return priced

    def _certify(self) -> tuple[Pool, Floats]:
        routes, least = self._price(self.prices, _CERTIFYING)
        if not self._pricer.market.fleets["is_timed"].any():
            return routes, least
        # Labels understate what time costs, so the routes that they think best need not be.
        limits = self._least_among(routes, self.prices)
        better, least = self._pricer.every_route(limits)
        return Pool.joined([routes, better]), np.minimum(least, limits)

    def _least_among(self, routes: Pool, prices: Floats) -> Floats:
        least, duals = self._idling.copy(), np.append(prices, np.zeros(len(self._idling)))
        np.minimum.at(least, routes.last_rows - self._cargoes, routes.reduced_costs(duals))
        return least

    def _improve(self, routes: Pool) -> bool:
        """Give the master the routes that gain on it, if there are any."""
        gaining = np.flatnonzero(routes.reduced_costs(self.master.duals) < -self._least_gain)
        if len(gaining):
            self.master.solve(routes.only(gaining), self._least_gain / 2)
        return bool(len(gaining))
