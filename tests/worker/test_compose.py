"""No Docker engine is needed: the compose file's commands, settings and checks run as local processes."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import yaml

from tests.support.faults import assert_each_succeeded_once
from tests.support.servers import PASSWORD, free_port
from tests.support.services import Service, wait_until
from tests.support.stored import ONE_CARGO

ROOT = Path(__file__).parents[2]
COMPOSE = (ROOT / "docker-compose.yml").read_text()


def localised(postgres, redis, api_port):
    """The services, with only their addresses and passwords changed to those of the private servers."""
    database = postgres.new_database().rpartition("/")[2]
    text = re.sub(r"\$\{POSTGRES_PASSWORD:\?[^}]*\}", PASSWORD, COMPOSE)
    for there, here in {
        "@postgres:5432/laycan": f"@127.0.0.1:{postgres.port}/{database}",
        "//redis:6379": f"//:{PASSWORD}@127.0.0.1:{redis.port}",
        "0.0.0.0": "127.0.0.1",
        "8000": str(api_port),
    }.items():
        assert there in text
        text = text.replace(there, here)
    return yaml.safe_load(text)["services"]


def run(command, environment):
    program = {"laycan": [sys.executable, "-m", "laycan"], "python": [sys.executable]}[command[0]]
    return subprocess.run([*program, *command[1:]], env=environment, capture_output=True, text=True)


def test_the_compose_files_services_make_a_working_system(tmp_path, postgres, redis):
    port = free_port()
    services = localised(postgres, redis, port)
    shared = services["migrate"]["environment"]
    settings = {name.removeprefix("LAYCAN_").lower(): value for name, value in shared.items()}
    with Service(tmp_path, port=port, **settings) as system:

        def start(name):
            assert services[name]["environment"] == shared
            return system.start(*services[name]["command"])

        def is_healthy(name):
            return run(services[name]["healthcheck"]["test"][1:], system.environment).returncode == 0

        (first_key,) = re.findall(r"docker compose run --rm migrate (keys .*)", manual())
        key = run(["laycan", *shlex.split(first_key)], system.environment).stdout.strip()
        assert start("migrate").wait(120) == 0
        assert not is_healthy("worker")
        api, *_ = [start(name) for name in ("api", "scheduler", "worker", "worker")]
        system.wait_for_http(api)
        wait_until(lambda: len(system.workers()) == 2)
        assert [is_healthy(name) for name in ("api", "scheduler", "worker")] == [True] * 3

        assert system.http.get("/v1/jobs").status_code == 401
        system.http.headers["Authorization"] = f"Bearer {key}"
        assert_each_succeeded_once(system, system.submit(ONE_CARGO, iterations=10))
        assert key not in system.log


def manual():
    return (ROOT / "docs" / "operation.md").read_text()


def test_workers_can_be_scaled_and_only_the_api_is_published():
    services = yaml.safe_load(COMPOSE)["services"]
    assert [name for name, service in services.items() if "ports" in service] == ["api"]
    assert [name for name, service in services.items() if "healthcheck" not in service] == ["migrate"]
    assert not any("container_name" in service for service in services.values())


def test_the_image_copies_files_that_exist_and_does_not_run_as_root():
    dockerfile = (ROOT / "Dockerfile").read_text()
    copied = [
        name for line in re.findall(r"^COPY (?!--)(.*) \S+$", dockerfile, re.M) for name in line.split()
    ]
    assert copied
    for name in copied:
        assert (ROOT / name).exists()
        assert f"!{name}" in (ROOT / ".dockerignore").read_text().split()
    assert re.findall(r"^USER (.*)", dockerfile, re.M)[-1] not in ("0", "root")
