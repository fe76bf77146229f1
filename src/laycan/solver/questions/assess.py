"""Should we take this cargo? The best plan with it against the best plan without.

Both sides are searched, and each starts from what the other has found. So the difference is the cargo's
doing, and not that of a plan that had room for improvement anyway.
"""

from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

import numpy as np

from laycan.solver.errors import FieldError, InvalidInputError
from laycan.solver.explaining import explain
from laycan.solver.explaining.best_placements import with_cargo_placed
from laycan.solver.model.assessment import Assessment, VesselChoice
from laycan.solver.model.draft import NONE, Draft, Outcome
from laycan.solver.model.notes import notes_on
from laycan.solver.model.options import Options
from laycan.solver.model.plan import Plan
from laycan.solver.model.problem import Flags
from laycan.solver.model.scenario import Cargo, Scenario
from laycan.solver.questions.effort import SharedEffort
from laycan.solver.questions.observer import Observer
from laycan.solver.questions.offers import notes_on_ports, with_offer
from laycan.solver.questions.plan import solver_report
from laycan.solver.questions.ranking import is_no_worse
from laycan.solver.questions.refusals import refuse_unsupported
from laycan.solver.replanning.changes import carriers, diff_plans
from laycan.solver.situation import Situation

_VESSELS_TOLD = 3


def assess(
    scenario: Scenario,
    plan: Plan,
    cargo: Cargo,
    options: Options | None = None,
    *,
    as_of: datetime | None = None,
    observer: Observer[Assessment] | None = None,
) -> Assessment:
    """What `plan` began before `as_of` stays. A `cargo` with the id of one in the scenario replaces it."""
    options = options or Options()
    without = scenario.model_copy(
        update={"cargoes": [each for each in scenario.cargoes if each.id != cargo.id]}
    )
    offered = with_offer(without, cargo)
    refuse_unsupported(offered, options, "assessment", replan=True)
    taking = Situation(offered, options, plan, as_of)
    if not any(each.id == cargo.id and each.aboard == NONE for each in taking.problem.cargoes):
        message = (
            f"{cargo.id} is already loaded, so it can no longer be declined; give the candidate another id"
        )
        raise InvalidInputError([FieldError("cargo.id", message)])
    return _Assessor(Situation(without, options, plan, as_of), taking, plan, options, observer).run()


class _Found(NamedTuple):
    draft: Draft
    plan: Plan


class _Assessor:
    def __init__(
        self,
        declining: Situation,
        taking: Situation,
        given: Plan,
        options: Options,
        observer: Observer[Assessment] | None,
    ) -> None:
        self._declining, self._taking, self._given = declining, taking, given
        self._options, self._observer = options, observer
        self._cargo, self._index = taking.problem.cargoes[-1], len(declining.problem.cargoes)
        self._places = min(_VESSELS_TOLD, int(self._cargo.vessels.sum()))
        self._effort = SharedEffort(options, observer, searches=2 * (1 + self._places))
        self._notes = notes_on_ports(declining.scenario, taking.scenario) + notes_on(taking.scenario)
        draft = declining.draft(given)
        self._without = _Found(draft, declining.plan(draft))
        self._on_vessel: dict[int, _Found] = {}

    def run(self) -> Assessment:
        reason, detail = self._why_left()
        if reason in ("no_vessel_fits", "out_of_reach"):
            return self._refusal(detail, impossible=True)
        self._search_without()
        untried = self._cargo.vessels.copy()
        for _ in range(self._places):
            if (vessel := self._search_with(untried)) is None:
                break
            untried[vessel] = False
        # Those searches may have come upon improvements that owe nothing to the cargo.
        before = self._without
        if self._on_vessel and not self._effort.cancelled:
            self._search_without()
        for vessel, found in self._leaders():
            start = found.draft if self._without is before else None
            self._search_with(np.arange(len(untried)) == vessel, start)
        return self._assessment()

    def _search_without(self) -> None:
        outcome, _ = self._effort.search(replace(self._declining.problem, warm_start=self._without.draft))
        self._offer_without(outcome.draft)

    def _offer_without(self, draft: Draft) -> None:
        draft = [[step for step in route if step.cargo != self._index] for route in draft]
        plan = self._declining.plan(draft)
        if not is_no_worse(self._without.plan, plan) and _breaks_no_more(plan, self._without.plan):
            self._without = _Found(draft, plan)

    def _search_with(self, vessels: Flags, start: Draft | None = None) -> int | None:
        """The vessel that took it, if one could. With no `start`, it is put into the best plan without it."""
        if self._on_vessel and self._effort.cancelled:
            return None
        problem = self._taking.problem
        cargoes = (*problem.cargoes[:-1], replace(self._cargo, required=True, vessels=vessels.copy()))
        problem = replace(problem, cargoes=cargoes)
        # With a plain place in hand, a search that is short of time cannot end in a false no.
        placed = None if start else with_cargo_placed(problem, self._without.draft, self._index)
        if placed:
            start = self._taking.draft(self._taking.plan(placed))
        outcome, seconds = self._effort.search(replace(problem, warm_start=start or self._without.draft))
        self._offer_without(outcome.draft)
        drafts = [start, outcome.draft] if start and placed else [outcome.draft]
        takers = [self._offer_with(Outcome(draft, outcome.iterations), seconds) for draft in drafts]
        return next((vessel for vessel in reversed(takers) if vessel is not None), None)

    def _offer_with(self, outcome: Outcome, seconds: float) -> int | None:
        plan = self._taking.plan(outcome.draft)
        carrier = carriers(plan).get(self._cargo.id)
        if carrier is None or not _breaks_no_more(plan, self._without.plan):
            return None
        vessel = [each.id for each in self._taking.problem.vessels].index(carrier)
        held = self._on_vessel.get(vessel)
        if held is None or not is_no_worse(held.plan, plan):
            report = solver_report(self._options, self._taking, plan, outcome, seconds)
            self._on_vessel[vessel] = _Found(outcome.draft, plan.model_copy(update={"solver": report}))
            if self._observer:
                self._observer.on_result(self._assessment())
        return vessel

    def _leaders(self) -> list[tuple[int, _Found]]:
        """The best vessels, the best first."""
        sound = [
            (v, found)
            for v, found in self._on_vessel.items()
            if _breaks_no_more(found.plan, self._without.plan)
        ]
        sound.sort(key=lambda entry: (entry[1].plan.change_cost or 0.0) - entry[1].plan.profit)
        return sound[:_VESSELS_TOLD]

    def _assessment(self) -> Assessment:
        plans = [found.plan for _, found in self._leaders()]
        if not plans:
            stopped = "The search was stopped before it had found a place for it."
            failed = (
                f"The search found no plan that carries it and keeps every commitment. {self._why_left()[1]}"
            )
            return self._refusal(stopped if self._effort.cancelled else failed)
        choices = [self._choice(plan) for plan in plans]
        best = explain(self._taking, plans[0])
        voyages = (voyage for route in best.routes for voyage in route.voyages or ())
        return Assessment(
            cargo=self._cargo.id,
            feasible=True,
            worth_taking=choices[0].profit_change > 0,
            baseline_profit=self._without.plan.profit,
            profit_change=choices[0].profit_change,
            break_even_freight=choices[0].break_even_freight,
            break_even_freight_per_unit=choices[0].break_even_freight / self._quantity(best),
            vessels=choices,
            voyage=next((each for each in voyages if self._cargo.id in each.carries), None),
            plan=best.model_copy(
                update={"changes": diff_plans(self._given, best), "notes": self._notes or None}
            ),
        )

    def _choice(self, plan: Plan) -> VesselChoice:
        change, carried = plan.profit - self._without.plan.profit, carriers(plan)
        freight = self._cargo.freight + self._cargo.freight_per_unit * self._quantity(plan)
        commission = self._taking.scenario.cargoes[-1].commission_percent or 0.0
        return VesselChoice(
            vessel=carried[self._cargo.id],
            profit_change=change,
            break_even_freight=max(0.0, freight - change) / (1 - commission / 100),
            cargoes_dropped=[cargo for cargo in carriers(self._without.plan) if cargo not in carried],
        )

    def _quantity(self, plan: Plan) -> float:
        operations = (op for route in plan.routes for call in route.calls for op in call.operations)
        return next(op.quantity for op in operations if op.cargo == self._cargo.id)

    def _why_left(self) -> tuple[str, str]:
        explained = explain(self._taking, self._taking.plan(self._without.draft))
        return next((each.reason, each.detail) for each in explained.unserved if each.cargo == self._cargo.id)

    def _refusal(self, reason: str, *, impossible: bool = False) -> Assessment:
        return Assessment(
            cargo=self._cargo.id,
            feasible=False,
            worth_taking=False,
            reason=reason,
            impossible=impossible,
            baseline_profit=self._without.plan.profit,
            profit_change=None,
            break_even_freight=None,
            break_even_freight_per_unit=None,
            vessels=[],
            plan=None,
        )


def _breaks_no_more(plan: Plan, other: Plan) -> bool:
    """A commitment that was lost already does not count against the cargo."""
    return is_no_worse(
        plan.model_copy(update={"profit": other.profit, "change_cost": other.change_cost}), other
    )
