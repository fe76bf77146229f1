"""The difference between two plans."""

from laycan.solver.model.fields import Document, Instant


class MovedCargo(Document):
    cargo: str
    from_vessel: str
    to_vessel: str


class CarriedCargo(Document):
    cargo: str
    vessel: str


class CallRef(Document):
    vessel: str
    port: str
    arrival: Instant


class ShiftedCall(CallRef):
    """`shift_hours` is how much later work starts (negative: earlier)."""

    previous_arrival: Instant
    shift_hours: float


class PlanChanges(Document):
    previous_profit: float
    profit: float
    profit_change: float
    cargoes_moved: list[MovedCargo]
    cargoes_added: list[CarriedCargo]
    cargoes_dropped: list[CarriedCargo]
    calls_shifted: list[ShiftedCall]
    calls_added: list[CallRef]
    calls_dropped: list[CallRef]
