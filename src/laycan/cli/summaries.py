"""Results as a person reads them in a terminal. The saved file has everything."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from rich.console import RenderableType

from laycan.cli.terminal import plain, table
from laycan.solver.formats.tables.results import Result, arm_name
from laycan.solver.model.assessment import Assessment
from laycan.solver.model.comparison import CoaArm, Comparison, PairMovement
from laycan.solver.model.message_text import figure
from laycan.solver.model.moments import format_moment
from laycan.solver.model.plan import Performance, Plan, Violation
from laycan.solver.model.plan_changes import PlanChanges

Parts = Iterator[RenderableType]
_MOST_ROWS = 60


def summary(result: Result, currency: str | None) -> Parts:
    unit = f" {currency}" if currency else ""
    if isinstance(result, Plan):
        return _plan(result, unit)
    if isinstance(result, Comparison):
        return _comparison(result, unit)
    return _assessment(result, unit) if isinstance(result, Assessment) else _changes(result, unit)


def _plan(plan: Plan, unit: str) -> Parts:
    verdict = "Feasible plan" if plan.feasible else "Infeasible plan"
    yield plain(
        f"{verdict}: profit {_money(plan.profit)}{unit}", "bold green" if plan.feasible else "bold red"
    )
    costs = ", ".join(f"{name} {_money(cost)}" for name, cost in plan.costs if cost) or "none"
    yield plain(f"Revenue {_money(plan.revenue)}; costs: {costs}")
    if plan.change_cost:
        yield plain(f"Price of moved cargoes, apart from profit: {_money(plan.change_cost)}")
    if report := plan.solver:
        gap = "" if report.gap_percent is None else f", within {report.gap_percent:.2f}% of the optimum"
        proof = ", proven optimal" if report.optimal else gap
        yield plain(f"Method {report.method}, seed {report.seed}, {report.seconds:.1f} s{proof}", "dim")
    yield from _violations("Violations", plan.violations)
    yield from _violations("Rules already broken in the past", plan.past_violations or [])
    yield from _schedule(plan)
    fleet = [(route.vessel, route.performance) for route in plan.routes] + [("Fleet", plan.fleet)]
    headings = ["Vessel", ">Laden", ">Ballast", ">Port", ">Idle", ">Used", ">Revenue", ">TCE/day"]
    yield from _section(
        "Vessels (days)", headings, [[name, *_performance(days)] for name, days in fleet if days]
    )
    stocks = [
        [s.storage, *map(_figure, (s.lowest, s.highest, s.days_of_cover, s.shortage))] for s in plan.inventory
    ]
    yield from _section("Storages", ["Storage", ">Lowest", ">Highest", ">Days of cover", ">Shortage"], stocks)
    unserved = [[u.cargo, "yes" if u.relet else "", u.detail or u.reason] for u in plan.unserved]
    yield from _section("Not carried", ["Cargo", "Relet", "Why"], unserved)
    if plan.changes:
        yield ""
        yield from _changes(plan.changes, unit)


def _schedule(plan: Plan) -> Parts:
    rows = [
        [
            route.vessel,
            _when(op.start),
            call.port,
            op.action,
            op.cargo or op.parcel or op.storage or "",
            figure(op.quantity),
        ]
        for route in plan.routes
        for call in route.calls
        for op in call.operations
    ]
    yield from _section("Schedule", ["Vessel", "Start (UTC)", "Port", "Action", "What", ">Quantity"], rows)


def _performance(days: Performance) -> list[str]:
    spent = (days.laden_days, days.ballast_days, days.port_days, days.idle_days)
    used = f"{days.utilisation_percent:.0f}%"
    return [*(f"{part:.1f}" for part in spent), used, _money(days.revenue), _money(days.tce_per_day)]


def _violations(title: str, violations: list[Violation]) -> Parts:
    return _section(title, [">Rule", "What"], [[str(broken.rule), broken.message] for broken in violations])


def _comparison(comparison: Comparison, unit: str) -> Parts:
    vmi = comparison.vmi
    verdict = f"VMI profit {_money(vmi.profit)}{unit}" if vmi.feasible else "No feasible VMI plan was found"
    yield plain(verdict, "bold green" if vmi.feasible else "bold red")
    yield from _violations("Violations", vmi.plan.violations)
    rows = [["VMI", _money(vmi.profit) if vmi.feasible else "infeasible", "", "", _moved(vmi.pairs)]]
    rows += [_arm(arm) for arm in comparison.coa]
    yield from _section("VMI against COA", ["Arm", ">Profit", ">VMI gains", ">Loss", "Moved (parcels)"], rows)
    splits = [
        [arm_name(arm), *(_money(part) for _, part in arm.gain_split if part is not None)]
        for arm in comparison.coa
        if arm.gain_split
    ]
    headings = ["Against", ">Spot freight", ">Contract freight", ">Pair freight", ">Costs saved"]
    yield from _section("Where the gain comes from", headings, splits)
    reasons = [[arm_name(arm), arm.reason] for arm in comparison.coa if arm.reason]
    yield from _section("Notes", ["Arm", "Note"], reasons)


def _arm(arm: CoaArm) -> list[str]:
    loss = "" if arm.loss_percent is None else f"{arm.loss_percent:.1f}%"
    profit = _money(arm.profit) if arm.feasible else "infeasible" if arm.plan else "no plan"
    return [arm_name(arm), profit, _money(arm.gain), loss, _moved(arm.pairs)]


def _moved(pairs: list[PairMovement]) -> str:
    return ", ".join(f"{pair.pair} {figure(pair.quantity)} ({pair.parcels})" for pair in pairs)


def _assessment(answer: Assessment, unit: str) -> Parts:
    if not answer.feasible:
        yield plain(f"{answer.cargo} cannot be carried: {answer.reason}", "bold red")
        return
    verdict, style = (
        ("is worth taking", "bold green") if answer.worth_taking else ("does not pay", "bold yellow")
    )
    yield plain(
        f"{answer.cargo} {verdict}: fleet profit changes by {_change(answer.profit_change)}{unit}", style
    )
    per_unit = answer.break_even_freight_per_unit or 0
    yield plain(f"Break-even freight {_money(answer.break_even_freight)}{unit}, or {per_unit:,.2f} a unit")
    rows = [
        [v.vessel, _change(v.profit_change), _money(v.break_even_freight), ", ".join(v.cargoes_dropped)]
        for v in answer.vessels
    ]
    yield from _section("Best vessels", ["Vessel", ">Profit change", ">Break-even", "Cargoes dropped"], rows)


def _changes(changes: PlanChanges, unit: str) -> Parts:
    before, after = _money(changes.previous_profit), _money(changes.profit)
    yield plain(f"Profit changes by {_change(changes.profit_change)}{unit}, from {before} to {after}", "bold")
    cargoes = [[c.cargo, f"moved from {c.from_vessel} to {c.to_vessel}"] for c in changes.cargoes_moved]
    cargoes += [[c.cargo, f"added to {c.vessel}"] for c in changes.cargoes_added]
    cargoes += [[c.cargo, f"dropped from {c.vessel}"] for c in changes.cargoes_dropped]
    yield from _section("Cargoes changed", ["Cargo", "Change"], cargoes)
    calls = [[c.vessel, c.port, _when(c.arrival), f"{c.shift_hours:+.1f} h"] for c in changes.calls_shifted]
    for change, listed in (("added", changes.calls_added), ("dropped", changes.calls_dropped)):
        calls += [[c.vessel, c.port, _when(c.arrival), change] for c in listed]
    yield from _section(
        "Calls changed",
        ["Vessel", "Port", "Arrival (UTC)", "Change"],
        sorted(calls, key=lambda c: (c[0], c[2])),
    )
    if not cargoes and not calls:
        yield plain("No cargo or call has changed.")


def _section(title: str, headings: Sequence[str], rows: Sequence[Sequence[str]]) -> Parts:
    if rows:
        yield ""
        yield table(title, headings, rows[:_MOST_ROWS])
    if len(rows) > _MOST_ROWS:
        yield plain(f"and {len(rows) - _MOST_ROWS} more rows, which --output saves", "dim")


def _money(amount: float | None) -> str:
    return "" if amount is None else f"{round(amount):,}"


def _change(amount: float | None) -> str:
    return f"{round(amount or 0):+,}"


def _figure(number: float | None) -> str:
    return "" if number is None else figure(number)


def _when(moment: datetime) -> str:
    return format_moment(moment).removesuffix(" UTC")
