"""Other people's clients, and a proxy, in front of a running service."""

import json
import subprocess
import sys
from pathlib import Path

import httpx
import pytest

from laycan.app.access import create_key
from tests.support.proxies import apache
from tests.support.servers import program, wait_until
from tests.support.services import live_service
from tests.support.stored import ONE_CARGO

HERE = Path(__file__).parent
# A short run needs no optimising compiler.
JAVA = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"]


@pytest.fixture(scope="module")
def keyless():
    with live_service() as service:
        yield service


def output(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, timeout=600, **options)
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout


def test_clients_that_offer_http2_can_post_a_job(keyless, tmp_path):
    url, job = f"{keyless.url}/v1/jobs", tmp_path / "job.json"
    job.write_text(json.dumps({"scenario": ONE_CARGO, "options": {"iterations": 1}}))
    curl = [program("curl"), "--http2", "--noproxy", "*", "-sw", "%{http_code}", "-o", tmp_path / "answer"]
    assert output(*curl, "-H", "Content-Type: application/json", "-d", f"@{job}", url) == "202"
    program("javac")
    assert output(program("java"), *JAVA, HERE / "PostJob.java", url, job) == "202"
    assert "upgrade" not in keyless.log


def test_a_client_made_by_openapi_generator_runs_the_main_job(keyless, tmp_path, monkeypatch):
    (jar,) = Path(pytest.importorskip("openapi_generator_cli").__file__).parent.glob("*.jar")
    (tmp_path / "openapi.json").write_bytes(keyless.http.get("/openapi.json").content)
    generate = "generate -i openapi.json -g python --package-name laycan_client --global-property"
    parts = "apis,models,supportingFiles,apiTests=false,modelTests=false,apiDocs=false,modelDocs=false"
    output(program("java"), *JAVA, "-jar", jar, *generate.split(), parts, cwd=tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    printed = output(sys.executable, HERE / "main_job.py", keyless.url, json.dumps(ONE_CARGO))
    assert printed.split() == ["succeeded", "Plan", "4000.0", "C"]


@pytest.fixture(scope="module")
def prefixed():
    with live_service(path_prefix="/tools/laycan/") as service:
        service.key = create_key(service.database, "desk", "write")
        yield service


@pytest.mark.parametrize("strips", [True, False])
def test_the_api_works_under_a_prefix_behind_a_proxy_that_compresses(prefixed, strips):
    with (
        apache(prefixed, "/tools/laycan", strips=strips) as url,
        httpx.Client(base_url=url, trust_env=False, timeout=60) as http,
    ):
        wait_until(lambda: http.get("/v1/jobs").status_code == 401)
        http.headers["Authorization"] = f"Bearer {prefixed.key}"
        scenario = http.base_url.join(http.post("/v1/scenarios", json=ONE_CARGO).headers["Location"])
        tag = http.get(scenario).raise_for_status().headers["ETag"]
        assert tag == '"1-gzip"'
        assert http.get(scenario, headers={"If-None-Match": tag}).status_code == 304
        changes = [http.put(scenario, json=ONE_CARGO, headers={"If-Match": tag}) for _ in range(2)]
        assert [change.status_code for change in changes] == [200, 412]
        assert http.put(f"{scenario}/cargoes/a%2Fb", json=ONE_CARGO["cargoes"][0] | {"id": "a/b"}).is_success
        assert http.get("/openapi.json").json()["servers"] == [{"url": "/tools/laycan"}]
