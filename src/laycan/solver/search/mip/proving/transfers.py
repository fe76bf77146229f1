"""Transfers at a storage, as far as they fall inside the horizon, and their order."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations

from laycan.solver.model.draft import NONE
from laycan.solver.model.problem import Storage
from laycan.solver.search.mip.linear import Linear
from laycan.solver.search.mip.milp import Model

ALWAYS = Linear(constant=1.0)
NEVER = Linear()
# An instant transfer at the horizon itself still counts, so one that does not comes this much later.
_JUST_AFTER = 1e-3


@dataclass(frozen=True)
class Transfer:
    """`quantity` flows between `begins` and `ends`, which lie in the horizon; it is 0 unless `active`.

    A storage's transfers are listed so that those of one `vessel` follow each other without overlap, and
    those that name no vessel begin in order.
    """

    active: Linear
    begins: Linear
    ends: Linear
    quantity: Linear
    vessel: int = NONE


def within_horizon(model: Model, storage: Storage, horizon: float, whole: Transfer) -> Transfer:
    """The part of a transfer that stock limits see: one that starts by the horizon may run past it."""
    begins, quantity = whole.begins, whole.quantity
    instant = storage.hours_per_unit == 0
    if storage.setup_hours > 0:
        late = model.binary()
        begins = model.variable(0, horizon)
        model.add(late <= whole.active)
        model.add(begins <= whole.begins)
        model.add(begins >= horizon * late)
        model.add_if(whole.active - late, begins >= whole.begins)
        if instant:
            quantity = _cut_short(model, whole.quantity, late)
            model.add_if(late, quantity <= 0)
            model.add_if(late, whole.begins >= horizon + _JUST_AFTER)
    if instant:
        return Transfer(whole.active, begins, begins, quantity, whole.vessel)
    overruns = model.binary()
    quantity = _cut_short(model, whole.quantity, overruns)
    ends = model.variable(0, horizon)
    model.add(overruns <= whole.active)
    model.add(ends >= horizon * overruns)
    model.add_if(whole.active, ends.equals(begins + storage.hours_per_unit * quantity))
    return Transfer(whole.active, begins, ends, quantity, whole.vessel)


def _cut_short(model: Model, quantity: Linear, cut: Linear) -> Linear:
    most = model.span(quantity)[1]
    part = model.variable(0, most)
    model.add(part <= quantity)
    model.add(part >= quantity - most * cut)
    return part


def ordering(
    model: Model,
    transfers: Sequence[Transfer],
    is_known: Callable[[Transfer, Transfer], bool],
    *,
    strict: bool,
) -> dict[tuple[int, int], Linear]:
    """At `[i, j]`, whether transfer i comes before j. It is on one way round where both are active.

    `strict` rules out cycles, which moments alone cannot do where instant transfers coincide.
    """
    before: dict[tuple[int, int], Linear] = {}
    for (i, first), (j, second) in combinations(enumerate(transfers), 2):
        if is_known(first, second):
            before[i, j], before[j, i] = ALWAYS, NEVER
            continue
        before[i, j], before[j, i] = model.binary(), model.binary()
        either = before[i, j] + before[j, i]
        model.add(either >= first.active + second.active - 1)
        model.add(either <= first.active)
        model.add(either <= second.active)
    if strict and any(switch.terms for switch in before.values()):
        ranks = [model.variable(0, len(transfers)) for _ in transfers]
        for (i, j), switch in before.items():
            model.add_if(switch, ranks[j] >= ranks[i] + 1)
    return before
