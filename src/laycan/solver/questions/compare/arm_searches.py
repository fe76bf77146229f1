"""Searches the arms of one scenario, and lets each keep the best plan found that obeys its terms."""

from collections.abc import Sequence
from copy import copy
from functools import partial

from laycan.solver.model.comparison import Comparison
from laycan.solver.model.draft import Draft, Outcome
from laycan.solver.model.options import Options
from laycan.solver.model.plan import Plan
from laycan.solver.questions.compare.arms import Arm, ArmUnderCoa, BoundArm
from laycan.solver.questions.compare.figures import comparison
from laycan.solver.questions.effort import SharedEffort
from laycan.solver.questions.observer import Observer
from laycan.solver.replanning.changes import diff_plans
from laycan.solver.situation import Situation


class ArmSearches:
    """`part` is the share of the options' time limit that these searches have."""

    def __init__(
        self,
        situation: Situation,
        options: Options,
        baseline: Plan | None,
        observer: Observer[Comparison] | None,
        part: float,
    ) -> None:
        self._options, self._baseline, self._observer, self._part = options, baseline, observer, part
        self._vmi = Arm(situation)
        self._coa = [ArmUnderCoa(situation, terms, options.laycan_days) for terms in options.arm_terms]
        # Every workable COA moves the same quantities, so one like-for-like plan serves them all.
        workable = next((arm for arm in self._coa if not arm.faults), self._coa[0])
        self._like_for_like = workable.with_vmi_for(range(len(situation.problem.pairs)))
        self._arms = [self._vmi, self._like_for_like, *self._coa]
        if baseline:
            self._vmi.start_from(baseline)

    def resume(self, earlier: Comparison) -> None:
        by_terms = {(arm.option, arm.tolerance_percent): arm.plan for arm in earlier.coa}
        plans = [earlier.vmi.plan, earlier.like_for_like.plan if earlier.like_for_like else None]
        plans += [by_terms.get((arm.terms.option, arm.terms.tolerance_percent)) for arm in self._coa]
        for arm, plan in zip(self._arms, plans, strict=True):
            if arm.needs_search and plan:
                arm.start_from(plan)
                arm.report = plan.solver

    def compared(self) -> Comparison:
        self._search(self._arms, publishing=True)
        self._share_plans()
        return self._document()

    def like_for_like_gains(self) -> list[float | None] | None:
        """By arm, with no search of unrestricted VMI. None where it was stopped."""
        if not self._search(self._arms[1:] if self._like_for_like.agreed else self._arms):
            return None
        self._share_plans()
        best = self._best(self._like_for_like)
        return [_gain(best, arm) for arm in self._coa]

    def gains_of_pair(self, pair: int) -> tuple[list[float | None], Comparison | None] | None:
        """By arm, if this pair alone goes over to VMI; and the comparison, if that has improved it.

        It goes on from the plans that `resume` gave. None where it was stopped.
        """
        before = self._like_for_like.profit
        alone: dict[Arm, BoundArm] = {}
        for arm in self._coa:
            if arm.plan and arm.plan.feasible:
                lifted = [index for index, contract in enumerate(arm.agreed) if contract.total]
                if pair in lifted and len(lifted) > 1:
                    alone[arm] = arm.with_vmi_for([pair])
                    alone[arm].start_from(arm.plan)
                else:
                    alone[arm] = self._like_for_like if pair in lifted else arm
        if not self._search([arm for arm in alone.values() if arm not in self._arms]):
            return None
        for lender in alone.values():
            self._like_for_like.borrow(lender)
        better = self._document() if self._like_for_like.profit != before else None
        return [_gain(alone[arm], arm) if arm in alone else None for arm in self._coa], better

    def _search(self, arms: Sequence[Arm], *, publishing: bool = False) -> bool:
        """Whether every search ran to its end."""
        searched = [arm for arm in arms if arm.needs_search]
        effort = SharedEffort(self._options, self._observer, len(searched), self._part)
        for arm in searched:
            arm.cut_short = True
            report = partial(self._improved, arm) if publishing else None
            arm.record(self._options, *effort.search(arm.problem(self._options.method), report))
            arm.cut_short = effort.cancelled
            if arm.cut_short:
                return False
            if publishing and arm is not searched[-1]:
                self._publish()
        return True

    def _share_plans(self) -> None:
        for borrower in self._coa:
            if borrower.plan or not borrower.needs_search:
                for lender in self._arms:
                    borrower.borrow(lender)
                borrower.report = borrower.report or self._vmi.report

    def _improved(self, arm: Arm, draft: Draft) -> None:
        arm.record(self._options, Outcome(draft), 0.0)
        self._publish()

    def _publish(self) -> None:
        if self._observer:
            self._observer.on_result(self._document())

    def _best(self, arm: Arm) -> Arm:
        """Borrowing is done on a copy, so that reports along the way leave no trace in the result."""
        best = copy(arm)
        for lender in self._arms:
            best.borrow(lender)
        best.report = best.report or self._vmi.report
        return best

    def _document(self) -> Comparison:
        # Explained before they are copied, so that each is explained once.
        self._vmi.result()
        self._like_for_like.result()
        vmi = self._best(self._vmi).result()
        assert vmi is not None
        if self._baseline:
            vmi = vmi.model_copy(update={"changes": diff_plans(self._baseline, vmi)})
        return comparison(vmi, self._best(self._like_for_like), self._coa)


def _gain(vmi: Arm, coa: Arm) -> float | None:
    return None if vmi.profit is None or coa.profit is None else vmi.profit - coa.profit
