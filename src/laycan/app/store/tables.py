"""The schema. A change here needs a revision in `laycan/migrations/versions`."""

from sqlalchemy import (
    JSON,
    BigInteger,
    Boolean,
    Column,
    Double,
    ForeignKey,
    ForeignKeyConstraint,
    Index,
    Integer,
    MetaData,
    Table,
    Text,
    false,
)

from laycan.app.store.columns import AnyText, RecordId, UtcDateTime

metadata = MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "uq": "uq_%(table_name)s_%(column_0_name)s",
    }
)

scenarios = Table(
    "scenarios",
    metadata,
    Column("id", RecordId, primary_key=True),
    # `stored`; `inline` (it came inside a job, and goes with its last job); or `deleted` (jobs still use it).
    Column("state", Text, nullable=False),
    Column("version", Integer, nullable=False),
    Column("name", AnyText),
    Column("counts", JSON, nullable=False),
    Column("created_at", UtcDateTime, nullable=False),
    Column("updated_at", UtcDateTime, nullable=False),
    Index("ix_scenarios_by_state", "state", "id"),
)

scenario_versions = Table(
    "scenario_versions",
    metadata,
    Column("scenario_id", RecordId, ForeignKey("scenarios.id", ondelete="CASCADE"), primary_key=True),
    Column("version", Integer, primary_key=True),
    Column("name", AnyText),
    Column("counts", JSON, nullable=False),
    Column("created_at", UtcDateTime, nullable=False),
    Column("document", AnyText, nullable=False),
    Column("idempotency_key", Text),
    Column("request_hash", Text),
    Index("ix_scenario_versions_by_idempotency_key", "idempotency_key", unique=True),
)

schedules = Table(
    "schedules",
    metadata,
    Column("id", RecordId, primary_key=True),
    Column("scenario_id", RecordId, ForeignKey("scenarios.id"), nullable=False),
    Column("name", AnyText),
    Column("cron", AnyText, nullable=False),
    Column("timezone", Text, nullable=False),
    Column("kind", Text, nullable=False),
    Column("options", JSON, nullable=False),
    Column("horizon_days", Double),
    Column("history_days", Double),
    Column("idempotency_key", Text),
    Column("request_hash", Text),
    Column("paused", Boolean, nullable=False),
    Column("next_run_at", UtcDateTime),
    Column("last_job_id", Text),
    Column("created_at", UtcDateTime, nullable=False),
    Index("ix_schedules_by_scenario", "scenario_id", "id"),
    Index("ix_schedules_by_idempotency_key", "idempotency_key", unique=True),
    Index("ix_schedules_by_next_run", "next_run_at"),
)

jobs = Table(
    "jobs",
    metadata,
    Column("id", RecordId, primary_key=True),
    Column("kind", Text, nullable=False),
    Column("status", Text, nullable=False),
    Column("scenario_id", RecordId, nullable=False),
    Column("scenario_version", Integer, nullable=False),
    Column("options", JSON, nullable=False),
    # These two are records, not foreign keys: a job outlives its baseline and its schedule.
    Column("baseline_job_id", Text),
    Column("schedule_id", RecordId),
    Column("as_of", UtcDateTime),
    Column("idempotency_key", Text, unique=True),
    Column("request_hash", Text),
    Column("progress", Double, nullable=False),
    Column("best_profit", Double),
    Column("feasible", Boolean),
    Column("optimal", Boolean),
    Column("bound", Double),
    Column("gap_percent", Double),
    Column("what_if", JSON(none_as_null=True)),
    Column("trial", Boolean, nullable=False, server_default=false()),
    Column("has_result", Boolean, nullable=False),
    Column("error", JSON(none_as_null=True)),
    # Every claim raises `attempts`, which fences off earlier ones. Only `lost_attempts` is capped.
    Column("attempts", Integer, nullable=False),
    Column("lost_attempts", Integer, nullable=False),
    Column("worker_id", Text),
    Column("lease_ends_at", UtcDateTime),
    Column("announced_at", UtcDateTime),
    Column("cancel_requested_at", UtcDateTime),
    Column("created_at", UtcDateTime, nullable=False),
    Column("started_at", UtcDateTime),
    Column("finished_at", UtcDateTime),
    ForeignKeyConstraint(
        ["scenario_id", "scenario_version"], ["scenario_versions.scenario_id", "scenario_versions.version"]
    ),
    Index("ix_jobs_by_status", "status", "id"),
    Index("ix_jobs_by_kind", "kind", "id"),
    Index("ix_jobs_by_status_and_kind", "status", "kind", "id"),
    Index("ix_jobs_by_scenario", "scenario_id", "id"),
    Index("ix_jobs_by_schedule", "schedule_id", "id"),
    Index("ix_jobs_by_finish", "finished_at"),
)

# What is large about a job, apart from the row that is polled. `documents.Role` lists the roles.
job_documents = Table(
    "job_documents",
    metadata,
    Column("job_id", RecordId, ForeignKey("jobs.id", ondelete="CASCADE"), primary_key=True),
    Column("role", Text, primary_key=True),
    Column("document", AnyText, nullable=False),
)

# The samples and pairs of an unfinished comparison, which any free worker may solve.
job_pieces = Table(
    "job_pieces",
    metadata,
    Column("job_id", RecordId, ForeignKey("jobs.id", ondelete="CASCADE"), primary_key=True),
    Column("number", Integer, primary_key=True),
    Column("result", AnyText),
    Column("worker_id", Text),
    Column("lease_ends_at", UtcDateTime),
)

# Running totals for metrics, which must not fall when jobs are deleted.
job_totals = Table(
    "job_totals",
    metadata,
    Column("kind", Text, primary_key=True),
    Column("outcome", Text, primary_key=True),
    Column("up_to_seconds", Double, primary_key=True),
    Column("jobs", BigInteger, nullable=False),
    Column("seconds", Double, nullable=False),
)

workers = Table(
    "workers",
    metadata,
    Column("id", RecordId, primary_key=True),
    Column("host", AnyText, nullable=False),
    Column("pid", Integer, nullable=False),
    Column("warm", Boolean, nullable=False),
    Column("alive_until", UtcDateTime, nullable=False),
)

api_keys = Table(
    "api_keys",
    metadata,
    Column("id", RecordId, primary_key=True),
    Column("name", AnyText, nullable=False),
    Column("hash", Text, nullable=False, unique=True),
    Column("scope", Text, nullable=False),
    Column("created_at", UtcDateTime, nullable=False),
    Column("revoked_at", UtcDateTime),
)

# One row, which the readiness check writes to see that the database can be written.
write_probe = Table(
    "write_probe",
    metadata,
    Column("id", Integer, primary_key=True, autoincrement=False),
    Column("filler", Text, nullable=False),
)
