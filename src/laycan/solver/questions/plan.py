"""Scenario in, checked and explained plan out."""

import logging
from contextlib import suppress
from dataclasses import replace
from datetime import datetime

from laycan.solver.checking import check_plan
from laycan.solver.errors import InvalidInputError
from laycan.solver.explaining import explain
from laycan.solver.model.draft import Draft, Outcome
from laycan.solver.model.notes import notes_on
from laycan.solver.model.options import Options
from laycan.solver.model.plan import Plan, SolverReport
from laycan.solver.model.scenario import Scenario
from laycan.solver.questions.observer import Observer
from laycan.solver.questions.progress import BoundWatch, announcing_to, observed_run
from laycan.solver.questions.ranking import is_no_worse, keeps_less_in_hand
from laycan.solver.questions.refusals import refuse_unsupported
from laycan.solver.replanning.changes import carriers, diff_plans
from laycan.solver.search import methods
from laycan.solver.situation import Situation

_RULES_BESIDE_ROUTES = (5, 7, 18)
_log = logging.getLogger(__name__)


def solve(
    scenario: Scenario,
    options: Options | None = None,
    *,
    baseline: Plan | None = None,
    as_of: datetime | None = None,
    resume_from: Plan | None = None,
    observer: Observer[Plan] | None = None,
) -> Plan:
    """The best plan found, or the least bad with `feasible` false.

    With a `baseline`, what it began before `as_of` stays as it was. `resume_from` is an earlier result of
    the same call. The result is never worse than either of them, where they are still feasible and
    keep the buffer as well.
    """
    options = options or Options()
    refuse_unsupported(scenario, options, "plan", replan=baseline is not None)
    situation = Situation(scenario, options, baseline, as_of)
    problem = situation.problem
    known = [situation.draft(plan) for plan in (resume_from, baseline) if plan]
    if resume_from:
        problem = replace(problem, warm_start=known[0])
    # On a tie the baseline wins, so that a plan never moves for nothing.
    incumbents = [situation.plan(draft) for draft in known]

    notes = notes_on(scenario) or None

    def finished(outcome: Outcome) -> Plan:
        outcome, plan = verified(situation, outcome)
        for incumbent in incumbents:
            if plan.feasible and keeps_less_in_hand(incumbent, plan, problem.buffer_hours):
                continue
            is_baseline = baseline is not None and incumbent is incumbents[-1]
            # The search prices moved cargoes. Any other reshuffle has to be worth one such move.
            price = problem.change_cost if is_baseline and carriers(incumbent) == carriers(plan) else 0.0
            plan = incumbent if is_no_worse(incumbent, plan, margin=price) else plan
        report = solver_report(options, situation, plan, outcome, run.elapsed)
        changes = baseline and diff_plans(baseline, plan)
        return plan.model_copy(update={"solver": report, "changes": changes, "notes": notes})

    def report(draft: Draft) -> None:
        if observer:
            observer.on_result(finished(Outcome(draft, bound=bounds.least)))

    run = observed_run(options, observer, report)
    bounds = BoundWatch(run)
    with announcing_to(observer):
        outcome = methods.search(options.method, problem, run)
    return explain(situation, finished(outcome))


def check(scenario: Scenario, plan: Plan) -> Plan:
    """Replays any plan by the rules. Only routes and `as_of` are read; every figure is worked out anew."""
    checked = check_plan(scenario, plan).model_copy(update={"notes": notes_on(scenario) or None})
    # Why a cargo is left can only be said of sound routes, with a history that fits the scenario.
    if checked.unserved and all(violation.rule in _RULES_BESIDE_ROUTES for violation in checked.violations):
        with suppress(InvalidInputError):
            return explain(Situation(scenario, baseline=checked), checked)
    return checked


def verified(situation: Situation, outcome: Outcome) -> tuple[Outcome, Plan]:
    """The outcome and its checked plan. A proof that ends below the plan it began from is void."""
    plan = situation.plan(outcome.draft)
    if outcome.began_from is not None and outcome.began_from != outcome.draft:
        first = situation.plan(outcome.began_from)
        if first.feasible and not is_no_worse(plan, first, margin=_rounding(first)):
            _log.error("A proof ended below the plan it began from, which is returned instead.")
            return Outcome(outcome.began_from, outcome.iterations), first
    return outcome, plan


def solver_report(
    options: Options, situation: Situation, plan: Plan, outcome: Outcome, seconds: float
) -> SolverReport:
    """In a replan, the bound is on plans that keep its history."""
    bound = _bound(situation, plan, outcome)
    gap = None if bound is None else round(100 * (bound - plan.profit) / max(abs(plan.profit), 1.0), 9)
    return SolverReport(
        method=options.method,
        seed=options.seed,
        seconds=round(seconds, 3),
        optimal=outcome.optimal and bound is not None and bound <= plan.profit + _rounding(plan),
        iterations=outcome.iterations,
        threads=options.threads,
        bound=bound,
        gap_percent=gap,
    )


def _bound(situation: Situation, plan: Plan, outcome: Outcome) -> float | None:
    """One on profit less `change_cost` is not passed on, and one below a checked plan is a fault."""
    if outcome.bound is None or not plan.feasible or situation.problem.change_cost:
        return None
    if situation.settled_profit is None:
        return None
    bound = outcome.bound + situation.settled_profit
    if bound < plan.profit - _rounding(plan):
        _log.error("A bound of %s lies below a checked profit of %s, and is dropped.", bound, plan.profit)
        return None
    return max(bound, plan.profit)


def _rounding(plan: Plan) -> float:
    return 0.01 + 1e-6 * (plan.revenue + plan.costs.total)
