"""Voyage estimates, line by line."""

from collections.abc import Sequence

from laycan.cli.summaries.cells import Parts, money, section
from laycan.solver.model.plan import Voyage


def estimates(title: str, voyages: Sequence[tuple[str, Voyage]]) -> Parts:
    """Each with its vessel. Only the costs that some voyage has are shown, and hire after the TCE."""
    costs = [dict(voyage.costs) for _, voyage in voyages]
    lines = [
        name for name in (costs[0] if costs else ()) if name != "hire" and any(each[name] for each in costs)
    ]
    hired = any(each["hire"] for each in costs)
    rows = [
        [
            vessel,
            ", ".join(voyage.carries),
            f"{voyage.days:.1f}",
            money(voyage.revenue),
            *(money(spent[name]) for name in lines),
            money(voyage.tce_per_day),
            *[money(spent["hire"])] * hired,
        ]
        for (vessel, voyage), spent in zip(voyages, costs, strict=True)
    ]
    headings = [
        "Vessel",
        "Carries",
        ">Days",
        ">Revenue",
        *(f">{name.capitalize()}" for name in lines),
        ">TCE/day",
    ]
    return section(title, headings + [">Hire"] * hired, rows)
