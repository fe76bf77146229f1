"""A problem whose pairs move agreed quantities, in the form that methods search."""

from dataclasses import replace

from laycan.solver.model.draft import NONE, Draft, Step
from laycan.solver.model.features import Feature
from laycan.solver.model.options import Method
from laycan.solver.model.parcel_cargoes import parcels_aboard, with_cargo_steps, with_parcel_steps
from laycan.solver.model.problem import Pair, Problem, Storage
from laycan.solver.model.stock_windows import ROUNDING, excess
from laycan.solver.questions.compare.programmes import Contract
from laycan.solver.questions.compare.shared_sources import fed_by, with_sources
from laycan.solver.search.methods import engine_for

_END_LIMITS: frozenset[Feature] = frozenset({"end_limits"})


class CoaProblem:
    """Under programmes a method does not watch the stock, so parcels aboard become cargoes with windows.

    The quantities settle the pairs' freight, so the search is not shown it, and cannot depend on it.
    A shared source is divided among its pairs, unless all of them are under VMI.
    """

    def __init__(self, problem: Problem, agreed: tuple[Contract, ...]) -> None:
        self._given = problem
        self.settled_freight = sum(
            pair.freight_per_unit * (contract.total + sum(parcel.quantity for parcel in pair.aboard))
            for pair, contract in zip(problem.pairs, agreed, strict=True)
        )
        self._bound = [index for index, each in enumerate(agreed) if each.total and each.vmi_total is None]
        divided = [index for fed in fed_by(problem).values() if set(fed) & set(self._bound) for index in fed]
        problem = with_sources(problem, {index: own for index in divided if (own := agreed[index].source)})
        pairs = [replace(pair, freight_per_unit=0.0) for pair in problem.pairs]
        self._aboard = [parcel for index in self._bound for parcel in parcels_aboard(problem, pairs[index])]
        self._problem = replace(
            problem,
            cargoes=(*problem.cargoes, *(parcel.cargo for parcel in self._aboard)),
            pairs=tuple(_under(pair, contract) for pair, contract in zip(pairs, agreed, strict=True)),
        )
        self._held = _held_to_totals(self._problem, agreed)

    def starting_from(self, draft: Draft | None, method: Method) -> Problem:
        """`draft` is one of the original problem.

        A method that takes no limits at the end is not held to the totals. Without freight it moves the least
        it must, which is a derived COA's total; and a plan that moves another is not used.
        """
        held = self._held.features <= engine_for(method, self._held.features).honours
        if draft is not None:
            draft = with_cargo_steps(draft, self._aboard, len(self._given.cargoes))
            draft = self._restated(draft, self._given, self._problem)
        return replace(self._held if held else self._problem, warm_start=draft)

    def restored(self, draft: Draft) -> Draft:
        """A method's draft as one of the original problem."""
        draft = self._restated(draft, self._problem, self._given)
        return with_parcel_steps(draft, self._aboard, len(self._given.cargoes))

    def _restated(self, draft: Draft, before: Problem, after: Problem) -> Draft:
        """The two differ in their pairs' sources, and in how many parcels they number as aboard."""
        shared = fed_by(after)

        def restated(step: Step) -> Step:
            if (index := before.pair_of(step)) == NONE:
                return step
            pair = after.pairs[index]
            return replace(
                step,
                storage=pair.source if step.loads else pair.sink,
                parcel=step.parcel + len(pair.aboard) - len(before.pairs[index].aboard),
                pair=index if pair.source in shared else NONE,
            )

        return [[restated(step) for step in route] for route in draft]


def _under(pair: Pair, contract: Contract) -> Pair:
    if not contract.total:
        return replace(pair, max_visits=0)
    return pair if contract.vmi_total else replace(pair, aboard=(), programmes=contract.programmes)


def _held_to_totals(problem: Problem, agreed: tuple[Contract, ...]) -> Problem:
    """Every loading is over by the horizon, so a source's level then fixes the total taken from it.

    The sinks of a shared source are also held to their parts, where they would do with less.
    """
    storages, horizon, shared = list(problem.storages), problem.horizon, fed_by(problem)
    free = [
        (pair, each.vmi_total) for pair, each in zip(problem.pairs, agreed, strict=True) if each.vmi_total
    ]
    for pair, total in free:
        source, sink = problem.storages[pair.source], problem.storages[pair.sink]
        taken = sum(quantity for other, quantity in free if other.source == pair.source)
        if taken >= excess(source, horizon) * (1 - ROUNDING):
            left = min(source.max, source.initial + source.flow_until(horizon) - taken)
            storages[pair.source] = replace(_without_losses(source), end_min=left, end_max=left)
        if pair.source in shared:
            brought = total + sum(parcel.quantity for parcel in pair.aboard)
            left = sink.initial - sink.flow_until(horizon) + brought
            if brought >= excess(sink, horizon) * (1 - ROUNDING):
                more_than_needed = left > sink.min + ROUNDING * brought
                storages[pair.sink] = replace(
                    _without_losses(sink), end_min=left if more_than_needed else sink.end_min
                )
    features = problem.features | _END_LIMITS if free else problem.features
    return replace(problem, storages=tuple(storages), features=features)


def _without_losses(storage: Storage) -> Storage:
    """What overflows or goes short would change the level without being moved."""
    forecast = tuple(spell._replace(loss_cost=None) for spell in storage.forecast)
    return replace(storage, overflow_cost=None, shortage_cost=None, forecast=forecast)
