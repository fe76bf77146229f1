"""Where a fleet stands: its settled history, the problem that is left, and the way back to a whole plan."""

from dataclasses import replace
from datetime import datetime
from functools import cached_property

from laycan.solver.checking import check_plan, cost_of_staying_on
from laycan.solver.model.draft import NONE, Draft, Step
from laycan.solver.model.options import Options
from laycan.solver.model.plan import Inventory, Operation, Plan
from laycan.solver.model.problem import Problem
from laycan.solver.model.resolving import resolve, unused_parcel_ids
from laycan.solver.model.scenario import Scenario
from laycan.solver.model.timeline import Timeline
from laycan.solver.replanning.actuals import apply_actuals, latest_actual
from laycan.solver.replanning.baseline import planned_calls, worked_out
from laycan.solver.replanning.changes import carriers
from laycan.solver.replanning.history import History
from laycan.solver.replanning.itinerary import extended, route_of
from laycan.solver.replanning.names import ConsignmentKey, Names
from laycan.solver.replanning.remainder import may_join_work_under_way, remainder
from laycan.solver.replanning.stowage import Stowed


class Situation:
    """With no baseline, no `as_of` and no actuals there is no history, and `problem` is the whole scenario.

    `as_of` defaults to the baseline's own, and is never earlier than the latest actual. `whole` is the
    problem before history, and `now` and `frozen_until` are in its hours.
    """

    def __init__(
        self,
        scenario: Scenario,
        options: Options | None = None,
        baseline: Plan | None = None,
        as_of: datetime | None = None,
    ) -> None:
        options = options or Options()
        timeline = Timeline(scenario)
        called = {call.port for route in baseline.routes for call in route.calls} if baseline else ()
        self.scenario = scenario
        self.whole = resolve(scenario, called)
        self._baseline = baseline = worked_out(scenario, baseline) if baseline else None
        as_of = as_of or (baseline.as_of if baseline else None)
        now = max(timeline.hours(as_of) if as_of else 0.0, latest_actual(scenario, timeline))
        frozen_until = now + 24 * (options.freeze_days or 0)
        self.now, self.frozen_until = now, frozen_until
        self.delays = [timeline.delays(vessel) for vessel in scenario.vessels]
        self.as_of = timeline.clock.moment(now) if as_of or scenario.actuals else None
        self.has_history = frozen_until > 0 or bool(scenario.actuals)

        names = Names(self.whole)
        routes = planned_calls(names, baseline, now)
        apply_actuals(scenario, timeline, names, routes, now)
        self.histories = [
            History(names, v, delays, now, frozen_until) for v, delays in enumerate(self.delays)
        ]
        for history, calls in zip(self.histories, routes, strict=True):
            history.play(calls)
        self.problem: Problem = self.whole
        if self.has_history:
            self.problem = remainder(
                scenario, timeline, self.whole, self.histories, self._planned_stock, now, frozen_until
            )
            if self.problem.features & {"hire", "idle_fuel", "end_value"}:
                self.problem = self._with_costs_if_used()
        self._names = Names(self.problem)
        if baseline:
            self.problem = self._anchored_to(baseline, options.change_cost or 0.0)

    @property
    def _planned_stock(self) -> list[Inventory]:
        return self._baseline.inventory if self._baseline else []

    def plan(self, draft: Draft) -> Plan:
        """History and then the draft, checked and priced."""
        problem = self.problem
        plan = check_plan(self.scenario, self._unchecked(draft), problem.sailing.chart)
        if not problem.change_cost:
            return plan
        now = carriers(plan)
        moved = sum(
            cargo.baseline_vessel != NONE and now.get(cargo.id) != problem.vessels[cargo.baseline_vessel].id
            for cargo in problem.cargoes
        )
        return plan.model_copy(update={"change_cost": moved * problem.change_cost})

    @cached_property
    def settled_profit(self) -> float | None:
        """What a whole plan's profit has beyond that of the problem; None where no bound carries over.

        A priced stock makes it vary, and the problem leaves out some ways of joining work that is under way.
        """
        problem = self.problem
        if not self.has_history:
            return 0.0
        if may_join_work_under_way(problem, self.histories) or any(
            s.price_per_unit or spell.loss_cost is not None for s in problem.storages for spell in s.spells
        ):
            return None
        with_no_work = sum(problem.ports[vessel.open_port].end_value for vessel in problem.vessels)
        with_no_work -= sum(cargo.relet_cost for cargo in problem.cargoes)
        return self.plan([[] for _ in problem.vessels]).profit - with_no_work

    def _with_costs_if_used(self) -> Problem:
        """Hire stops, and the end value is fixed, at a vessel's last operation: until it is given another."""
        problem, vessels = self.problem, []
        history = self._unchecked([[] for _ in problem.vessels])
        # The searches take a delay for off-hire, but hire runs on through it.
        opens = [
            max([vessel.open_at, *(delay.closes for delay in delays)])
            for vessel, delays in zip(problem.vessels, self.delays, strict=True)
        ]
        for v, cost in enumerate(cost_of_staying_on(self.scenario, history, problem.sailing.chart, opens)):
            worked = [visit.port for visit in self.histories[v].itinerary if visit.operations]
            was, vessel = worked[-1] if worked else self.whole.vessels[v].open_port, problem.vessels[v]
            given_up = problem.ports[was].end_value - problem.ports[vessel.open_port].end_value
            vessels.append(replace(vessel, cost_if_used=cost + given_up))
        return replace(problem, vessels=tuple(vessels))

    def _unchecked(self, draft: Draft) -> Plan:
        problem, parcel_ids = self.problem, self._parcel_ids(draft)
        before = {route.vessel: route for route in self._baseline.routes} if self._baseline else {}
        routes = [
            route_of(
                problem,
                v,
                extended(problem, v, history.itinerary, steps, parcel_ids),
                vessel.open_at,
                before.get(vessel.id),
            )
            for v, (vessel, history, steps) in enumerate(
                zip(self.whole.vessels, self.histories, draft, strict=True)
            )
        ]
        return Plan(routes=routes, inventory=self._planned_stock, as_of=self.as_of)

    def draft(self, plan: Plan) -> Draft:
        """The part of a plan that is not history, as far as it still makes sense. It may be infeasible."""
        numbers = {(pair.id, p.id): n for pair in self.problem.pairs for n, p in enumerate(pair.aboard)}
        draft: Draft = [[] for _ in self.problem.vessels]
        taken = {key for history in self.histories for key in history.consignments}
        for route in plan.routes:
            if (v := self._names.vessels.get(route.vessel)) is not None:
                operations = [op for call in route.calls for op in call.operations]
                draft[v] = self._steps(v, operations, taken, numbers)
        return draft

    def _steps(
        self,
        v: int,
        operations: list[Operation],
        taken: set[ConsignmentKey],
        numbers: dict[tuple[str, str], int],
    ) -> list[Step]:
        history, names = self.histories[v], self._names
        aboard = dict(history.stowage.consignments)
        steps = []
        for operation in operations:
            if operation.identity in history.settled or not names.knows(v, operation):
                continue
            key, step = names.consignment(operation), names.step(v, operation)
            if key is None:
                steps.append(step)
                continue
            if step.loads and key not in taken and key not in aboard and self._may_load(v, step):
                size = self.problem.cargoes[step.cargo].size if step.cargo != NONE else None
                quantity = min(max(step.quantity, size.least), size.most) if size else step.quantity
                aboard[key] = Stowed(quantity, step.compartments)
            elif step.loads or key not in aboard:
                continue
            quantity, holds = aboard[key] if step.loads else aboard.pop(key)
            owner, parcel = key
            in_use = sum(other == owner for other, _ in numbers)
            number = numbers.setdefault((owner, parcel), in_use) if parcel else NONE
            steps.append(replace(step, quantity=quantity, parcel=number, compartments=holds))
        return steps

    def _may_load(self, v: int, step: Step) -> bool:
        if step.cargo == NONE:
            return True
        cargo = self.problem.cargoes[step.cargo]
        return cargo.aboard == NONE and bool(cargo.vessels[v])

    def _anchored_to(self, baseline: Plan, change_cost: float) -> Problem:
        was = carriers(baseline)
        cargoes = tuple(
            replace(cargo, baseline_vessel=self._names.vessels.get(was.get(cargo.id, ""), NONE))
            if cargo.aboard == NONE
            else cargo
            for cargo in self.problem.cargoes
        )
        return replace(
            self.problem, cargoes=cargoes, change_cost=change_cost, warm_start=self.draft(baseline)
        )

    def _parcel_ids(self, draft: Draft) -> dict[tuple[int, int], str]:
        """By pair and parcel number. New parcels are named in the order in which they are loaded."""
        loadings = sorted(
            (s for steps in draft for s in steps if s.loads and s.parcel != NONE), key=lambda s: s.start
        )
        settled = [op.parcel for h in self.histories for visit in h.itinerary for op in visit.operations]
        ids: dict[tuple[int, int], str] = {}
        for index, pair in enumerate(self.problem.pairs):
            named = {number: parcel.id for number, parcel in enumerate(pair.aboard)}
            unused = unused_parcel_ids(pair.id, [*settled, *named.values()])
            named |= {step.parcel: next(unused) for step in loadings if self.problem.pair_of(step) == index}
            ids |= {(index, number): name for number, name in named.items()}
        return ids
