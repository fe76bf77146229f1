from datetime import UTC, datetime, timedelta

import pytest

from laycan.app.cron import latest_slot, next_slot
from laycan.solver.errors import InvalidInputError


def utc(text):
    return datetime.fromisoformat(text).replace(tzinfo=UTC)


def slots_seen(cron, timezone, start, hours):
    """Every answer to "what is next?", asked each ten minutes."""
    moments = [utc(start) + timedelta(minutes=10 * step) for step in range(6 * hours)]
    slots = [next_slot(cron, timezone, moment) for moment in moments]
    assert all(slot > moment for slot, moment in zip(slots, moments, strict=True))
    return sorted(set(slots))


def test_a_time_that_spring_skips_fires_just_after_the_jump():
    expected = [utc("2027-03-27T01:30"), utc("2027-03-28T01:00"), utc("2027-03-29T00:30")]
    assert slots_seen("30 2 * * *", "Europe/Oslo", "2027-03-27", 48) == expected


def test_a_time_that_autumn_repeats_fires_once():
    expected = [utc("2027-10-30T00:30"), utc("2027-10-31T00:30"), utc("2027-11-01T01:30")]
    assert slots_seen("30 2 * * *", "Europe/Oslo", "2027-10-30", 48) == expected


@pytest.mark.parametrize("start", ["2027-03-27T21:00", "2027-10-30T21:00"])
def test_an_hourly_schedule_fires_each_real_hour_across_a_change(start):
    expected = [utc(start) + timedelta(hours=hour) for hour in range(1, 9)]
    assert slots_seen("0 * * * *", "Europe/Oslo", start, 8) == expected


@pytest.mark.parametrize("cron", ["* * * * *", "30 2 * * *", "*/20 1-3 * * 0", "0 0 1 * *"])
@pytest.mark.parametrize("moment", ["2027-10-31T00:30", "2027-10-31T01:10", "2027-11-02T12:00:30"])
def test_the_latest_slot_is_the_one_that_walking_forward_finds(cron, moment):
    due = next_slot(cron, "Europe/Oslo", utc("2027-10-30" if cron == "* * * * *" else "2027-08-01"))
    walked = due
    while (following := next_slot(cron, "Europe/Oslo", walked)) <= utc(moment):
        walked = following
    assert latest_slot(cron, "Europe/Oslo", due, utc(moment)) == walked


@pytest.mark.parametrize(
    "cron",
    ["", "nightly", "* * * * * *", "61 * * * *", "0 0 30 2 *", "*/0 * * * *", "² * * * *", "0 0 * * 1#9"],
)
def test_a_bad_expression_is_refused_with_an_example(cron):
    with pytest.raises(InvalidInputError, match=r"cron: .*0 2 \* \* \*"):
        next_slot(cron, "UTC", utc("2027-01-01"))
