"""A comparison as its arms and then its pieces: one for each pair asked about, and one for each sample.

A piece depends only on its arguments, so any process may run it, in any order, to the same answer.
"""

from collections.abc import Mapping
from datetime import datetime
from typing import Any, NamedTuple

from laycan.solver.model.comparison import Comparison, PieceResult
from laycan.solver.model.options import Options
from laycan.solver.model.plan import Plan
from laycan.solver.model.scenario import Scenario
from laycan.solver.questions.compare.arm_searches import ArmSearches
from laycan.solver.questions.compare.figures import with_pieces
from laycan.solver.questions.compare.markets import varied
from laycan.solver.questions.observer import Observer
from laycan.solver.questions.refusals import refuse_unsupported
from laycan.solver.situation import Situation


def compare(
    scenario: Scenario,
    options: Options | None = None,
    *,
    baseline: Plan | None = None,
    as_of: datetime | None = None,
    resume_from: Comparison | None = None,
    observer: Observer[Comparison] | None = None,
) -> Comparison:
    """VMI against each of `options.arms`, or against MOLCO and MOLOO at 10% and 20%.

    With a `baseline`, every arm keeps what it began before `as_of`, and the COA covers what is left to move.
    `resume_from` is an earlier result of the same call.
    """
    options = options or Options()
    parts = _parts(scenario, options)
    stage = _Stage(observer, parts.arms) if observer else None
    shared: dict[str, Any] = {"baseline": baseline, "as_of": as_of, "observer": stage}
    base = compare_arms(scenario, options, resume_from=resume_from, **shared)
    results: dict[int, PieceResult] = {}
    for index, part in enumerate(parts.pieces):
        if stage:
            stage.on_result(assemble(base, results))
            stage.begin(part)
        if (result := run_piece(scenario, options, base, index, **shared)) is None:
            break
        results[index] = result
    return assemble(base, results)


def compare_arms(
    scenario: Scenario,
    options: Options,
    *,
    baseline: Plan | None = None,
    as_of: datetime | None = None,
    resume_from: Comparison | None = None,
    observer: Observer[Comparison] | None = None,
) -> Comparison:
    """All of a comparison but `by_pair` and `spread`."""
    refuse_unsupported(scenario, options, "comparison", replan=baseline is not None)
    situation = Situation(scenario, options, baseline, as_of)
    searches = ArmSearches(situation, options, baseline, observer, _parts(scenario, options).arms)
    if resume_from:
        searches.resume(resume_from)
    return searches.compared()


def piece_count(scenario: Scenario, options: Options) -> int:
    return len(_parts(scenario, options).pieces)


def run_piece(
    scenario: Scenario,
    options: Options,
    base: Comparison,
    index: int,
    *,
    baseline: Plan | None = None,
    as_of: datetime | None = None,
    observer: Observer[Any] | None = None,
) -> PieceResult | None:
    """`base` is what `compare_arms` gave. None where the observer stopped it."""
    if observer and observer.should_stop():
        return None
    part = _parts(scenario, options).pieces[index]
    situation = Situation(scenario, options, baseline, as_of)
    pairs = scenario.inventory_pairs if options.by_pair else []
    if index < len(pairs):
        searches = ArmSearches(situation, options, baseline, observer, part)
        searches.resume(base)
        found = searches.gains_of_pair(index)
        return None if found is None else PieceResult(pair=pairs[index].id, gains=found[0], better=found[1])
    sample = Situation(varied(situation, options.seed, index - len(pairs)), options, baseline, as_of)
    gains = ArmSearches(sample, options, None, observer, part).like_for_like_gains()
    return None if gains is None else PieceResult(gains=gains)


def assemble(base: Comparison, results: Mapping[int, PieceResult]) -> Comparison:
    """With the pieces done so far, by their indices."""
    pieces = [results[index] for index in sorted(results)]
    bettered = [piece.better for piece in pieces if piece.better]
    best = max(bettered, key=lambda each: (each.like_for_like or each.vmi).profit, default=base)
    return with_pieces(best, pieces)


class _Parts(NamedTuple):
    """Shares of the whole job, which give every search the same time."""

    arms: float
    pieces: list[float]


def _parts(scenario: Scenario, options: Options) -> _Parts:
    coas = len(options.arm_terms)
    searches = [coas] * len(scenario.inventory_pairs if options.by_pair else ())
    searches += [coas + 1] * (options.samples or 0)
    whole = coas + 2 + sum(searches)
    return _Parts((coas + 2) / whole, [each / whole for each in searches])


class _Stage(Observer[Comparison]):
    """Shows the progress of one stage after another as that of the whole."""

    def __init__(self, whole: Observer[Comparison], part: float) -> None:
        self._whole, self._done, self._part = whole, 0.0, part

    def begin(self, part: float) -> None:
        self._done, self._part = self._done + self._part, part

    def should_stop(self) -> bool:
        return self._whole.should_stop()

    def on_compiling(self) -> None:
        self._whole.on_compiling()

    def on_progress(self, share: float) -> None:
        self._whole.on_progress(min(1.0, self._done + self._part * share))

    def on_result(self, result: Comparison) -> None:
        self._whole.on_result(result)
