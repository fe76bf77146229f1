"""A free worker's turn at one piece of another's comparison."""

import time
from collections.abc import Callable

import structlog

from laycan.app.store import pieces
from laycan.app.store.database import Database
from laycan.solver.model.comparison import PieceResult
from laycan.worker.loops import surviving
from laycan.worker.search import Search

_TICK_SECONDS = 0.05
_RENEWAL_SECONDS = 0.3

log = structlog.get_logger()


def see_piece_through(
    database: Database,
    piece: pieces.Piece,
    search: Search[PieceResult | None],
    lease_seconds: float,
    must_leave: Callable[[], bool],
) -> None:
    """Return when it is stored, given up or no longer wanted. If the database fails, its lease runs out."""
    renewed_at = time.monotonic()
    while not search.finished.wait(_TICK_SECONDS):
        if must_leave():
            with database.write() as connection:
                pieces.free_piece(connection, piece)
            log.info("piece_handed_back")
            return
        if time.monotonic() - renewed_at >= _RENEWAL_SECONDS:
            with surviving(), database.write() as connection:
                if not pieces.renew_piece(connection, piece, lease_seconds):
                    log.info("piece_dropped")
                    return
            renewed_at = time.monotonic()
    with database.write() as connection:
        if search.best is None:
            pieces.leave_pieces_to_their_jobs(connection, piece.worker_id)
        else:
            pieces.store_piece(connection, piece, search.best.model_dump_json())
    log.info("piece_finished", error=search.error)
