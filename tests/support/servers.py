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
    found = str(installed[-1]) if installed else shutil.which(name) or shutil.which(name, path="/usr/sbin")
    if found is None:
        if os.environ.get("CI") or "PYTEST_CURRENT_TEST" not in os.environ:
            raise RuntimeError(f"{name} is not installed")
        import pytest

        pytest.skip(f"{name} is not installed")
    return found


def as_owner_of(folder: Path) -> dict:
    """Arguments of `Popen` for a server that will not run as root, and is given the folder."""
    if os.geteuid() != 0:
        return {"cwd": folder}
    nobody = pwd.getpwnam("nobody")
    for path in (folder, *folder.iterdir()):
        os.chown(path, nobody.pw_uid, nobody.pw_gid)
    return {"cwd": folder, "user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}


class Postgres:
    def __init__(self, folder: Path, durable: bool) -> None:
        self.port = free_port()
        self._folder = folder
        self._durable = durable
        self._reused = ""
        (folder / "password").write_text(PASSWORD)
        self._as_owner = as_owner_of(folder)
        options = "-D data -U laycan --pwfile password -A scram-sha-256 -E UTF8 --no-locale --no-sync"
        subprocess.run(
            [program("initdb"), *options.split()], check=True, capture_output=True, **self._as_owner
        )

    def url(self, database: str) -> str:
        return f"postgresql://laycan:{PASSWORD}@127.0.0.1:{self.port}/{database}"

    def new_database(self, traits: str = "", **settings: str) -> str:
        """The URL of an empty database. `traits` end its CREATE DATABASE, such as `ENCODING 'LATIN1'`."""
        name = f"test_{secrets.token_hex(4)}"
        with psycopg.connect(self.url("postgres"), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name} TEMPLATE template0 {traits}")
            for setting, value in settings.items():
                connection.execute(f"ALTER DATABASE {name} SET {setting} = '{value}'")
        return self.url(name)

    def emptied_database(self) -> str:
        """The same one each time, since a whole database is slow to make and slower to delete."""
        self._reused = self._reused or self.new_database()
        with psycopg.connect(self._reused) as connection:
            connection.execute("DROP SCHEMA public CASCADE; CREATE SCHEMA public")
        return self._reused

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

    def __init__(self, folder: Path, password: str, tls: bool) -> None:
        self.port = free_port()
        self.url = f"redis://:{password}@127.0.0.1:{self.port}/0"
        self.client = redis.Redis.from_url(self.url)
        self._folder = folder
        self._options = ["--bind", "127.0.0.1", "--port", str(self.port), "--requirepass", password]
        if tls:
            self._offer_tls(password)

    def _offer_tls(self, password: str) -> None:
        """On a second port, with a certificate for `localhost` that no authority has signed."""
        port, self.certificate = free_port(), self._folder / "certificate.pem"
        self.tls_url = f"rediss://:{password}@localhost:{port}/0"
        request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -addext subjectAltName=DNS:localhost"
        command = [program("openssl"), *request.split(), "-keyout", "key.pem", "-out", self.certificate]
        subprocess.run(command, cwd=self._folder, check=True, capture_output=True)
        self._options += ["--tls-port", str(port), "--tls-auth-clients", "no"]
        self._options += ["--tls-cert-file", self.certificate, "--tls-key-file", "key.pem"]

    def start(self) -> None:
        options = [*self._options, "--save", ""]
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


def private_redis(password: str = PASSWORD, tls: bool = False):
    return _running(lambda folder: Redis(folder, password, tls))
