"""Ports to pick from, as a name or code is typed."""

from pydantic import BaseModel, Field

from laycan.solver.geography.names import described, ports_like, ports_named
from laycan.solver.geography.port_list import ports_under


class PortMatch(BaseModel):
    locode: str
    name: str
    country: str = Field(description="The two letters of ISO 3166.")
    description: str = Field(description="The name with its country and code, to tell namesakes apart.")
    lat: float
    lon: float


def search_ports(text: str, limit: int = 10) -> list[PortMatch]:
    """The likeliest first."""
    by_code = ports_under("".join(text.split()).upper())
    by_name = [*ports_named(text), *ports_like(text)]
    found = {port.code: port for port in ([*by_code, *by_name] if text.isupper() else [*by_name, *by_code])}
    return [
        PortMatch(
            locode=code,
            name=port.name,
            country=code[:2],
            description=described(port),
            lat=port.position[0],
            lon=port.position[1],
        )
        for code, port in list(found.items())[:limit]
    ]
