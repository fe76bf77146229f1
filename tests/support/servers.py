"""A private PostgreSQL and Redis on free loopback ports, which a test may stop, freeze and restart."""

import os
import pwd
import secrets
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import psycopg
import redis

PASSWORD = "not-for-any-log"


def free_port() -> int:
    """Below the range that the system hands to clients, so that it stays free across a restart."""
    while True:
        port = 15_000 + secrets.randbelow(15_000)
        with socket.socket() as probe, suppress(OSError):
            probe.bind(("127.0.0.1", port))
            return port


def wait_until(condition: Callable, seconds: float = 90, pause: float = 0.05):
    """The first true value of `condition()`. The wait is long only so that a loaded machine passes."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"still not so after {seconds} s: {condition}")
        time.sleep(pause)
    return value


def program(name: str) -> str:
    installed = sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"))
    found = str(installed[-1]) if installed else shutil.which(name)
    if found is None:
        if os.environ.get("CI") or "PYTEST_CURRENT_TEST" not in os.environ:
            raise RuntimeError(f"{name} is not installed")
        import pytest

        pytest.skip(f"{name} is not installed")
    return found


class Postgres:
    def __init__(self, folder: Path, durable: bool) -> None:
        self.port = free_port()
        self._folder = folder
        self._durable = durable
        self._as_owner = {"cwd": folder}
        (folder / "password").write_text(PASSWORD)
        if os.geteuid() == 0:
            # PostgreSQL will not run as root.
            nobody = pwd.getpwnam("nobody")
            for path in (folder, folder / "password"):
                os.chown(path, nobody.pw_uid, nobody.pw_gid)
            self._as_owner |= {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}
        options = "-D data -U laycan --pwfile password -A scram-sha-256 -E UTF8 --no-locale --no-sync"
        subprocess.run(
            [program("initdb"), *options.split()], check=True, capture_output=True, **self._as_owner
        )

    def url(self, database: str) -> str:
        return f"postgresql://laycan:{PASSWORD}@127.0.0.1:{self.port}/{database}"

    def new_database(self, encoding: str = "UTF8") -> str:
        """The URL of an empty database."""
        name = f"test_{secrets.token_hex(4)}"
        with psycopg.connect(self.url("postgres"), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name} TEMPLATE template0 ENCODING '{encoding}'")
        return self.url(name)

    def start(self) -> None:
        options = f"-D data -h 127.0.0.1 -p {self.port} -c unix_socket_directories= -c fsync={self._durable}"
        with (self._folder / "log").open("a") as log:
            self._process = subprocess.Popen(
                [program("postgres"), *options.split()], stdout=log, stderr=log, **self._as_owner
            )
        wait_until(self._answers)

    def _answers(self) -> bool:
        assert self._process.poll() is None, (self._folder / "log").read_text()
        with suppress(psycopg.OperationalError), psycopg.connect(self.url("postgres")):
            return True
        return False

    def stop(self) -> None:
        """Without a checkpoint, as in a crash."""
        self._process.send_signal(signal.SIGQUIT)
        self._process.wait()


class Redis:
    """Keeps nothing on disk, so a restart loses every message."""

    def __init__(self, folder: Path) -> None:
        self.port = free_port()
        self.url = f"redis://:{PASSWORD}@127.0.0.1:{self.port}/0"
        self.client = redis.Redis.from_url(self.url)
        self._folder = folder

    def start(self) -> None:
        options = ["--bind", "127.0.0.1", "--port", str(self.port), "--save", "", "--requirepass", PASSWORD]
        self._process = subprocess.Popen(
            [program("redis-server"), *options], cwd=self._folder, stdout=subprocess.DEVNULL
        )
        wait_until(self._answers)

    def _answers(self) -> bool:
        assert self._process.poll() is None, "redis-server exited"
        with suppress(redis.ConnectionError):
            return self.client.ping()
        return False

    @contextmanager
    def silent(self) -> Iterator[None]:
        """Connections are accepted, and never answered."""
        self._process.send_signal(signal.SIGSTOP)
        try:
            yield
        finally:
            self._process.send_signal(signal.SIGCONT)

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()


@contextmanager
def _running(make: Callable) -> Iterator:
    with tempfile.TemporaryDirectory(prefix="laycan-") as folder:
        server = make(Path(folder))
        server.start()
        try:
            yield server
        finally:
            server.stop()


def private_postgres(durable: bool = False):
    """A context manager. Unless `durable`, commits do not wait for the disk."""
    return _running(lambda folder: Postgres(folder, durable))


def private_redis():
    return _running(Redis)
