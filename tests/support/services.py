"""Laycan's own processes, started as a user starts them. `live_service` is the short way to one."""

import json
import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

import httpx

from laycan.app.settings import Settings
from laycan.app.store.database import Database
from laycan.app.store.workers import WorkerRecord, live_workers
from tests.support.servers import free_port, private_postgres, private_redis, wait_until

__all__ = ["Service", "live_service", "private_postgres", "private_redis", "wait_until"]

FINISHED = ("succeeded", "failed", "cancelled")
# Room for a job that has to compile its kernels on a loaded machine.
_JOB_SECONDS = 600


class Service:
    """One deployment, for `with`. `settings` are named as in `Settings`; none comes from the environment."""

    def __init__(self, folder: Path, **settings: object) -> None:
        self.port = settings.get("port") or free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.http = httpx.Client(base_url=self.url, timeout=60, trust_env=False)
        self.processes: list[subprocess.Popen] = []
        self._log = folder / "service.log"
        settings = {"data_dir": folder / "data", "warm_up": False} | settings
        self.environment = {
            name: value
            for name, value in os.environ.items()
            if not name.startswith("LAYCAN_") or name == "LAYCAN_CACHE_DIR"
        } | _as_variables(settings)
        # Tests start dozens of processes, each of which would compile the whole package again.
        self.environment.pop("PYTHONDONTWRITEBYTECODE", None)
        stored_in = Settings(data_dir=settings["data_dir"], database_url=settings.get("database_url"))
        self.database = Database(stored_in.database_address)

    def __enter__(self) -> "Service":
        return self

    def __exit__(self, error_type: type | None, *_: object) -> None:
        for process in self.processes:
            self.signal_group(process, signal.SIGKILL)
            process.wait()
        self.http.close()
        self.database.close()
        if error_type is not None and self._log.exists():
            print(self.log[-20_000:], file=sys.stderr)

    def start(self, *arguments: str, within: Sequence[str] = (), **settings: object) -> subprocess.Popen:
        """`laycan ARGUMENTS`, at the head of a process group of its own. `within` is a command to run it."""
        with self._log.open("a") as log:
            process = subprocess.Popen(
                [*within, sys.executable, "-m", "laycan", *arguments],
                env=self.environment | _as_variables(settings),
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
        self.processes.append(process)
        return process

    def serve(self, **settings: object) -> subprocess.Popen:
        process = self.start("serve", "--port", str(self.port), **settings)
        self.wait_for_http(process)
        return process

    def wait_for_http(self, process: subprocess.Popen) -> None:
        def answers() -> bool:
            assert process.poll() is None, self.log
            with suppress(httpx.TransportError):
                return self.http.get("/healthz").is_success
            return False

        wait_until(answers)

    def signal_group(self, process: subprocess.Popen, number: int) -> None:
        """Signal a command and its children."""
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, number)

    def workers(self) -> list[WorkerRecord]:
        with self.database.read() as connection:
            return live_workers(connection)

    @property
    def log(self) -> str:
        return self._log.read_text()

    def events(self, event: str, **fields: object) -> list[dict]:
        """The log's lines for `event` that have these fields."""
        lines = [json.loads(line) for line in self.log.split("\n")[:-1] if line.startswith("{")]
        return [line for line in lines if (fields | {"event": event}).items() <= line.items()]

    def submit(self, scenario: dict, kind: str = "plan", **options: object) -> str:
        response = self.http.post("/v1/jobs", json={"kind": kind, "scenario": scenario, "options": options})
        assert response.status_code == 202, response.text
        return response.json()["id"]

    def job(self, job_id: str) -> dict:
        return self.http.get(f"/v1/jobs/{job_id}").raise_for_status().json()

    def result(self, job_id: str) -> dict:
        return self.http.get(f"/v1/jobs/{job_id}/result").raise_for_status().json()

    def wait_for(self, job_id: str, **fields: object) -> dict:
        """The job, once it has these fields; with none given, once it has finished."""

        def reached() -> dict | None:
            job = self.job(job_id)
            if fields and fields.items() <= job.items():
                return job
            if job["status"] not in FINISHED:
                return None
            assert not fields, f"finished without reaching {fields}: {job}"
            return job

        return wait_until(reached, _JOB_SECONDS, pause=0.1)


def _as_variables(settings: dict[str, object]) -> dict[str, str]:
    return {f"LAYCAN_{name.upper()}": str(value) for name, value in settings.items()}


@contextmanager
def live_service(**settings: object) -> Iterator[Service]:
    """A keyless `laycan serve` on SQLite in a temporary folder; with `broker_url`, a `laycan worker` too."""
    with (
        tempfile.TemporaryDirectory(prefix="laycan-") as folder,
        Service(Path(folder), **settings) as service,
    ):
        if "broker_url" in settings:
            service.start("worker")
        service.serve()
        yield service
