"""Ids in byte order; bounds, trials and pieces of jobs; rolling schedules; more idempotency keys."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

_ID = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")
_ID_COLUMNS = {
    "api_keys": ["id"],
    "workers": ["id"],
    "scenarios": ["id"],
    "scenario_versions": ["scenario_id"],
    "schedules": ["id", "scenario_id"],
    "jobs": ["id", "scenario_id", "schedule_id"],
    "job_documents": ["job_id"],
}


def upgrade() -> None:
    if op.get_bind().dialect.name == "postgresql":
        for table, columns in _ID_COLUMNS.items():
            for column in columns:
                op.alter_column(table, column, type_=_ID)
    for name in ("bound", "gap_percent"):
        op.add_column("jobs", sa.Column(name, sa.Double()))
    op.add_column("jobs", sa.Column("optimal", sa.Boolean()))
    op.add_column("jobs", sa.Column("what_if", sa.JSON(none_as_null=True)))
    op.add_column("jobs", sa.Column("trial", sa.Boolean(), nullable=False, server_default=sa.false()))
    op.add_column("schedules", sa.Column("history_days", sa.Double()))
    for table in ("scenario_versions", "schedules"):
        op.add_column(table, sa.Column("idempotency_key", sa.Text()))
        op.add_column(table, sa.Column("request_hash", sa.Text()))
        op.create_index(f"ix_{table}_by_idempotency_key", table, ["idempotency_key"], unique=True)
    op.create_table(
        "job_pieces",
        sa.Column("job_id", _ID, nullable=False),
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("result", sa.Text()),
        sa.Column("worker_id", sa.Text()),
        sa.Column("lease_ends_at", sa.DateTime(timezone=True)),
        sa.ForeignKeyConstraint(["job_id"], ["jobs.id"], name="fk_job_pieces_job_id", ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("job_id", "number", name="pk_job_pieces"),
    )
    op.create_table(
        "write_probe",
        sa.Column("id", sa.Integer(), nullable=False, autoincrement=False),
        sa.Column("filler", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_write_probe"),
    )
