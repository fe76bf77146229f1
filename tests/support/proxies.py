"""A private PgBouncer and a private Apache, each in front of a server that the test started."""

import socket
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from tests.support.servers import PASSWORD, as_owner_of, free_port, program, wait_until

_PGBOUNCER = """
[databases]
* = host=127.0.0.1 port={behind}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = {port}
unix_socket_dir =
auth_type = scram-sha-256
auth_file = users
pool_mode = transaction
default_pool_size = 3
server_round_robin = 1
"""
_MODULES = ("mpm_event", "authz_core", "filter", "deflate", "proxy", "proxy_http")
_APACHE = """
ServerName localhost
Listen 127.0.0.1:{port}
PidFile pid
ErrorLog log
DefaultRuntimeDir .
AllowEncodedSlashes NoDecode
SetOutputFilter DEFLATE
ProxyPass {prefix} http://127.0.0.1:{behind}{passed_on} nocanon
"""


@contextmanager
def pgbouncer(postgres, database_url: str) -> Iterator[str]:
    """The database's URL through a pool in transaction mode."""
    port = free_port()
    files = {
        "config": _PGBOUNCER.format(port=port, behind=postgres.port),
        "users": f'"laycan" "{PASSWORD}"\n',
    }
    with _listening([program("pgbouncer"), "config"], files, port):
        yield database_url.replace(f":{postgres.port}/", f":{port}/")


@contextmanager
def apache(service, prefix: str, *, strips: bool) -> Iterator[str]:
    """The URL of the service under `prefix`, through a proxy that compresses."""
    port = free_port()
    config = "".join(
        f"LoadModule {name}_module /usr/lib/apache2/modules/mod_{name}.so\n" for name in _MODULES
    )
    config += _APACHE.format(
        port=port, behind=service.port, prefix=prefix, passed_on="" if strips else prefix
    )
    with _listening([program("apache2"), "-X", "-d", ".", "-f", "config"], {"config": config}, port):
        yield f"http://127.0.0.1:{port}{prefix}"


@contextmanager
def _listening(command: list[str], files: dict[str, str], port: int) -> Iterator[None]:
    with tempfile.TemporaryDirectory(prefix="laycan-") as name:
        folder = Path(name)
        for file, text in files.items():
            (folder / file).write_text(text)
        with (folder / "log").open("a") as log:
            process = subprocess.Popen(command, stdout=log, stderr=log, **as_owner_of(folder))

        def accepts() -> bool:
            assert process.poll() is None, (folder / "log").read_text()
            with socket.socket() as probe:
                return probe.connect_ex(("127.0.0.1", port)) == 0

        try:
            wait_until(accepts)
            yield
        finally:
            process.kill()
            process.wait()
