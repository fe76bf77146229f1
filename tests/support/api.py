"""The real app on a private SQLite file, called in this process."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import httpx
from anyio.from_thread import BlockingPortal
from fastapi import FastAPI

from laycan.app.documents.plans import to_stored
from laycan.app.main import create_app
from laycan.app.schemas import samples
from laycan.app.settings import Settings
from laycan.app.store.database import Database
from laycan.app.store.leases import claim_job, finish_attempt, renew_lease
from laycan.app.store.migrating import migrate
from laycan.solver.model.plan import Plan
from laycan.solver.model.validation import parse_scenario
from laycan.solver.questions.plan import check


class _InProcess(httpx.BaseTransport):
    def __init__(self, app: FastAPI, portal: BlockingPortal, peer: str) -> None:
        self._asgi, self._portal = httpx.ASGITransport(app, client=(peer, 50000)), portal

    def handle_request(self, request: httpx.Request) -> httpx.Response:
        request.read()
        return self._portal.call(self._send, request)

    async def _send(self, request: httpx.Request) -> httpx.Response:
        response = await self._asgi.handle_async_request(request)
        return httpx.Response(response.status_code, headers=response.headers, content=await response.aread())


class Api(httpx.Client):
    def __init__(self, app: FastAPI, portal: BlockingPortal, peer: str) -> None:
        super().__init__(base_url="http://localhost:8000", transport=_InProcess(app, portal, peer))
        self.app = app
        self.settings: Settings = app.state.backend.settings
        self.database: Database = app.state.backend.database

    def store(self, scenario: dict[str, Any] = samples.SCENARIO) -> str:
        """Returns the URL of the new scenario."""
        return answer(self.post("/v1/scenarios", json=scenario), 201).headers["Location"]

    def submit(self, **request: Any) -> dict[str, Any]:
        return answer(self.post("/v1/jobs", json=request), 202).json()

    def finish(self, job: dict[str, Any], result: Any, *, still_running: bool = False) -> str:
        """Plays the worker, which found `result`. Returns the job's URL."""
        with self.database.write() as connection:
            claimed = claim_job(connection, job["id"], "test", 60)
            renewed = renew_lease(connection, claimed, 60, 0.5, to_stored(result))
            if not still_running:
                finish_attempt(connection, renewed, None)
        return f"/v1/jobs/{job['id']}"

    def planned(self, scenario_url: str, plan: dict[str, Any] = samples.EVALUATION["plan"]) -> str:
        """A finished job whose result is `plan`, checked. No kernel has to be compiled for it."""
        checked = check(parse_scenario(self.read(scenario_url)["scenario"]), Plan.model_validate(plan))
        return self.finish(self.submit(scenario_id=id_in(scenario_url)), checked)

    def read(self, url: str, **params: Any) -> Any:
        return answer(self.get(url, params=params), 200).json()


@contextmanager
def open_api(portal: BlockingPortal, folder: Path, peer: str = "127.0.0.1", **settings: Any) -> Iterator[Api]:
    """Apps that share `portal` share its event loop, and so the child processes that are slow to start."""
    app = create_app(Settings(**{"data_dir": folder, "database_url": None, "broker_url": None} | settings))
    with Api(app, portal, peer) as api, closing(api.database):
        if "database_url" not in settings:
            migrate(api.database)
        yield api


def answer(response: Any, status: int) -> Any:
    assert response.status_code == status, response.text
    return response


def refusal(response: Any, status: int, code: str) -> dict[str, str]:
    """Checks that it is a whole RFC 9457 problem, and returns its messages by path."""
    problem = answer(response, status).json()
    assert response.headers["Content-Type"] == "application/problem+json"
    assert (problem["status"], problem["code"]) == (status, code), problem
    assert problem["title"]
    assert problem["detail"]
    assert problem["request_id"] == response.headers["X-Request-Id"]
    return {fault["path"]: fault["message"] for fault in problem["errors"]}


def id_in(url: str) -> str:
    return url.rpartition("/")[2]
