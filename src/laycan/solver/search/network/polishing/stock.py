"""One tank in the linear program: the simulator's checks on its margin, at each transfer's start and end."""

from itertools import pairwise
from math import inf

from laycan.solver.search.mip.linear import Linear
from laycan.solver.search.mip.milp import Model
from laycan.solver.search.network.polishing.work import Fields, Work, plain
from laycan.solver.search.network.simulator.rows import ROUNDING
from laycan.solver.search.network.simulator.tables import Simulation


class Stock:
    """`fine` is the price of a unit outside a limit."""

    def __init__(self, model: Model, sim: Simulation, tank: Fields, fine: float) -> None:
        self._model, self._tank, self._fine, self._tally = model, tank, fine, sim.tally
        self._spells = plain(sim.spells[tank["first_spell"] : tank["last_spell"]])
        self._buffer = float(sim.tally["buffer_hours"])
        self._horizon, self._setup = float(sim.tally["horizon"]), tank["setup_hours"]
        self._base, self._settled = Linear(constant=tank["base"]), tank["settled"]

    def add(self, works: list[Work]) -> None:
        model, tank, previous = self._model, self._tank, None
        for work in works:
            if previous is not None and tank["priced"]:
                model.add(work.start >= previous.start)
            self._transfer(work)
            previous = work
        self._pass_changes(self._horizon)
        has_floor = tank["least_base"] > tank["used_in_all"]
        price = inf if has_floor else self._spell(self._horizon - ROUNDING)["price"]
        self._settle(Linear(constant=tank["least_base"]), price)
        if tank["most_base"] < inf:
            model.add(self._base - self._fined() <= tank["most_base"])

    def _transfer(self, work: Work) -> None:
        model, tank, horizon = self._model, self._tank, self._horizon
        fixed, per_unit, quantity = (
            tank["transfer_hours"],
            tank["hours_per_unit"],
            work.quantity,
        )
        moved = work.operation["quantity"]
        begins, began = work.start + self._setup, work.operation["start"] + self._setup
        ends, ended = begins + quantity * per_unit + fixed, began + moved * per_unit + fixed
        slow = moved < tank["fastest_rate"] * (ended - began)
        if began > horizon + ROUNDING:
            model.add(begins >= min(began, horizon + 1e-3))
            return
        if ended > horizon + ROUNDING:
            # Only what flows by the horizon counts.
            model.add(ends >= horizon)
            model.add(begins <= horizon if per_unit else begins.equals(began))
            quantity = (
                (horizon - begins) * (1 / per_unit) if per_unit else quantity * ((horizon - began) / fixed)
            )
            ends, ended = Linear(constant=horizon), horizon
        elif tank["unit_price"] or tank["least_base"] > tank["used_in_all"] or tank["most_base"] < inf:
            model.add(ends <= horizon)
        self._pass_changes(began)
        used = self._used(begins, began)
        self._keep_in_hand(used, began)
        self._settle(used, self._spell(began - ROUNDING)["price"])
        if slow:
            model.add(self._base - used <= tank["span"])
        self._base, used = model.named(self._base + quantity, -inf, inf), self._used(ends, ended)
        model.add(self._base - used <= tank["span"])
        if tank["unit_price"]:
            model.earn(quantity * tank["unit_price"])
        if slow:
            self._settle(used, self._spell(ended)["price"])

    def _spell(self, moment: float) -> Fields:
        return next(spell for spell in self._spells if spell["ends"] >= moment)

    def _used(self, moment: Linear, was: float) -> Linear:
        """The moment is held to the spell that it was in."""
        spell = self._spell(was)
        if spell["begins"] > 0 and moment.terms:
            self._model.add(moment >= spell["begins"])
        if spell["ends"] < inf and moment.terms:
            self._model.add(moment <= spell["ends"])
        used = moment * spell["rate"]
        return Linear(used.terms, used.constant + spell["used"] - spell["begins"] * spell["rate"])

    def _pass_changes(self, until: float) -> None:
        """Losses are settled where their price changes."""
        for before, spell in pairwise(self._spells):
            if self._settled < spell["begins"] < until and spell["price"] != before["price"]:
                self._settle(Linear(constant=spell["used"]), before["price"])
        self._settled = max(self._settled, until)

    def _settle(self, used: Linear, price: float) -> None:
        short = self._fined(min(price, self._fine))
        covered = self._base + short
        self._model.add(covered >= used)
        if price < inf:
            self._base = covered

    def _keep_in_hand(self, used: Linear, began: float) -> None:
        buffer, rate = self._buffer, float(self._spell(began)["rate"])
        if buffer and rate and (self._tank["prohibitive"] or not self._tank["priced"]):
            # It may ask for no stock beyond the horizon.
            hours = min(buffer, self._horizon - began)
            short = self._fined(float(self._tally["buffer_price"]) / rate)
            self._model.add(self._base + short >= used + rate * hours)

    def _fined(self, price: float | None = None) -> Linear:
        amount = self._model.variable()
        self._model.earn(amount * -(self._fine if price is None else price))
        return amount
