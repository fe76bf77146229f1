"""One side of a comparison: its terms, the problem they make, and the best plan that obeys them."""

from collections.abc import Container
from dataclasses import replace

from laycan.solver.explaining import explain
from laycan.solver.model.draft import Draft, Outcome, Step
from laycan.solver.model.options import ArmTerms, Method, Options
from laycan.solver.model.plan import Plan, SolverReport
from laycan.solver.model.problem import Lifting, Pair, Problem
from laycan.solver.questions.compare.coa import CoaProblem
from laycan.solver.questions.compare.conformity import conform, liftings_of, why_out_of_reach
from laycan.solver.questions.compare.contracts import contracts
from laycan.solver.questions.compare.programmes import Contract
from laycan.solver.questions.plan import solver_report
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
        # Its own search ended with no feasible plan.
        self.only_borrowed = False
        self._draft: Draft = []
        self._explained: Plan | None = None
        self._incumbent: tuple[Draft, Plan] | None = None

    def problem(self, method: Method) -> Problem:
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

    def record(self, options: Options, outcome: Outcome, seconds: float) -> None:
        self.found(outcome.draft)
        assert self.plan is not None
        self.only_borrowed = not self.plan.feasible
        self.report = solver_report(options, self.situation, self.plan, outcome, seconds)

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

    def worth_of(self, cargo: str) -> float:
        """What the plan loses if this cargo's two operations are struck out, and all else stays."""
        assert self.plan is not None
        struck = {index for index, each in enumerate(self.situation.problem.cargoes) if each.id == cargo}
        without = [[step for step in route if step.cargo not in struck] for route in self._draft]
        return self.plan.profit - self.situation.plan(without).profit

    @property
    def profit(self) -> float | None:
        """Of a feasible plan only."""
        return self.plan.profit if self.plan and self.plan.feasible else None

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


class BoundArm(Arm):
    """Each pair moves an agreed quantity, in the liftings of a COA or freely under VMI."""

    def __init__(self, situation: Situation, agreed: tuple[Contract, ...]) -> None:
        super().__init__(situation)
        self.agreed = agreed
        self._by_pair = list(zip(situation.problem.pairs, agreed, strict=True))
        self.faults = [
            f"Pair {pair.id} has no workable COA: {contract.fault}."
            for pair, contract in self._by_pair
            if contract.fault
        ]
        self.needs_search = bool(agreed) and not self.faults
        self._coa = CoaProblem(situation.problem, agreed)

    def with_vmi_for(self, pairs: Container[int]) -> "BoundArm":
        """These pairs go over to VMI, and move what they did before."""
        agreed = tuple(each.under_vmi() if pair in pairs else each for pair, each in enumerate(self.agreed))
        return BoundArm(self.situation, agreed)

    def problem(self, method: Method) -> Problem:
        return self._coa.starting_from(super().problem(method).warm_start, method)

    def found(self, draft: Draft) -> None:
        self._hold(self._coa.restored(draft))

    def record(self, options: Options, outcome: Outcome, seconds: float) -> None:
        bound = None if outcome.bound is None else outcome.bound + self._coa.settled_freight
        super().record(options, replace(outcome, bound=bound), seconds)

    def _checked(self, draft: Draft) -> tuple[Draft, Plan]:
        problem = self.situation.problem
        draft, _ = conform(problem, self.agreed, draft)
        plan = self.situation.plan(draft)
        # The plan's own times are the ones to hold against the windows: reserved time may have moved them.
        _, breaches = conform(problem, self.agreed, self.situation.draft(plan))
        if breaches:
            plan = plan.model_copy(update={"feasible": False, "violations": [*breaches, *plan.violations]})
        return draft, plan

    def _if_obeyed(self, draft: Draft) -> Draft | None:
        if self.faults:
            return None
        draft, breaches = conform(self.situation.problem, self.agreed, draft)
        return None if breaches else draft

    def _explain(self, plan: Plan) -> Plan:
        return explain(self.situation, plan, self._draft)


class ArmUnderCoa(BoundArm):
    def __init__(self, situation: Situation, terms: ArmTerms, laycan_days: float | None) -> None:
        super().__init__(situation, contracts(situation.scenario, situation.problem, terms, laycan_days))
        self.terms = terms
        if terms.option == "molco" and self.agreed:
            self.reserves = 1 + terms.tolerance_percent / 100

    def liftings(self) -> list[tuple[Pair, Step, Lifting]]:
        """Each loading of its plan, with the lifting that it performs."""
        return liftings_of(self.situation.problem, self.agreed, self._draft) if self.plan else []

    def why_infeasible(self) -> str:
        if self.faults:
            return " ".join(self.faults)
        if self.plan is None:
            return "Not searched: the comparison has not got this far."
        failed = {violation.pair for violation in self.plan.violations}
        for pair, contract in self._by_pair:
            if pair.id in failed and (miss := why_out_of_reach(self.situation, pair, contract)):
                return miss
        told = [violation.message.rstrip(".") + "." for violation in self.plan.violations[:_VIOLATIONS_TOLD]]
        return f"The search found no plan that keeps both the COA and the rules. {' '.join(told)}"
