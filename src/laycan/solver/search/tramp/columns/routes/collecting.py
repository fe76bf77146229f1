"""The one kernel that hands back routes, so that what harvesting and listing share is compiled once."""

from laycan.solver.search.jit.decorators import kernel
from laycan.solver.search.tramp.columns.routes.found import Found
from laycan.solver.search.tramp.columns.routes.harvesting import harvest
from laycan.solver.search.tramp.columns.routes.labels import Labels
from laycan.solver.search.tramp.columns.routes.listing import begin_listing, list_routes
from laycan.solver.search.tramp.columns.routes.market import Market

EVERY_ROUTE = 0


@kernel
def collect(
    market: Market,
    tables: Labels,
    found: Found,
    vessel: int,
    limit: float,
    wanted: int,
    begins: bool,
    work: int,
) -> bool:
    """Hand back so many of the vessel's routes within the limit, or EVERY_ROUTE. True once that is done."""
    found.tally.work = 0
    if wanted != EVERY_ROUTE:
        harvest(market, tables, found, vessel, limit, wanted)
        return True
    if begins:
        begin_listing(market, tables, found, vessel)
    return list_routes(market, tables, found, vessel, limit, work)
