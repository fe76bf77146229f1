import time

import pytest
from typer.testing import CliRunner

from laycan.app.access import KEYS_FRESH_SECONDS, create_key, refuse_open_bind, revoke_key
from laycan.app.schemas.samples import EVALUATION, SCENARIO
from laycan.cli import build_app
from laycan.solver.errors import InvalidInputError
from tests.support.api import answer, refusal

OTHER_SITE = "https://other.example"


def bearer(key):
    return {"Authorization": f"Bearer {key}"}


@pytest.fixture
def api(api_with):
    return api_with()


@pytest.fixture
def keys_command(tmp_path):
    environment = {"LAYCAN_DATA_DIR": str(tmp_path), "LAYCAN_DATABASE_URL": None}
    return lambda *arguments: CliRunner().invoke(build_app(), ["keys", *arguments], env=environment)


def test_a_key_works_from_when_it_is_made_until_it_is_revoked(api, keys_command, tmp_path):
    assert api.read("/v1/status")["keys_required"] is False

    key = keys_command("create", "[bold]erp").stdout.strip()

    assert api.get("/v1/status").headers["WWW-Authenticate"] == "Bearer"
    assert api.get("/v1/status", headers=bearer(key)).json()["scope"] == "write"
    assert all(key.encode() not in file.read_bytes() for file in tmp_path.iterdir())
    assert "[bold]erp" in keys_command("list").stdout
    assert key not in keys_command("list").stdout

    assert keys_command("revoke", "[bold]erp").exit_code == 0

    refusal(api.get("/v1/status", headers=bearer(key)), 401, "unauthorized")
    refusal(api.get("/v1/status"), 401, "unauthorized")


def test_a_name_means_one_key_in_force(keys_command):
    assert [keys_command("create", "erp").exit_code for _ in range(2)] == [0, 2]
    assert [keys_command("revoke", "erp").exit_code for _ in range(2)] == [0, 2]
    assert keys_command("create", "erp").exit_code == 0
    assert keys_command("create", "\x1b[2J").exit_code == 2


def test_every_route_with_data_needs_a_key_and_every_change_a_write_key(api):
    key = create_key(api.database, "viewer", "read")
    document = api.read("/openapi.json")
    for path, operations in document["paths"].items():
        for method in operations:
            stranger, reader = api.request(method, path), api.request(method, path, headers=bearer(key))
            assert stranger.status_code == (200 if path in ("/healthz", "/readyz") else 401), path
            assert (reader.status_code == 403) == (method != "get" and path != "/v1/evaluations"), path
    answer(api.post("/v1/evaluations", json=EVALUATION, headers=bearer(key)), 200)
    answer(api.get("/"), 200)


def test_a_wrong_key_is_not_echoed(api):
    key = create_key(api.database, "erp", "write")
    for header in (f"Bearer {key}x", f"Basic {key}", key):
        response = api.get("/v1/jobs", headers={"Authorization": header})
        refusal(response, 401, "unauthorized")
        assert key not in response.text


def test_a_public_bind_needs_a_key_and_stays_shut_when_the_last_is_revoked(api_with):
    api = api_with(host="0.0.0.0", peer="192.0.2.7")
    refuse_open_bind(api.database, "::1")
    with pytest.raises(InvalidInputError, match="laycan keys create"):
        refuse_open_bind(api.database, "0.0.0.0")
    key = create_key(api.database, "erp", "write")
    refuse_open_bind(api.database, "0.0.0.0")
    answer(api.get("/v1/jobs", headers=bearer(key) | {"Host": "fleet.example"}), 200)

    revoke_key(api.database, "erp")
    time.sleep(KEYS_FRESH_SECONDS)

    refusal(api.get("/v1/jobs"), 401, "unauthorized")
    with pytest.raises(InvalidInputError):
        refuse_open_bind(api.database, "0.0.0.0")


def test_without_keys_only_this_machine_is_answered(api, api_with):
    for host in ("localhost", "127.0.0.1:9", "[::1]:8000", "LOCALHOST:1"):
        answer(api.get("/v1/jobs", headers={"Host": host}), 200)
    for host in (
        "fleet.example",
        "localhost.fleet.example",
        "127.0.0.1.fleet.example",
        "[",
        "",
        "fleet.example@localhost",
    ):
        for path in ("/v1/jobs", "/healthz"):
            refusal(api.get(path, headers={"Host": host}), 403, "not_local")
    refusal(api.get("/v1/jobs", headers={"X-Forwarded-For": "192.0.2.7"}), 403, "not_local")
    refusal(api_with(peer="192.0.2.7").get("/v1/jobs"), 403, "not_local")


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": OTHER_SITE},
        {"Origin": "null"},
        {"Origin": "http://localhost:9"},
        {"Sec-Fetch-Site": "cross-site"},
    ],
)
def test_without_keys_another_site_cannot_write_even_if_cors_allows_all(api_with, headers):
    api = api_with(cors_origins=["*"])
    refusal(api.post("/v1/scenarios", json=SCENARIO, headers=headers), 403, "cross_site")
    answer(api.post("/v1/scenarios", json=SCENARIO, headers={"Origin": "http://localhost:8000"}), 201)


def test_cors_lets_in_the_named_sites_only(api_with):
    api = api_with(cors_origins=[OTHER_SITE])
    created = answer(api.post("/v1/scenarios", json=SCENARIO, headers={"Origin": OTHER_SITE}), 201)
    assert created.headers["Access-Control-Allow-Origin"] == OTHER_SITE
    assert "ETag" in created.headers["Access-Control-Expose-Headers"]

    create_key(api.database, "erp", "write")
    preflight = {"Access-Control-Request-Method": "PUT", "Access-Control-Request-Headers": "authorization"}
    answer(api.options("/v1/jobs", headers=preflight | {"Origin": OTHER_SITE}), 200)
    refused = api.options("/v1/jobs", headers=preflight | {"Origin": "https://third.example"})
    assert "Access-Control-Allow-Origin" not in refused.headers
