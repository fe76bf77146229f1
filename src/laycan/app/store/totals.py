"""How many jobs ended in each way and how long they ran, for metrics."""

import math
from dataclasses import dataclass

from sqlalchemy import Connection, select

from laycan.app.store.database import upsert
from laycan.app.store.tables import job_totals

DURATION_BUCKETS = (0.5, 1.0, 2.5, 5.0, 10.0, 30.0, 60.0, 120.0, 300.0, 900.0, 3600.0, math.inf)


@dataclass(frozen=True)
class Total:
    """The jobs in one duration bucket (not cumulative). `outcome` is a final status, or `retried`."""

    kind: str
    outcome: str
    up_to_seconds: float
    jobs: int
    seconds: float


def count_outcome(connection: Connection, kind: str, outcome: str, seconds: float = 0) -> None:
    bucket = next(limit for limit in DURATION_BUCKETS if seconds <= limit)
    connection.execute(
        upsert(connection, job_totals)
        .values(kind=kind, outcome=outcome, up_to_seconds=bucket, jobs=1, seconds=seconds)
        .on_conflict_do_update(
            index_elements=["kind", "outcome", "up_to_seconds"],
            set_={"jobs": job_totals.c.jobs + 1, "seconds": job_totals.c.seconds + seconds},
        )
    )


def read_totals(connection: Connection) -> list[Total]:
    return [Total(**row) for row in connection.execute(select(job_totals)).mappings()]
