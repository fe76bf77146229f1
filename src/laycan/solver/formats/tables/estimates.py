"""A voyage estimate, line by line, as a chartering desk reads it."""

from collections.abc import Iterator

from laycan.solver.formats.tables.sheet import Cell
from laycan.solver.model.plan import Voyage

_COSTS = {
    "commission": "Commission",
    "sailing": "At sea, with bunkers",
    "canals": "Canals",
    "port": "In port, with bunkers",
    "emissions": "Emissions",
}


def estimate_lines(voyage: Voyage) -> Iterator[dict[str, Cell]]:
    """Money, days and tonnes each have a column. Costs are negative, and add up with the freight."""
    result = voyage.revenue - voyage.costs.total + voyage.costs.hire
    lines = [
        ("Freight", "amount", voyage.revenue),
        *((line, "amount", 0 - getattr(voyage.costs, cost)) for cost, line in _COSTS.items()),
        ("Voyage result", "amount", result),
        ("In ballast", "days", voyage.ballast_days),
        ("Laden", "days", voyage.laden_days),
        ("In port", "days", voyage.port_days),
        ("Waiting", "days", voyage.idle_days),
        ("On hire", "days", voyage.days),
        ("TCE per day", "amount", voyage.tce_per_day),
        ("Hire", "amount", 0 - voyage.costs.hire),
        ("Result after hire", "amount", result - voyage.costs.hire),
        *((f"Bunkers: {bunkers.fuel}", "tonnes", bunkers.tonnes) for bunkers in voyage.bunkers),
        ("All fuel", "tonnes", voyage.fuel_tonnes),
        ("CO2", "tonnes", voyage.co2_tonnes),
    ]
    return ({"line": line, unit: figure} for line, unit, figure in lines if figure is not None)
