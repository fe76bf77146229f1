"""How to search."""

from typing import Annotated, Literal

from pydantic import Field

from laycan.solver.model.fields import WHOLE, Days, Document, Flag, Maybe, NonNegative, Percent
from laycan.solver.model.scenario import ToleranceOption

Method = Literal["auto", "icgr", "ga", "multi-heuristic-ga", "exact"]


class ArmTerms(Document):
    option: ToleranceOption
    tolerance_percent: Percent


DEFAULT_ARMS = (("molco", 10.0), ("molco", 20.0), ("moloo", 10.0), ("moloo", 20.0))


class Options(Document):
    """With neither limit, a method stops by its own rule; with both, at the first it meets.

    `arms`, `laycan_days`, `by_pair` and `samples` belong to comparisons; `freeze_days` and `change_cost` to
    replans.
    """

    method: Method = "auto"
    time_limit_seconds: Maybe[Annotated[float, Field(strict=True, gt=0, le=1e7)]] = None
    iterations: Maybe[Annotated[int, Field(strict=True, ge=1, le=10**12), WHOLE]] = None
    seed: Annotated[int, Field(strict=True, ge=0, le=2**53), WHOLE] = 1
    threads: Annotated[int, Field(strict=True, ge=1, le=256), WHOLE] = 1
    arms: Maybe[Annotated[list[ArmTerms], Field(min_length=1, max_length=16)]] = None
    laycan_days: Maybe[Days] = None
    by_pair: Maybe[Flag] = None
    samples: Maybe[Annotated[int, Field(strict=True, ge=1, le=1000), WHOLE]] = None
    freeze_days: Maybe[Days] = None
    change_cost: Maybe[NonNegative] = None

    @property
    def arm_terms(self) -> list[ArmTerms]:
        return self.arms or [ArmTerms(option=option, tolerance_percent=x) for option, x in DEFAULT_ARMS]
