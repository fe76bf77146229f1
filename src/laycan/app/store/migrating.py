"""Brings a database to this release's schema."""

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory

from laycan.app.store.database import Database, lock
from laycan.solver.errors import FieldError, InvalidInputError


def alembic_config() -> Config:
    config = Config()
    config.set_main_option("script_location", "laycan:migrations")
    return config


def migrate(database: Database) -> None:
    """All or nothing, and safe to run from several processes at once."""
    config = alembic_config()
    known = [script.revision for script in ScriptDirectory.from_config(config).walk_revisions()]
    with database.write() as connection:
        lock(connection, "migration")
        current = MigrationContext.configure(connection).get_current_revision()
        if current is not None and current not in known:
            message = (
                f"the database is at revision {current}, which this release does not know; upgrade Laycan, "
                "or give it a database of its own"
            )
            raise InvalidInputError([FieldError("LAYCAN_DATABASE_URL", message)])
        if current != known[0]:
            config.attributes["connection"] = connection
            command.upgrade(config, "head")
