"""A plan: its verdict and what needs attention first, then its schedule and its money."""

from laycan.cli.summaries.cells import Parts, amount, broken_rules, money, section, when
from laycan.cli.summaries.changes import changes_summary
from laycan.cli.terminal import plain
from laycan.solver.model.message_text import figure
from laycan.solver.model.plan import Performance, Plan


def plan_summary(plan: Plan, unit: str) -> Parts:
    verdict = "Feasible plan" if plan.feasible else "Infeasible plan"
    yield plain(
        f"{verdict}: profit {money(plan.profit)}{unit}", "bold green" if plan.feasible else "bold red"
    )
    costs = ", ".join(f"{name} {money(cost)}" for name, cost in plan.costs if cost) or "none"
    yield plain(f"Revenue {money(plan.revenue)}; costs: {costs}")
    if plan.change_cost:
        yield plain(f"Price of moved cargoes, apart from profit: {money(plan.change_cost)}")
    if report := plan.solver:
        gap = "" if report.gap_percent is None else f", within {report.gap_percent:.2f}% of the optimum"
        proof = ", proven optimal" if report.optimal else gap
        yield plain(f"Method {report.method}, seed {report.seed}, {report.seconds:.1f} s{proof}", "dim")
    yield from broken_rules("Violations", plan.violations)
    yield from broken_rules("Rules already broken in the past", plan.past_violations or [])
    yield from _schedule(plan)
    fleet = [(route.vessel, route.performance) for route in plan.routes] + [("Fleet", plan.fleet)]
    headings = ["Vessel", ">Laden", ">Ballast", ">Port", ">Idle", ">Used", ">Revenue", ">TCE/day"]
    yield from section(
        "Vessels (days)", headings, [[name, *_performance(days)] for name, days in fleet if days]
    )
    stocks = [
        [s.storage, *map(amount, (s.lowest, s.highest, s.days_of_cover, s.shortage))] for s in plan.inventory
    ]
    yield from section("Storages", ["Storage", ">Lowest", ">Highest", ">Days of cover", ">Shortage"], stocks)
    unserved = [[u.cargo, "yes" if u.relet else "", u.detail or u.reason] for u in plan.unserved]
    yield from section("Not carried", ["Cargo", "Relet", "Why"], unserved)
    if plan.changes:
        yield ""
        yield from changes_summary(plan.changes, unit)


def _schedule(plan: Plan) -> Parts:
    rows = [
        [
            route.vessel,
            when(op.start),
            call.port,
            op.action,
            op.cargo or op.parcel or op.storage or "",
            figure(op.quantity),
        ]
        for route in plan.routes
        for call in route.calls
        for op in call.operations
    ]
    yield from section("Schedule", ["Vessel", "Start (UTC)", "Port", "Action", "What", ">Quantity"], rows)


def _performance(days: Performance) -> list[str]:
    spent = (days.laden_days, days.ballast_days, days.port_days, days.idle_days)
    used = f"{days.utilisation_percent:.0f}%"
    return [*(f"{part:.1f}" for part in spent), used, money(days.revenue), money(days.tce_per_day)]
