"""What the service's commands do, and refuse, as they start."""

import socket
import subprocess
import sys

import pytest

from laycan import examples
from laycan.worker.warming import REHEARSALS
from tests.support.faults import has_exited
from tests.support.services import Service, wait_until
from tests.support.stored import ONE_CARGO


def refusal(service, *arguments, **settings):
    assert service.start(*arguments, **settings).wait(120) == 2
    assert "Traceback" not in service.log
    return service.log


def test_serve_will_not_listen_beyond_loopback_without_a_key(built_in):
    assert "laycan keys create" in refusal(
        built_in, "serve", "--host", "0.0.0.0", "--port", str(built_in.port)
    )


def test_a_data_folder_that_cannot_be_made_is_named(built_in, tmp_path):
    (tmp_path / "file").touch()
    assert "LAYCAN_DATA_DIR" in refusal(built_in, "migrate", data_dir=tmp_path / "file" / "folder")


def test_a_refused_password_is_not_printed(tmp_path, postgres):
    url = f"postgresql://laycan:wrong-but-secret@127.0.0.1:{postgres.port}/postgres"
    with Service(tmp_path, database_url=url) as service:
        assert "LAYCAN_DATABASE_URL" in refusal(service, "migrate")
        assert "wrong-but-secret" not in service.log


@pytest.mark.parametrize("fault", ["?no_such_option=1", "?connect_timeout=soon", "_missing"])
def test_a_bad_database_url_is_named_without_a_traceback(built_in, postgres, fault):
    assert "LAYCAN_DATABASE_URL" in refusal(
        built_in, "keys", "list", database_url=postgres.url("postgres") + fault
    )


def test_serve_runs_in_a_pod_and_runs_nothing_from_its_working_folder(built_in, tmp_path, monkeypatch):
    for name in ("signal", "pickle", "anyio"):
        (tmp_path / f"{name}.py").write_text("open('ran', 'w')")
    monkeypatch.chdir(tmp_path)
    built_in.environment.pop("PYTHONSAFEPATH", None)
    built_in.serve(port="tcp://127.0.0.1:80")
    built_in.wait_for(built_in.submit(ONE_CARGO, iterations=10), status="succeeded")
    assert not (tmp_path / "ran").exists()


def test_a_child_watches_its_parent_without_reading_standard_input():
    """On Windows, that would hang the loading of OpenBLAS."""
    child = (
        "import os, threading; from laycan.worker.loops import wait_for, when_parent_lets_go\n"
        "when_parent_lets_go((gone := threading.Event()).set)\n"
        "print(os.path.samestat(os.fstat(0), os.stat(os.devnull)), gone.wait(0.2), flush=True)\n"
        "wait_for(gone)"
    )
    with subprocess.Popen(
        [sys.executable, "-c", child], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as process:
        assert process.stdout.readline().split() == [b"True", b"False"]
        process.stdin.close()
        assert process.wait(60) == 0


def test_a_port_in_use_is_refused_before_any_worker_starts(built_in):
    with socket.create_server(("127.0.0.1", built_in.port)):
        assert "--port" in refusal(built_in, "serve", "--port", str(built_in.port))
    assert not built_in.events("worker_started")


def test_a_cold_cache_is_filled_by_a_child_that_ends_with_the_service(tmp_path):
    with Service(tmp_path, warm_up=True, cache_dir=tmp_path / "empty") as service:
        command = service.serve()
        (compiler,) = wait_until(lambda: service.events("worker_compiling"))
        # Claimed at once, though the child needs many seconds more.
        job_id = service.submit(ONE_CARGO)
        wait_until(lambda: service.events("job_started", job_id=job_id))
        assert service.events("worker_compiling") == [compiler]
        command.kill()
        wait_until(lambda: has_exited(compiler["pid"]))


def test_a_warm_worker_compiles_nothing_for_its_first_job(tmp_path):
    for rehearse in REHEARSALS.values():
        # Fills the cache at this process's priority, which a loaded machine cannot starve.
        rehearse()
    with Service(tmp_path, warm_up=True) as service:
        service.serve()
        wait_until(lambda: service.events("worker_warm"), 600)
        for example in ("atlantic", "dry-bulk", "port-codes", "tanker-desk"):
            service.wait_for(service.submit(examples.load(example), iterations=50), status="succeeded")
        assert not service.events("job_compiling")
        assert not service.events("background_task_failed")
