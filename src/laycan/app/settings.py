"""Every setting of the service. Each is read from the environment variable `LAYCAN_` + its name."""

import os
from pathlib import Path
from typing import Annotated, Literal

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    PositiveInt,
    SecretStr,
    ValidationError,
    field_validator,
)
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict
from sqlalchemy import URL

from laycan.app import addresses
from laycan.solver.errors import FieldError, InvalidInputError

_USUAL_PORT = 8000


def _split_at_commas(value: object) -> object:
    return [part.strip() for part in value.split(",") if part.strip()] if isinstance(value, str) else value


def _users_data_folder() -> Path:
    return Path(os.environ.get("XDG_DATA_HOME") or os.path.expanduser("~/.local/share"), "laycan")


def _unless_a_link(port: object) -> object:
    """Kubernetes and Docker set LAYCAN_PORT=tcp://… beside anything that is named laycan."""
    return _USUAL_PORT if str(port).startswith(("tcp://", "udp://", "sctp://")) else port


Origin = Annotated[str, AfterValidator(addresses.origin)]
Origins = Annotated[list[Origin], NoDecode, BeforeValidator(_split_at_commas)]
Span = Annotated[float, Field(gt=0, le=1e7, allow_inf_nan=False)]


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="LAYCAN_", env_ignore_empty=True, hide_input_in_errors=True)

    data_dir: Path = Field(default_factory=_users_data_folder)
    database_url: SecretStr | None = None
    broker_url: SecretStr | None = None
    log_level: Annotated[
        Literal["debug", "info", "warning", "error"], BeforeValidator(lambda level: str(level).lower())
    ] = "info"

    host: str = "127.0.0.1"
    port: Annotated[int, Field(ge=1, le=65535), BeforeValidator(_unless_a_link)] = _USUAL_PORT
    path_prefix: Annotated[str, AfterValidator(addresses.path_prefix)] = ""
    cors_origins: Origins = []

    max_body_bytes: PositiveInt = 64 * 2**20
    max_time_limit_seconds: Span = 3600
    max_threads: PositiveInt = 16
    max_queued_jobs: PositiveInt = 1000
    max_document_seconds: Span = 120
    max_horizon_days: Span = 3660
    max_ports: PositiveInt = 2000
    max_legs: PositiveInt = 1_000_000
    max_vessels: PositiveInt = 1000
    max_cargoes: PositiveInt = 10_000
    max_storages: PositiveInt = 2000
    max_inventory_pairs: PositiveInt = 500
    max_parcels: PositiveInt = 10_000
    max_sailing_table_cells: PositiveInt = 50_000_000

    concurrency: Annotated[int, Field(ge=0, le=256)] = 1
    warm_up: bool = True
    lease_seconds: Annotated[float, Field(ge=1, le=3600)] = 15
    max_attempts: PositiveInt = 5
    retention_days: Annotated[float, Field(gt=0, le=36_500)] | None = None

    @field_validator("database_url")
    @classmethod
    def _names_a_database(cls, secret: SecretStr | None) -> SecretStr | None:
        if secret is not None:
            addresses.database_address(secret.get_secret_value())
        return secret

    @field_validator("broker_url")
    @classmethod
    def _names_redis(cls, secret: SecretStr | None) -> SecretStr | None:
        if secret is not None:
            addresses.broker_address(secret.get_secret_value())
        return secret

    @property
    def database_address(self) -> URL:
        """`database_url` with our driver, or else the SQLite file in `data_dir`. Prints without password."""
        if self.database_url is None:
            return URL.create("sqlite", database=str(self.data_dir.expanduser().absolute() / "laycan.db"))
        return addresses.database_address(self.database_url.get_secret_value())

    @property
    def broker_address(self) -> addresses.BrokerAddress | None:
        return addresses.broker_address(self.broker_url.get_secret_value()) if self.broker_url else None


def load_settings() -> Settings:
    """Raises `InvalidInputError`, which names each bad variable but never its value."""
    try:
        return Settings()
    except ValidationError as error:
        raise InvalidInputError(
            FieldError(f"LAYCAN_{fault['loc'][0]}".upper(), fault["msg"].removeprefix("Value error, "))
            for fault in error.errors()
        ) from None
