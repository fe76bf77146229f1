"""Run by Alembic, inside the transaction that `laycan.app.store.migrating` hands it."""

from alembic import context

from laycan.app.store.tables import metadata

context.configure(
    connection=context.config.attributes["connection"], target_metadata=metadata, render_as_batch=True
)
context.run_migrations()
