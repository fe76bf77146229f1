"""One side of a comparison: its terms, the problem they make, and the best plan that obeys them."""

from dataclasses import replace

from laycan.solver.explaining import explain
from laycan.solver.model.draft import Draft
from laycan.solver.model.options import ArmTerms
from laycan.solver.model.plan import Plan, SolverReport
from laycan.solver.model.problem import Problem
from laycan.solver.questions.compare.coa import CoaProblem, contracts
from laycan.solver.questions.compare.conformity import conform, why_out_of_reach
from laycan.solver.questions.ranking import is_no_worse
from laycan.solver.situation import Situation

_VIOLATIONS_TOLD = 2


class Arm:
    """VMI, which any feasible plan obeys."""

    # The room and port time that its plans hold for a parcel, as a multiple of the quantity.
    reserves = 1.0
    needs_search = True

    def __init__(self, situation: Situation) -> None:
        self.situation = situation
        self.plan: Plan | None = None
        self.report: SolverReport | None = None
        self.cut_short = False
        self._draft: Draft = []
        self._explained: Plan | None = None
        self._incumbent: tuple[Draft, Plan] | None = None

    def problem(self) -> Problem:
        problem = self.situation.problem
        return replace(problem, warm_start=self._draft) if self.plan else problem

    def start_from(self, plan: Plan) -> None:
        """The search begins with this plan, unless it has a better one, and never ends worse."""
        self._hold(self.situation.draft(plan))
        assert self.plan is not None
        self._incumbent = self._draft, self.plan

    def found(self, draft: Draft) -> None:
        """A draft of `problem()`. It replaces the search's earlier ones, whose timing must not matter."""
        self._hold(draft)

    def _hold(self, draft: Draft) -> None:
        draft, plan = self._checked(draft)
        if self._incumbent and is_no_worse(self._incumbent[1], plan):
            draft, plan = self._incumbent
        self.plan, self._draft, self._explained = plan, draft, None

    def borrow(self, other: "Arm") -> None:
        """Take the other's plan where it earns more and obeys these terms too."""
        theirs, ours = other.plan, self.plan
        if theirs is None or other.reserves < self.reserves:
            return
        better = ours is None or (theirs.feasible and (not ours.feasible or theirs.profit > ours.profit))
        if better and (draft := self._if_obeyed(other._draft)) is not None:
            self.plan, self._draft, self._explained = theirs, draft, None

    def result(self) -> Plan | None:
        if self.plan is None:
            return None
        self._explained = self._explained or self._explain(self.plan)
        return self._explained.model_copy(update={"solver": self.report})

    def _checked(self, draft: Draft) -> tuple[Draft, Plan]:
        return draft, self.situation.plan(draft)

    def _if_obeyed(self, draft: Draft) -> Draft | None:
        return draft

    def _explain(self, plan: Plan) -> Plan:
        return explain(self.situation, plan)


class ArmUnderCoa(Arm):
    def __init__(self, situation: Situation, terms: ArmTerms, laycan_days: float | None) -> None:
        super().__init__(situation)
        self.terms = terms
        self._agreed = contracts(situation.scenario, situation.problem, terms, laycan_days)
        self._by_pair = list(zip(situation.problem.pairs, self._agreed, strict=True))
        self.faults = [
            f"Pair {pair.id} has no workable COA: {contract.fault}."
            for pair, contract in self._by_pair
            if contract.fault
        ]
        self.needs_search = bool(self._agreed) and not self.faults
        if terms.option == "molco" and self._agreed:
            self.reserves = 1 + terms.tolerance_percent / 100
        self._coa = CoaProblem(situation.problem, self._agreed)

    def problem(self) -> Problem:
        return self._coa.starting_from(super().problem().warm_start)

    def found(self, draft: Draft) -> None:
        self._hold(self._coa.restored(draft))

    def why_infeasible(self) -> str:
        if self.faults:
            return " ".join(self.faults)
        if self.plan is None:
            return "Not searched: the comparison has not got this far."
        failed = {violation.pair for violation in self.plan.violations}
        for pair, contract in self._by_pair:
            if pair.id in failed and (miss := why_out_of_reach(self.situation.problem, pair, contract)):
                return miss
        told = [violation.message.rstrip(".") + "." for violation in self.plan.violations[:_VIOLATIONS_TOLD]]
        return f"The search found no plan that keeps both the COA and the rules. {' '.join(told)}"

    def _checked(self, draft: Draft) -> tuple[Draft, Plan]:
        problem = self.situation.problem
        draft, _ = conform(problem, self._agreed, draft)
        plan = self.situation.plan(draft)
        # The plan's own times are the ones to hold against the windows: reserved time may have moved them.
        _, breaches = conform(problem, self._agreed, self.situation.draft(plan))
        if breaches:
            plan = plan.model_copy(update={"feasible": False, "violations": [*breaches, *plan.violations]})
        return draft, plan

    def _if_obeyed(self, draft: Draft) -> Draft | None:
        if self.faults:
            return None
        draft, breaches = conform(self.situation.problem, self._agreed, draft)
        return None if breaches else draft

    def _explain(self, plan: Plan) -> Plan:
        return explain(self.situation, plan, self._draft)
