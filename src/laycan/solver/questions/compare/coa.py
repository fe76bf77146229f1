"""A problem whose pairs move agreed quantities, in the form that methods search."""

from dataclasses import replace

from laycan.solver.model import scenario as given
from laycan.solver.model.draft import Draft, Step
from laycan.solver.model.options import ArmTerms
from laycan.solver.model.parcel_cargoes import parcels_aboard, with_cargo_steps, with_parcel_steps
from laycan.solver.model.problem import Lifting, Pair, Problem, Size, Window
from laycan.solver.model.timeline import Timeline
from laycan.solver.questions.compare.programmes import (
    NOTHING_TO_LIFT,
    Contract,
    derived_contract,
    given_contract,
)


def contracts(
    scenario: given.Scenario, problem: Problem, terms: ArmTerms, laycan_days: float | None
) -> tuple[Contract, ...]:
    """One for each pair. A pair's own `laycan_days` wins over the comparison's."""
    found = []
    for written, pair in zip(scenario.inventory_pairs, problem.pairs, strict=True):
        if written.coa_liftings is None:
            days = laycan_days if written.laycan_days is None else written.laycan_days
            found.append(derived_contract(problem, pair, terms, days))
        else:
            found.append(
                given_contract(problem, pair, terms, _liftings_left(scenario, problem, written, pair))
            )
    return tuple(found)


def _liftings_left(
    scenario: given.Scenario, problem: Problem, written: given.InventoryPair, pair: Pair
) -> list[Lifting]:
    """Each parcel loaded since the scenario's start has used up the earliest lifting."""
    timeline = Timeline(scenario)

    def window(period: given.Period | None, storage: int) -> Window:
        opens, closes = timeline.window(period, problem.ports[problem.storages[storage].port].id)
        return Window(max(opens, problem.storages[storage].known_at), min(closes, problem.horizon))

    liftings = [
        Lifting(
            Size(lifting.quantity, lifting.quantity, lifting.quantity),
            window(lifting.load_window, pair.source),
            window(lifting.discharge_window, pair.sink),
        )
        for lifting in written.coa_liftings or ()
    ]
    liftings.sort(key=lambda lifting: lifting.load_window)
    return liftings[pair.loaded_in_history :]


class CoaProblem:
    """Under programmes a method does not watch the stock, so parcels aboard become cargoes with windows.

    The quantities settle the pairs' freight, so the search is not shown it, and cannot depend on it.
    """

    def __init__(self, problem: Problem, agreed: tuple[Contract, ...]) -> None:
        self.settled_freight = sum(
            pair.freight_per_unit * (contract.total + sum(parcel.quantity for parcel in pair.aboard))
            for pair, contract in zip(problem.pairs, agreed, strict=True)
        )
        problem = replace(problem, pairs=tuple(replace(pair, freight_per_unit=0.0) for pair in problem.pairs))
        by_pair = list(zip(problem.pairs, agreed, strict=True))
        bound = [pair for pair, contract in by_pair if contract.total and contract.vmi_total is None]
        self._aboard = [parcel for pair in bound for parcel in parcels_aboard(problem, pair)]
        self._first_new_parcel = {end: len(pair.aboard) for pair in bound for end in (pair.source, pair.sink)}
        self._first_cargo = len(problem.cargoes)
        self._problem = replace(
            problem,
            cargoes=(*problem.cargoes, *(parcel.cargo for parcel in self._aboard)),
            pairs=tuple(_under(pair, contract) for pair, contract in by_pair),
        )

    def starting_from(self, draft: Draft | None) -> Problem:
        """`draft` is one of the original problem."""
        if draft is not None:
            draft = self._renumbered(with_cargo_steps(draft, self._aboard, self._first_cargo), -1)
        return replace(self._problem, warm_start=draft)

    def restored(self, draft: Draft) -> Draft:
        """A method's draft as one of the original problem."""
        return with_parcel_steps(self._renumbered(draft, 1), self._aboard, self._first_cargo)

    def _renumbered(self, draft: Draft, direction: int) -> Draft:
        def shifted(step: Step) -> Step:
            shift = self._first_new_parcel.get(step.storage)
            return replace(step, parcel=step.parcel + direction * shift) if shift else step

        return [[shifted(step) for step in route] for route in draft]


def _under(pair: Pair, contract: Contract) -> Pair:
    if contract == NOTHING_TO_LIFT:
        return replace(pair, max_visits=0)
    return pair if contract.vmi_total else replace(pair, aboard=(), programmes=contract.programmes)
