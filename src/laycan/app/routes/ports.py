"""The ports that Laycan knows by their UN/LOCODE."""

from typing import Annotated

from fastapi import Query

from laycan.app.http import routing
from laycan.app.http.routing import Service, failing
from laycan.app.schemas.common import Items
from laycan.solver.geography import PortMatch, search_ports

router = routing.router("Ports")


@router.get("/ports", responses=failing())
async def find_ports(
    backend: Service,
    q: Annotated[str, Query(max_length=100, description="A name, its beginning, or a code.")] = "",
    limit: Annotated[int, Query(ge=1, le=100)] = 10,
) -> Items[PortMatch]:
    """The likeliest first. Case, accents and small slips do not matter."""
    return Items[PortMatch](items=await backend.documents.run(search_ports, q, limit) if q.strip() else [])
