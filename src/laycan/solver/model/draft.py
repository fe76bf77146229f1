"""What a search hands back: each vessel's operations and when they start."""

from dataclasses import dataclass

NONE = -1


@dataclass(frozen=True, slots=True)
class Step:
    """One operation, in a problem's indices and hours.

    It is on a `cargo`; or on a `storage`, with `parcel` (a number unique within the pair, which ties load
    to discharge) or `compartment`. `reserved_quantity` is what a MOLCO lifting holds port time for.
    A cargo or parcel names its `compartments` in a vessel that has several. A parcel names its `pair` where
    the source feeds several.
    """

    loads: bool
    quantity: float
    start: float
    cargo: int = NONE
    storage: int = NONE
    parcel: int = NONE
    compartment: int = NONE
    reserved_quantity: float = 0.0
    compartments: tuple[int, ...] = ()
    pair: int = NONE


# One list of steps per vessel. The rest follows from it: a vessel sails as early as it may, by the cheapest
# way and speed that is in time for its next start.
Draft = list[list[Step]]


@dataclass(frozen=True)
class Outcome:
    """A method's best draft, feasible or least bad. `bound` is a proven upper limit on profit.

    `began_from` is the draft that a proof set out from. If that checks better, it wins.
    """

    draft: Draft
    iterations: int | None = None
    optimal: bool = False
    bound: float | None = None
    began_from: Draft | None = None
