import re
from pathlib import Path

import pytest

from laycan.app.settings import Settings, load_settings
from laycan.solver.errors import InvalidInputError


@pytest.mark.parametrize(
    ("variable", "value"),
    [
        ("LAYCAN_DATABASE_URL", "mysql://me:hush@127.0.0.1/laycan"),
        ("LAYCAN_DATABASE_URL", "postgresql://me:hush/laycan"),
        ("LAYCAN_DATABASE_URL", "postgresql://me:x@hush@127.0.0.1/laycan"),
        ("LAYCAN_DATABASE_URL", "sqlite://"),
        ("LAYCAN_BROKER_URL", "amqp://me:hush@127.0.0.1"),
        ("LAYCAN_BROKER_URL", "redis://:hush/x@127.0.0.1:1/0"),
        ("LAYCAN_LEASE_SECONDS", "hush"),
        ("LAYCAN_RETENTION_DAYS", "0"),
    ],
)
def test_a_bad_setting_is_named_and_its_value_is_not(monkeypatch, variable, value):
    monkeypatch.setenv(variable, value)
    with pytest.raises(InvalidInputError, match=variable) as raised:
        load_settings()
    assert "hush" not in str(raised.value)


@pytest.mark.parametrize("scheme", ["postgres", "postgresql", "postgresql+psycopg"])
def test_every_usual_spelling_of_postgresql_gets_our_driver_and_prints_no_password(scheme):
    settings = Settings(database_url=f"{scheme}://me:hush@127.0.0.1/laycan")
    assert settings.database_address.drivername == "postgresql+psycopg"
    assert "hush" not in f"{settings!r} {settings.database_address}"


def test_every_setting_is_in_the_manual():
    pages = " ".join(page.read_text() for page in (Path(__file__).parents[2] / "docs").glob("*.md"))
    assert {f"LAYCAN_{name.upper()}" for name in Settings.model_fields} <= set(
        re.findall(r"LAYCAN_\w+", pages)
    )
