"""What a search hands back: each vessel's operations and when they start."""

from dataclasses import dataclass

NONE = -1


@dataclass(frozen=True, slots=True)
class Step:
    """One operation, in a problem's indices and hours.

    It is on a `cargo`; or on a `storage`, with `parcel` (a number unique within the pair, which ties load
    to discharge) or `compartment`. `reserved_quantity` is what a MOLCO lifting holds port time for.
    """

    loads: bool
    quantity: float
    start: float
    cargo: int = NONE
    storage: int = NONE
    parcel: int = NONE
    compartment: int = NONE
    reserved_quantity: float = 0.0


# One list of steps per vessel. Arrivals and departures follow from it: a vessel sails as early as it may.
Draft = list[list[Step]]


@dataclass(frozen=True)
class Outcome:
    """A method's best draft, feasible or least bad. `bound` is a proven upper limit on profit."""

    draft: Draft
    iterations: int | None = None
    optimal: bool = False
    bound: float | None = None
