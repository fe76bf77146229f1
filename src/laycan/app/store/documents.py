"""A job's large parts, as JSON text: its result, and what that is worked out from."""

import json
from typing import Any, Literal

from sqlalchemy import Connection, insert, literal, select

from laycan.app.store.database import upsert
from laycan.app.store.tables import job_documents

# `baseline` is its copy of the baseline's result, `cargo` a candidate, and `arms` what its pieces start from.
Role = Literal["result", "baseline", "cargo", "arms"]


def get_job_document(connection: Connection, job_id: str, role: Role) -> str | None:
    return connection.execute(select(job_documents.c.document).filter_by(job_id=job_id, role=role)).scalar()


def put_document(connection: Connection, job_id: str, role: Role, document: str) -> None:
    statement = upsert(connection, job_documents).values(job_id=job_id, role=role, document=document)
    connection.execute(
        statement.on_conflict_do_update(
            index_elements=["job_id", "role"], set_={"document": statement.excluded.document}
        )
    )


def copy_baseline(connection: Connection, job_id: str, baseline_job_id: str) -> bool:
    """False where the baseline has no result."""
    result = select(literal(job_id), literal("baseline"), job_documents.c.document).where(
        job_documents.c.job_id == baseline_job_id, job_documents.c.role == "result"
    )
    copy = insert(job_documents).from_select(["job_id", "role", "document"], result)
    return connection.execute(copy.returning(job_documents.c.job_id)).first() is not None


def plan_in(result: str) -> dict[str, Any] | None:
    """The plan a result stands for: itself, a comparison's VMI plan, or an assessment's if it has one."""
    data = json.loads(result)
    plan: dict[str, Any] | None = data if "routes" in data else data.get("vmi", data)["plan"]
    return plan
