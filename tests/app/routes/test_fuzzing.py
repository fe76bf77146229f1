import os
import subprocess
import sys

from laycan.app.documents.plans import to_stored
from laycan.app.schemas import samples
from laycan.app.store.leases import claim_job, finish_attempt, renew_lease
from laycan.solver.model.plan import Plan
from tests.support.services import live_service

# Left out: that all data the schema allows is accepted. A schema cannot say that a port's id must be known.
CHECKS = (
    "not_a_server_error",
    "status_code_conformance",
    "content_type_conformance",
    "response_headers_conformance",
    "response_schema_conformance",
)
EXAMPLES = os.environ.get("FUZZ_EXAMPLES", "3")


def stored_ids(service):
    """Real records, so that the fuzzer gets past 404."""
    post = service.http.post
    scenario_id = post("/v1/scenarios", json=samples.SCENARIO).json()["id"]
    job_id = post("/v1/jobs", json={"scenario_id": scenario_id}).json()["id"]
    plan = Plan.model_validate(post("/v1/evaluations", json=samples.EVALUATION).json())
    with service.database.write() as connection:
        claimed = claim_job(connection, job_id, "test", 60)
        finish_attempt(connection, renew_lease(connection, claimed, 60, 1, to_stored(plan)), None)
    schedule_id = post("/v1/schedules", json=samples.SCHEDULE | {"scenario_id": scenario_id}).json()["id"]
    return {"scenario_id": scenario_id, "job_id": job_id, "schedule_id": schedule_id}


def test_schemathesis_finds_no_crash_and_no_mismatch(tmp_path):
    with live_service(concurrency=0) as service:
        ids = "".join(f'"path.{name}" = "{value}"\n' for name, value in stored_ids(service).items())
        # Deleting comes last, and with made-up ids, so that the records outlive the other routes' turns.
        keep = '[[operations]]\nexclude-name-regex = "^DELETE .*(scenario|job|schedule)_id}$"\n'
        (tmp_path / "schemathesis.toml").write_text(f"{keep}[operations.parameters]\n{ids}")
        command = [sys.executable, "-c", "from schemathesis.cli import schemathesis; schemathesis()", "run"]
        options = ["--seed=1", f"--max-examples={EXAMPLES}", "--phases=examples,fuzzing", "--no-color"]
        options += [f"--checks={','.join(CHECKS)}", "--suppress-health-check=all", "--request-timeout=120"]
        run = subprocess.run(
            [*command, f"{service.url}/openapi.json", *options], cwd=tmp_path, capture_output=True, text=True
        )

        assert run.returncode == 0, run.stdout[-8000:] + run.stderr
        assert service.events(
            "request", route="/v1/scenarios/{scenario_id}/actuals", method="POST", status=200
        )
        assert service.events("request_failed") == []
