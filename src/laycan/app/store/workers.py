"""Which workers are alive."""

from dataclasses import dataclass
from datetime import timedelta

from sqlalchemy import Connection, delete, or_, select

from laycan.app.store.database import now, upsert
from laycan.app.store.tables import workers


@dataclass(frozen=True)
class WorkerRecord:
    """`warm` says that it has loaded its kernels."""

    id: str
    host: str
    pid: int
    warm: bool


def report_alive(connection: Connection, worker: WorkerRecord, seconds: float) -> None:
    news = {"warm": worker.warm, "alive_until": now(connection) + timedelta(seconds=seconds)}
    statement = upsert(connection, workers).values(vars(worker) | news)
    connection.execute(statement.on_conflict_do_update(index_elements=["id"], set_=news))


def live_workers(connection: Connection) -> list[WorkerRecord]:
    query = select(*workers.c["id", "host", "pid", "warm"]).where(workers.c.alive_until > now(connection))
    return [WorkerRecord(**row) for row in connection.execute(query).mappings()]


def forget_worker(connection: Connection, worker_id: str) -> None:
    """Also forgets those that died unseen."""
    long_dead = workers.c.alive_until < now(connection) - timedelta(hours=1)
    connection.execute(delete(workers).where(or_(workers.c.id == worker_id, long_dead)))
