"""Alembic revisions of the schema in `laycan.app.store.tables`."""
