from datetime import UTC, datetime, timedelta

from sqlalchemy import update

from laycan.app.broker import QUEUE_NAME, Broker
from laycan.app.settings import Settings
from laycan.app.store.documents import get_job_document
from laycan.app.store.jobs import cancel_job
from laycan.app.store.leases import StoredResult, hand_back, renew_lease
from laycan.app.store.tables import jobs
from laycan.worker.sweeper import Sweeper, recover
from tests.support.stored import at_once, claim, complete, endings, queue_job, reread, store_scenario

LONG_AGO = datetime(2001, 1, 1, tzinfo=UTC)


def sweeper(database, settings, **changes):
    settings = settings.model_copy(update=changes)
    return Sweeper(database, settings, Broker(settings))


def set_on_every_job(database, **values):
    with database.write() as connection:
        connection.execute(update(jobs).values(values))


def test_of_workers_that_claim_at_once_one_gets_the_job(database):
    job = queue_job(database)
    assert [claimed.attempts for claimed in at_once(lambda: claim(database, job)) if claimed] == [1]


def test_an_earlier_attempt_cannot_write(database, settings):
    job = queue_job(database)
    stale = claim(database, job, lease_seconds=-1)
    sweeper(database, settings).recover_lost_jobs()
    current = claim(database, job)
    with database.write() as connection:
        assert renew_lease(connection, current, 60, 0.1, StoredResult("current", 1, True))
        assert renew_lease(connection, stale, 60, 0.9, StoredResult("stale", 9, True)) is None
        assert get_job_document(connection, job.id, "result") == "current"
    assert (reread(database, job.id).progress, reread(database, job.id).best_profit) == (0.1, 1)


def test_sweepers_count_one_loss_once_and_leave_live_leases(database, settings):
    lost, live = claim(database, queue_job(database), lease_seconds=-1), claim(database, queue_job(database))
    at_once(sweeper(database, settings).recover_lost_jobs)
    assert (reread(database, lost.id).status, reread(database, lost.id).lost_attempts) == ("queued", 1)
    assert reread(database, live.id).status == "running"


def test_a_lease_renewed_under_the_sweepers_eyes_holds(database, settings):
    seen = claim(database, queue_job(database), lease_seconds=-1)
    with database.write() as connection:
        renew_lease(connection, seen, 60, 0, None)
    recover(database, settings, seen, "stopped answering")
    assert reread(database, seen.id).status == "running"


def test_only_lost_attempts_count_towards_the_cap(database, settings):
    job = queue_job(database)
    for _ in range(3):
        claimed = claim(database, job)
        with database.write() as connection:
            hand_back(connection, claimed)
    for status in ("queued", "failed"):
        claim(database, job, lease_seconds=-1)
        sweeper(database, settings, max_attempts=2).recover_lost_jobs()
        assert reread(database, job.id).status == status
    assert reread(database, job.id).error["code"] == "worker_lost"
    assert endings(database) == 1


def test_a_cancel_does_not_wait_for_the_lease_of_a_dead_worker(database, settings):
    job = claim(database, queue_job(database), lease_seconds=3600)
    with database.write() as connection:
        assert cancel_job(connection, job.id).status == "running"
    set_on_every_job(database, cancel_requested_at=datetime.now(UTC) - timedelta(seconds=1.5))
    sweeper(database, settings).recover_lost_jobs()
    assert reread(database, job.id).status == "cancelled"


def test_a_long_queue_is_published_again_only_when_messages_are_missing(database, settings, redis):
    announcer = sweeper(database, settings, broker_url=Settings(broker_url=redis.url).broker_url)
    for _ in range(3):
        queue_job(database)
    for flushed in (False, False, True):
        if flushed:
            redis.client.flushall()
        set_on_every_job(database, announced_at=LONG_AGO)
        announcer.announce_queued_jobs()
        assert redis.client.llen(QUEUE_NAME) == 3


def test_retention_is_off_unless_set_and_spares_what_is_in_use(database, settings):
    scenario = store_scenario(database)
    old, latest = (complete(database, queue_job(database, scenario)) for _ in range(2))
    inline = complete(database, queue_job(database, store_scenario(database, inline=True)))
    set_on_every_job(database, finished_at=LONG_AGO)
    recent, queued = complete(database, queue_job(database, scenario, "comparison")), queue_job(database)

    def left():
        return [job for job in (old, latest, inline, recent, queued) if reread(database, job.id)]

    sweeper(database, settings).purge_old_jobs()
    assert len(left()) == 5
    sweeper(database, settings, retention_days=30).purge_old_jobs()
    assert left() == [latest, recent, queued]
