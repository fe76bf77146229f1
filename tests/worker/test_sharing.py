"""A comparison's samples and pairs, spread over workers."""

import json
import os
import signal
import threading

import pytest
from sqlalchemy import func, select

from laycan.app.settings import Settings
from laycan.app.store.documents import get_job_document
from laycan.app.store.jobs import cancel_job
from laycan.app.store.leases import hand_back
from laycan.app.store.pieces import claim_free_piece, claim_own_piece, offer_pieces, renew_piece
from laycan.app.store.tables import job_pieces
from laycan.solver.generating import generate_tramp
from laycan.solver.model.options import Options
from laycan.solver.model.validation import parse_scenario
from laycan.solver.questions.compare import compare, compare_arms
from laycan.worker.runner import Runner
from tests.support.faults import start_all
from tests.support.services import wait_until
from tests.support.stored import (
    at_once,
    claim,
    endings,
    queue_job,
    reread,
    run_here,
    store_scenario,
)

PAIRS = generate_tramp(cargoes=8, vessels=3, pairs=2)
OPTIONS = {
    "iterations": 60,
    "samples": 8,
    "by_pair": True,
    "arms": [{"option": "molco", "tolerance_percent": 10}],
}


def figures(result):
    """All but the solver's reports, which hold times."""
    return json.loads(json.dumps(result), object_hook=lambda each: each | {"solver": None})


@pytest.fixture(scope="module")
def one_workers_answer():
    return figures(compare(parse_scenario(PAIRS), Options(**OPTIONS)).model_dump(mode="json"))


def pieces_left(database):
    with database.read() as connection:
        return connection.execute(select(func.count()).select_from(job_pieces)).scalar()


def offered(database, count, **options):
    """A claimed comparison whose arms are done."""
    job = claim(
        database,
        queue_job(database, store_scenario(database, PAIRS), "comparison", options=OPTIONS | options),
    )
    arms = compare_arms(parse_scenario(PAIRS), Options(**OPTIONS))
    with database.write() as connection:
        assert offer_pieces(connection, job, arms.model_dump_json(), count)
    return job


def test_two_celery_workers_give_one_workers_answer_though_both_are_killed(celery, one_workers_answer):
    start_all(celery, concurrency=2)
    wait_until(lambda: len(celery.workers()) == 2)
    job_id = celery.submit(PAIRS, "comparison", **OPTIONS)
    # The helper has yet to load its kernels, so the job is far from done.
    wait_until(lambda: celery.events("piece_started"), 600, pause=0.01)
    for worker in celery.workers():
        os.kill(worker.pid, signal.SIGKILL)
    celery.wait_for(job_id, status="succeeded")
    assert figures(celery.result(job_id)) == one_workers_answer
    assert (endings(celery.database), pieces_left(celery.database)) == (1, 0)


def test_what_a_helper_solved_outlives_the_jobs_worker_and_gives_the_same_answer(
    database, one_workers_answer, monkeypatch
):
    job, helper = offered(database, 10), Runner(database, Settings(), "helper")
    assert [helper.help_with_a_piece() for _ in range(11)] == [True] * 10 + [False]
    with database.write() as connection:
        hand_back(connection, job)
    for search in ("compare_arms", "run_piece"):
        monkeypatch.setattr(f"laycan.worker.comparing.{search}", None)
    assert run_here(database, job).status == "succeeded"
    with database.read() as connection:
        assert figures(json.loads(get_job_document(connection, job.id, "result"))) == one_workers_answer
        assert get_job_document(connection, job.id, "arms") is None


def test_a_piece_goes_to_one_helper_and_when_its_lease_ends_only_to_the_jobs_worker(database):
    job = offered(database, 4)

    def take(lease_seconds=0):
        with database.write() as connection:
            return claim_free_piece(connection, "helper", lease_seconds)

    held = take(60)
    taken = [piece for piece in at_once(take) if piece]
    assert sorted(piece.number for piece in taken) == [1, 2, 3]
    with database.write() as connection:
        assert claim_own_piece(connection, job).number == 1
        assert not renew_piece(connection, min(taken, key=lambda piece: piece.number), 60)
        assert renew_piece(connection, held, 60)


@pytest.mark.parametrize("settings", ["sqlite"], indirect=True)
def test_a_helper_leaves_its_piece_for_a_job_of_its_own_and_at_a_cancel(database):
    job, helper = offered(database, 1, iterations=10**12), Runner(database, Settings(), "helper")

    def helping():
        thread = threading.Thread(target=wait_until, args=[helper.help_with_a_piece], daemon=True)
        thread.start()
        wait_until(helper.lease.locked)
        return thread

    helping()
    own = queue_job(database, options={"iterations": 10})
    helper.run_job(own.id)
    assert reread(database, own.id).status == "succeeded"
    thread = helping()
    with database.write() as connection:
        cancel_job(connection, job.id)
    thread.join(600)
    assert (thread.is_alive(), helper.help_with_a_piece()) == (False, False)
