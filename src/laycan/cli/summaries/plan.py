"""A plan: its verdict and what needs attention first, then its schedule and its money."""

import math

from laycan.cli.summaries.cells import Parts, amount, broken_rules, money, section, when
from laycan.cli.summaries.changes import changes_summary
from laycan.cli.summaries.voyages import estimates
from laycan.cli.terminal import plain
from laycan.solver.model.message_text import figure
from laycan.solver.model.plan import Call, Performance, Plan, SolverReport

_TIGHTEST_SHOWN = 5


def plan_summary(plan: Plan, unit: str) -> Parts:
    yield from _headline(plan, unit)
    yield from broken_rules("Violations", plan.violations)
    yield from broken_rules("Rules already broken in the past", plan.past_violations or [])
    tightest = [
        [f"{c.slack_hours:,.1f}", c.vessel, when(c.start), c.port, c.action, c.cargo or c.storage or ""]
        for c in (plan.tightest or [])[:_TIGHTEST_SHOWN]
    ]
    headings = [">Hours in hand", "Vessel", "Start (UTC)", "Port", "Action", "What"]
    yield from section("Tightest commitments", headings, tightest)
    yield from _schedule(plan)
    yield from estimates(
        "Voyages", [(route.vessel, each) for route in plan.routes for each in route.voyages or ()]
    )
    fleet = [(route.vessel, route.performance) for route in plan.routes] + [("Fleet", plan.fleet)]
    headings = ["Vessel", ">Laden", ">Ballast", ">Port", ">Idle", ">Used", ">Revenue", ">TCE/day"]
    yield from section(
        "Vessels (days)", headings, [[name, *_performance(days)] for name, days in fleet if days]
    )
    stocks = [
        [s.storage, *map(amount, (s.lowest, s.highest, s.days_of_cover, s.shortage, s.overflow))]
        for s in plan.inventory
    ]
    headings = ["Storage", ">Lowest", ">Highest", ">Days of cover", ">Shortage", ">Overflow"]
    yield from section("Storages", headings, stocks)
    unserved = [[u.cargo, "yes" if u.relet else "", u.detail or u.reason] for u in plan.unserved]
    yield from section("Not carried", ["Cargo", "Relet", "Why"], unserved)
    if plan.changes:
        yield ""
        yield from changes_summary(plan.changes, unit)


def _headline(plan: Plan, unit: str) -> Parts:
    verdict = f"{'Feasible' if plan.feasible else 'Infeasible'} plan: profit {money(plan.profit)}{unit}"
    yield plain(verdict + _proof(plan.solver), "bold green" if plan.feasible else "bold red")
    costs = ", ".join(f"{name} {money(cost)}" for name, cost in plan.costs if cost) or "none"
    end_value = f"; end value {money(plan.end_value)}" if plan.end_value else ""
    yield plain(f"Revenue {money(plan.revenue)}{end_value}; costs: {costs}")
    if plan.change_cost:
        yield plain(f"Price of moved cargoes, apart from profit: {money(plan.change_cost)}")
    if report := plan.solver:
        yield plain(f"Method {report.method}, seed {report.seed}, {report.seconds:.1f} s", "dim")
    for note in plan.notes or ():
        yield plain(f"Note: {note}", "yellow")


def _proof(report: SolverReport | None) -> str:
    if report and report.optimal:
        return ", proven best"
    if report is None or report.gap_percent is None:
        return ""
    # Rounded up, so that it never claims more than is proven.
    steps = 100 if report.gap_percent < 0.1 else 10
    return f", within {max(1, math.ceil(report.gap_percent * steps - 1e-9)) / steps:g}% of the best possible"


def _schedule(plan: Plan) -> Parts:
    rows = [
        [
            route.vessel,
            when(op.start),
            call.port,
            op.action,
            op.cargo or op.parcel or op.storage or "",
            figure(op.quantity),
            ", ".join(op.compartments or filter(None, [op.compartment])),
            "" if number else _passage(call),
        ]
        for route in plan.routes
        for call in route.calls
        for number, op in enumerate(call.operations)
    ]
    headings = [
        "Vessel",
        "Start (UTC)",
        "Port",
        "Action",
        "What",
        ">Quantity",
        "Compartments",
        "Sailed there",
    ]
    yield from section("Schedule", headings, rows)


def _passage(call: Call) -> str:
    if call.passage is None:
        return ""
    speed, via = call.passage.speed_knots, call.passage.via
    return " ".join(
        filter(None, [f"{speed:.1f} kn" if speed else "", f"via {', '.join(via)}" if via else ""])
    )


def _performance(days: Performance) -> list[str]:
    spent = (days.laden_days, days.ballast_days, days.port_days, days.idle_days)
    used = f"{days.utilisation_percent:.0f}%"
    return [*(f"{part:.1f}" for part in spent), used, money(days.revenue), money(days.voyage_tce_per_day)]
