"""Whether to take a cargo, and on which vessel."""

from laycan.cli.summaries.cells import Parts, money, section, signed
from laycan.cli.summaries.voyages import estimates
from laycan.cli.terminal import plain
from laycan.solver.model.assessment import Assessment


def assessment_summary(answer: Assessment, unit: str) -> Parts:
    if not answer.feasible:
        verdict = f"{answer.cargo} cannot be carried" if answer.impossible else f"No plan with {answer.cargo}"
        yield plain(f"{verdict}: {answer.reason}", "bold red")
        return
    verdict, style = (
        ("is worth taking", "bold green") if answer.worth_taking else ("does not pay", "bold yellow")
    )
    yield plain(
        f"{answer.cargo} {verdict}: fleet profit changes by {signed(answer.profit_change)}{unit}", style
    )
    per_unit = answer.break_even_freight_per_unit or 0
    yield plain(f"Break-even freight {money(answer.break_even_freight)}{unit}, or {per_unit:,.2f} a unit")
    for note in (answer.plan.notes if answer.plan else None) or ():
        yield plain(f"Note: {note}", "yellow")
    rows = [
        [v.vessel, signed(v.profit_change), money(v.break_even_freight), ", ".join(v.cargoes_dropped)]
        for v in answer.vessels
    ]
    yield from section("Best vessels", ["Vessel", ">Profit change", ">Break-even", "Cargoes dropped"], rows)
    if answer.voyage:
        yield from estimates("Its voyage", [(answer.vessels[0].vessel, answer.voyage)])
