"""The pieces of a comparison, shared between the worker that holds the job and any that are free.

A piece depends only on its number and the job's stored arms, so it may be solved twice without harm, and the
first result stands. Helpers take only pieces that nobody has. One that a helper lost or failed at is left to
the job's own worker, so that it counts against the job's attempts and brings down no other helper.
"""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import Connection, Select, Update, exists, insert, select, update

from laycan.app.store.database import now
from laycan.app.store.documents import put_document
from laycan.app.store.jobs import JobRecord
from laycan.app.store.leases import is_attempt
from laycan.app.store.tables import job_pieces, jobs


@dataclass(frozen=True)
class Piece:
    job_id: str
    number: int
    worker_id: str


_UNSOLVED = select(job_pieces.c.job_id, job_pieces.c.number).where(job_pieces.c.result.is_(None))
_IS_WANTED = exists().where(jobs.c.id == job_pieces.c.job_id, jobs.c.cancel_requested_at.is_(None))
_FREE = _UNSOLVED.where(job_pieces.c.worker_id.is_(None), _IS_WANTED)


def offer_pieces(connection: Connection, job: JobRecord, arms: str, count: int) -> bool:
    """False, with nothing written, if the attempt is over."""
    if connection.execute(select(jobs.c.id).where(is_attempt(job)).with_for_update()).first() is None:
        return False
    # A commit whose answer was lost is made again.
    if connection.execute(select(job_pieces.c.number).filter_by(job_id=job.id).limit(1)).first() is None:
        put_document(connection, job.id, "arms", arms)
        connection.execute(insert(job_pieces), [{"job_id": job.id, "number": n} for n in range(count)])
    return True


def has_free_piece(connection: Connection) -> bool:
    return connection.execute(_FREE.limit(1)).first() is not None


def claim_free_piece(connection: Connection, worker_id: str, lease_seconds: float) -> Piece | None:
    return _claim(connection, _FREE, worker_id, now(connection) + timedelta(seconds=lease_seconds))


def claim_own_piece(connection: Connection, job: JobRecord) -> Piece | None:
    """The job's lease covers it, so its own ends at once, and a later attempt need not wait for it."""
    moment = now(connection)
    unheld = job_pieces.c.worker_id.is_(None) | (job_pieces.c.lease_ends_at <= moment)
    return _claim(
        connection, _UNSOLVED.where(job_pieces.c.job_id == job.id, unheld), str(job.worker_id), moment
    )


def _claim(connection: Connection, among: Select[str, int], worker_id: str, until: datetime) -> Piece | None:
    first = among.order_by(job_pieces.c.job_id, job_pieces.c.number).limit(1)
    row = connection.execute(first.with_for_update(skip_locked=True, of=job_pieces)).first()
    if row is None:
        return None
    claim = update(job_pieces).filter_by(job_id=row.job_id, number=row.number)
    connection.execute(claim.values(worker_id=worker_id, lease_ends_at=until))
    return Piece(row.job_id, row.number, worker_id)


def renew_piece(connection: Connection, piece: Piece, lease_seconds: float) -> bool:
    """False if it has passed to another, or its job has ended or been cancelled."""
    until = now(connection) + timedelta(seconds=lease_seconds)
    return connection.execute(_held(piece).where(_IS_WANTED).values(lease_ends_at=until)).rowcount == 1


def free_piece(connection: Connection, piece: Piece) -> None:
    connection.execute(_held(piece).values(worker_id=None, lease_ends_at=None))


def leave_pieces_to_their_jobs(connection: Connection, worker_id: str) -> None:
    """For a helper that has failed or died."""
    held = update(job_pieces).where(job_pieces.c.worker_id == worker_id, job_pieces.c.result.is_(None))
    connection.execute(held.values(lease_ends_at=now(connection)))


def _held(piece: Piece) -> Update:
    return update(job_pieces).filter_by(**vars(piece), result=None)


def store_piece(connection: Connection, piece: Piece, result: str) -> None:
    unsolved = update(job_pieces).filter_by(job_id=piece.job_id, number=piece.number, result=None)
    connection.execute(unsolved.values(result=result))


def solved_pieces(connection: Connection, job_id: str, but: Collection[int]) -> dict[int, str]:
    query = select(job_pieces.c.number, job_pieces.c.result).filter_by(job_id=job_id)
    query = query.where(job_pieces.c.result.is_not(None), job_pieces.c.number.not_in(but))
    return {row.number: row.result for row in connection.execute(query)}
