"""What differs between two plans."""

from laycan.cli.summaries.cells import Parts, money, section, signed, when
from laycan.cli.terminal import plain
from laycan.solver.model.plan_changes import PlanChanges


def changes_summary(changes: PlanChanges, unit: str) -> Parts:
    before, after = money(changes.previous_profit), money(changes.profit)
    yield plain(f"Profit changes by {signed(changes.profit_change)}{unit}, from {before} to {after}", "bold")
    cargoes = [[c.cargo, f"moved from {c.from_vessel} to {c.to_vessel}"] for c in changes.cargoes_moved]
    cargoes += [[c.cargo, f"added to {c.vessel}"] for c in changes.cargoes_added]
    cargoes += [[c.cargo, f"dropped from {c.vessel}"] for c in changes.cargoes_dropped]
    yield from section("Cargoes changed", ["Cargo", "Change"], cargoes)
    calls = [[c.vessel, c.port, when(c.arrival), f"{c.shift_hours:+.1f} h"] for c in changes.calls_shifted]
    for change, listed in (("added", changes.calls_added), ("dropped", changes.calls_dropped)):
        calls += [[c.vessel, c.port, when(c.arrival), change] for c in listed]
    yield from section(
        "Calls changed",
        ["Vessel", "Port", "Arrival (UTC)", "Change"],
        sorted(calls, key=lambda c: (c[0], c[2])),
    )
    if not cargoes and not calls:
        yield plain("No cargo or call has changed.")
