"""Every pair's COA under one arm's terms: its real one, or else one derived from its storages."""

from dataclasses import replace

from laycan.solver.model import scenario as given
from laycan.solver.model.options import ArmTerms
from laycan.solver.model.problem import Lifting, Pair, Problem, Size, Window
from laycan.solver.model.timeline import Timeline
from laycan.solver.questions.compare.programmes import Contract, derived_contract, given_contract
from laycan.solver.questions.compare.shared_sources import share_of, shares, with_sources, with_whole_tank


def contracts(
    scenario: given.Scenario, problem: Problem, terms: ArmTerms, laycan_days: float | None
) -> tuple[Contract, ...]:
    """One for each pair. A pair's own `laycan_days` wins over the comparison's."""
    real = {
        index: _liftings_left(scenario, problem, written, problem.pairs[index])
        for index, written in enumerate(scenario.inventory_pairs)
        if written.coa_liftings is not None
    }
    shared = shares(problem, {index: sum(each.size.nominal for each in real[index]) for index in real})

    def drawn_up(problem: Problem, index: int) -> Contract:
        if index in real:
            return given_contract(problem, problem.pairs[index], terms, real[index])
        days = scenario.inventory_pairs[index].laycan_days
        return derived_contract(problem, problem.pairs[index], terms, laycan_days if days is None else days)

    def on_a_share(index: int) -> Contract:
        whole, share = problem.storages[problem.pairs[index].source], shared[index]
        for source in (share_of(whole, share), with_whole_tank(whole, share, problem.horizon)):
            contract = replace(drawn_up(with_sources(problem, {index: source}), index), source=source)
            if not contract.fault:
                break
        return contract

    return tuple(on_a_share(n) if n in shared else drawn_up(problem, n) for n in range(len(problem.pairs)))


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
