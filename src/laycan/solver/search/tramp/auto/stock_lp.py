"""The rules of `kernel.slices` as linear constraints, with each transfer in the spells where it now lies."""

from typing import NamedTuple

from laycan.solver.search.jit.tables import Table
from laycan.solver.search.mip.linear import Linear
from laycan.solver.search.mip.milp import Model
from laycan.solver.search.tramp.kernel.slices import PAST_HORIZON

_SLACK = 1e-6


class Transfer(NamedTuple):
    """A parcel's size and start as variables, and as they now are."""

    size: Linear
    start: Linear
    quantity: float
    planned: float
    offset: float
    in_hand: float  # the hours of buffer that it is to keep


class StockLimits:
    def __init__(self, model: Model, store: Table, spells: Table, horizon: float) -> None:
        self._model, self._horizon = model, horizon
        self._store = {name: float(store[name]) for name in store.dtype.names or ()}
        self._spells = spells[store["first_spell"] : store["end_spell"]]

    def add(self, transfers: list[Transfer]) -> None:
        end = Linear()
        for transfer in sorted(transfers, key=lambda transfer: transfer.offset):
            offset = end + self._lost(transfer.planned + self._store["setup_hours"])
            self._add_slice(transfer, offset)
            end = offset + transfer.size
        tail = self._lost(self._horizon) if self._store["optional"] else Linear()
        self._model.add(end + tail >= self._store["need"])

    def _add_slice(self, transfer: Transfer, offset: Linear) -> None:
        store, model, horizon = self._store, self._model, self._horizon
        fixed, pace = store["transfer_hours"], store["hours_per_unit"]
        begins, was_begun = transfer.start + store["setup_hours"], transfer.planned + store["setup_hours"]
        hours, end = fixed + pace * transfer.quantity, offset + transfer.size
        ends, was_done = begins + fixed + transfer.size * pace, was_begun + hours
        if was_begun > horizon + _SLACK or (hours and was_begun > horizon - _SLACK):
            model.add(begins >= horizon + (0.0 if hours else PAST_HORIZON))
            model.add(offset >= store["need"])
            return

        def moved_by(moment: float) -> Linear:
            return offset + (moment - begins) * (transfer.quantity / hours)

        # At each corner of the stock curve: what has flowed, the rate, and what has been moved.
        corners = [(*self._flow(begins, was_begun), offset)]
        inside = [spell for spell in self._spells[1:] if was_begun < spell["begins"] < was_done]
        corners += [(Linear(constant=spell["flow"]), 0.0, moved_by(spell["begins"])) for spell in inside]
        if was_done > horizon + _SLACK:
            model.add(ends >= horizon)
            model.add(moved_by(horizon) <= store["most"])
            model.add(moved_by(horizon) >= min(store["need"], transfer.offset + transfer.quantity))
        else:
            corners.append((*self._flow(ends, was_done), end))
            model.add(end <= store["most"])
            if store["need"] + store["grace"] > self._spells[-1]["flow_after"] + _SLACK:
                # The level at the end counts only what has been moved by then.
                model.add(ends <= horizon)
        in_hand = transfer.in_hand if transfer.offset < store["need"] - _SLACK else 0.0
        for flow, rate, moved in corners:
            model.add(moved <= flow + store["spare"])
            model.add(moved >= flow + rate * in_hand - store["grace"])

    def _spell_at(self, moment: float) -> Table:
        return self._spells[max(0, int(self._spells["begins"].searchsorted(moment, "right")) - 1)]  # type: ignore[no-any-return]

    def _flow(self, moment: Linear, planned: float) -> tuple[Linear, float]:
        """What has flowed by a moment, which is kept in its spell; and the rate there."""
        spell = self._spell_at(planned)
        self._model.add(moment >= float(spell["begins"]))
        if spell["ends"] < self._horizon:
            self._model.add(moment <= float(spell["ends"]))
        return (moment - float(spell["begins"])) * spell["rate"] + float(spell["flow"]), float(spell["rate"])

    def _lost(self, before: float) -> Linear:
        spell = self._spell_at(before - _SLACK)
        if not spell["priced"]:
            return Linear()
        lost = self._model.variable()
        self._model.pay(lost * spell["price"])
        return lost
