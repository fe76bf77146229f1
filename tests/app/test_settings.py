import re
from pathlib import Path

import pytest

from laycan.app.settings import Settings, load_settings
from laycan.cache_folder import cache_folder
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
        ("LAYCAN_BROKER_URL", "redis://me:1?hush@127.0.0.1/0"),
        ("LAYCAN_BROKER_URL", "redis://:hush@127.0.0.1/0?socket_timeout=soon"),
        ("LAYCAN_BROKER_URL", "rediss://:hush@127.0.0.1/0?ssl_cert_reqs=maybe"),
        ("LAYCAN_DATABASE_URL", "postgresql://me:hush@127.0.0.1:x,127.0.0.1/laycan"),
        ("LAYCAN_CORS_ORIGINS", "desk.example.com"),
        ("LAYCAN_PATH_PREFIX", "/v1"),
        ("LAYCAN_PORT", "eighty"),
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


def test_the_port_that_kubernetes_sets_for_a_service_of_our_name_is_passed_over(monkeypatch):
    monkeypatch.setenv("LAYCAN_PORT", "tcp://127.0.0.1:80")
    assert load_settings().port == 8000


def test_a_tilde_means_the_home_folder(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    monkeypatch.setenv("LAYCAN_CACHE_DIR", "~/x")
    assert cache_folder.__wrapped__() == tmp_path / "home" / "x"
    assert Settings(database_url="sqlite:///~/a.db").database_address.database == f"{tmp_path}/home/a.db"
    assert [path.name for path in tmp_path.rglob("*")] == ["home", "x"]


def test_every_setting_is_in_the_manual():
    pages = " ".join(page.read_text() for page in (Path(__file__).parents[2] / "docs").glob("*.md"))
    assert {f"LAYCAN_{name.upper()}" for name in Settings.model_fields} <= set(
        re.findall(r"LAYCAN_\w+", pages)
    )
