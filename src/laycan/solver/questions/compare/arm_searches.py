"""Searches VMI and then each COA arm, and lets every arm keep the best plan found that obeys its terms."""

from copy import copy
from datetime import datetime
from functools import partial

from laycan.solver.model.comparison import Comparison
from laycan.solver.model.draft import Draft, Outcome
from laycan.solver.model.options import DEFAULT_ARMS, ArmTerms, Options
from laycan.solver.model.plan import Plan
from laycan.solver.model.scenario import Scenario
from laycan.solver.questions.compare.arms import Arm, ArmUnderCoa
from laycan.solver.questions.compare.figures import comparison
from laycan.solver.questions.effort import SharedEffort
from laycan.solver.questions.observer import Observer
from laycan.solver.questions.plan import solver_report
from laycan.solver.questions.refusals import refuse_unsupported
from laycan.solver.replanning.changes import diff_plans
from laycan.solver.situation import Situation


def compare(
    scenario: Scenario,
    options: Options | None = None,
    *,
    baseline: Plan | None = None,
    as_of: datetime | None = None,
    resume_from: Comparison | None = None,
    observer: Observer[Comparison] | None = None,
) -> Comparison:
    """VMI against each of `options.arms`, or against MOLCO and MOLOO at 10% and 20%.

    With a `baseline`, every arm keeps what it began before `as_of`, and the COA covers what is left to move.
    `resume_from` is an earlier result of the same call.
    """
    options = options or Options()
    refuse_unsupported(scenario, options, "comparison", replan=baseline is not None)
    searches = _ArmSearches(Situation(scenario, options, baseline, as_of), options, baseline, observer)
    if resume_from:
        searches.resume(resume_from)
    return searches.run()


class _ArmSearches:
    def __init__(
        self,
        situation: Situation,
        options: Options,
        baseline: Plan | None,
        observer: Observer[Comparison] | None,
    ) -> None:
        self._situation, self._options, self._baseline, self._observer = (
            situation,
            options,
            baseline,
            observer,
        )
        terms = options.arms or [ArmTerms(option=option, tolerance_percent=x) for option, x in DEFAULT_ARMS]
        self._vmi = Arm(situation)
        self._coa = [ArmUnderCoa(situation, each, options.laycan_days) for each in terms]
        self._arms = [self._vmi, *self._coa]
        if baseline:
            self._vmi.start_from(baseline)

    def resume(self, earlier: Comparison) -> None:
        plans = {(arm.option, arm.tolerance_percent): arm.plan for arm in earlier.coa}
        self._vmi.start_from(earlier.vmi.plan)
        for arm in self._coa:
            if arm.needs_search and (plan := plans.get((arm.terms.option, arm.terms.tolerance_percent))):
                arm.start_from(plan)
                arm.report = plan.solver

    def run(self) -> Comparison:
        searched = [arm for arm in self._arms if arm.needs_search]
        effort = SharedEffort(self._options, self._observer, len(searched))
        for arm in searched:
            arm.cut_short = True
            outcome, seconds = effort.search(arm.problem(), partial(self._improved, arm))
            self._record(arm, outcome, seconds)
            arm.cut_short = effort.cancelled
            if arm.cut_short or arm is searched[-1]:
                break
            self._publish()
        for borrower in self._coa:
            if borrower.plan or not borrower.needs_search:
                for lender in self._arms:
                    borrower.borrow(lender)
                borrower.report = borrower.report or self._vmi.report
        return self._document()

    def _improved(self, arm: Arm, draft: Draft) -> None:
        self._record(arm, Outcome(draft), 0.0)
        self._publish()

    def _record(self, arm: Arm, outcome: Outcome, seconds: float) -> None:
        arm.found(outcome.draft)
        assert arm.plan is not None
        arm.report = solver_report(self._options, self._situation, arm.plan, outcome, seconds)

    def _publish(self) -> None:
        if self._observer:
            self._observer.on_result(self._document())

    def _document(self) -> Comparison:
        # Borrowing is done on a copy, so that reports along the way leave no trace in the result.
        self._vmi.result()
        best = copy(self._vmi)
        for lender in self._coa:
            best.borrow(lender)
        vmi = best.result()
        assert vmi is not None
        if self._baseline:
            vmi = vmi.model_copy(update={"changes": diff_plans(self._baseline, vmi)})
        return comparison(self._situation.scenario, vmi, self._coa)
