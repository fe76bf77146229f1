"""A comparison, by the worker that holds its job: first the arms, then pieces that others may help with."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from laycan.app.store import pieces
from laycan.app.store.database import UNAVAILABLE, Database
from laycan.app.store.jobs import JobRecord
from laycan.solver.model.comparison import Comparison, PieceResult
from laycan.solver.model.options import Options
from laycan.solver.model.plan import Plan
from laycan.solver.model.scenario import Scenario
from laycan.solver.questions.compare import assemble, compare_arms, piece_count, run_piece
from laycan.solver.questions.observer import Observer

Answer = TypeVar("Answer")

_WAIT_SECONDS = 0.05
_OUTAGE_SECONDS = 0.5


@dataclass
class SharedComparison(Observer[Comparison]):
    """Observes each stage for `observer`, which sees the progress of the whole."""

    database: Database
    job: JobRecord
    scenario: Scenario
    options: Options
    baseline: Plan | None
    observer: Observer[Comparison]

    def __post_init__(self) -> None:
        self._count = piece_count(self.scenario, self.options)
        self._stages_done = 0
        self._shared: dict[str, Any] = {"baseline": self.baseline, "as_of": self.job.as_of, "observer": self}

    def run(self, stored_arms: str | None, resume_from: str | None) -> Comparison:
        """Arms and pieces that an earlier attempt finished are not searched again."""
        if stored_arms is not None:
            return self._with_pieces(Comparison.model_validate_json(stored_arms))
        earlier = Comparison.model_validate_json(resume_from) if resume_from else None
        arms = compare_arms(self.scenario, self.options, resume_from=earlier, **self._shared)
        if self._count and not self.should_stop():
            document = arms.model_dump_json()
            if self._patiently(pieces.offer_pieces, self.job, document, self._count):
                # As the helpers read it, so that a piece is the same whoever solves it.
                return self._with_pieces(Comparison.model_validate_json(document))
        return assemble(arms, {})

    def _with_pieces(self, arms: Comparison) -> Comparison:
        solved: dict[int, PieceResult] = {}
        while True:
            news = self._patiently(pieces.solved_pieces, self.job.id, list(solved)) or {}
            solved |= {number: PieceResult.model_validate_json(text) for number, text in news.items()}
            if len(solved) == self._count or self.should_stop():
                return assemble(arms, solved)
            if self._stages_done <= len(solved):
                self._stages_done = len(solved) + 1
                self.on_progress(0)
                self.on_result(assemble(arms, solved))
            piece = self._patiently(pieces.claim_own_piece, self.job)
            if piece is None:
                time.sleep(_WAIT_SECONDS)
            elif result := run_piece(self.scenario, self.options, arms, piece.number, **self._shared):
                self._patiently(pieces.store_piece, piece, result.model_dump_json())

    def _patiently(self, change: Callable[..., Answer], *arguments: object) -> Answer | None:
        """Waits out an outage of the database. None if the search is stopped meanwhile."""
        while True:
            try:
                with self.database.write() as connection:
                    return change(connection, *arguments)
            except UNAVAILABLE:
                if self.should_stop():
                    return None
                time.sleep(_OUTAGE_SECONDS)

    def should_stop(self) -> bool:
        return self.observer.should_stop()

    def on_compiling(self) -> None:
        self.observer.on_compiling()

    def on_progress(self, share: float) -> None:
        self.observer.on_progress((self._stages_done + share) / (1 + self._count))

    def on_result(self, result: Comparison) -> None:
        self.observer.on_result(result)
