"""Whether any vessel could make a cargo's windows if it gave up all other work.

Sailing direct proves nothing: legs may break the triangle inequality, and two short passages may fit around
an off-hire that a long one must wait out. A miss is proven only if no way by other work's ports is in time.
"""

from dataclasses import dataclass

from laycan.solver.explaining.quickest import Attempt, Quickest, TooManyDetoursError
from laycan.solver.explaining.timetable import ROUNDING_HOURS
from laycan.solver.model.problem import Cargo, Problem

_VESSELS_TOLD = 3


@dataclass(frozen=True)
class Reach:
    """Some of the vessels that are `able` to sail direct.

    With none, the `nearest` if any leg leads there, and any `detour` that may be in time. It is a `miss`
    where it is proven that no plan carries the cargo.
    """

    able: list[int]
    nearest: Attempt | None = None
    detour: Attempt | None = None
    miss: bool = False


class Reaching:
    def __init__(self, problem: Problem) -> None:
        self._vessels, self._quickest = problem.vessels, Quickest(problem)

    def reach(self, cargo: Cargo) -> Reach:
        vessels, to_load = self._vessels, self._quickest.least_hours_to(cargo.load.port)
        soonest = sorted(
            (vessels[v].open_at + to_load[vessels[v].open_port] - cargo.load.window.closes, v)
            for v in cargo.vessels.nonzero()[0].tolist()
        )
        able: list[int] = []
        nearest: Attempt | None = None
        for late, vessel in soonest:
            hopeless = late > ROUNDING_HOURS and (able or (nearest and nearest.rank <= (True, late)))
            if hopeless or len(able) == _VESSELS_TOLD:
                break
            attempt = self._quickest.attempt(vessel, cargo, direct=True)
            if attempt and attempt.late <= ROUNDING_HOURS:
                able.append(vessel)
            elif attempt and (nearest is None or attempt.rank < nearest.rank):
                nearest = attempt
        if able:
            return Reach(able)
        try:
            for late, vessel in soonest:
                detour = (
                    self._quickest.attempt(vessel, cargo, direct=False) if late <= ROUNDING_HOURS else None
                )
                if detour and detour.late <= ROUNDING_HOURS:
                    return Reach([], nearest, detour)
        except TooManyDetoursError:
            return Reach([], nearest)
        return Reach([], nearest, miss=True)
