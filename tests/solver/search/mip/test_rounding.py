"""Deadlines that are met to the instant, in hours that binary fractions cannot hold."""

import pytest

from tests.support.handmade import cargo, coast, storage, vessel
from tests.support.proofs import proof_of, proven_plan, unscreened_proof_of
from tests.support.scenarios import at, period

CALL_HOURS = [10.1, 0.3, 7.7, 2.9, 5.35]


def gated(call_hours, **parts):
    """C opens at 06:00, and a vessel from A arrives there on the third night."""
    ports = [
        {"id": "A"},
        {"id": "C", "call_hours": call_hours, "open_hours": [{"from": "06:00", "to": "12:00"}]},
    ]
    return coast(ports=ports, legs=[{"from": "A", "to": "C", "hours": 48}], **parts)


@pytest.mark.parametrize("prove", [proof_of, unscreened_proof_of])
@pytest.mark.parametrize("call_hours", CALL_HOURS)
def test_a_laycan_is_met_by_entering_just_as_the_port_opens(prove, call_hours):
    terms = {"load_port": "C", "discharge_port": "A", "load_window": period(24, 54 + call_hours)}
    data = gated(call_hours, vessels=[vessel("V1")], cargoes=[cargo(freight=200_000, **terms)])
    assert proven_plan(data, prove).profit == pytest.approx(196_000)


@pytest.mark.parametrize("call_hours", CALL_HOURS)
def test_a_storage_is_refilled_just_as_it_runs_dry_and_the_port_opens(call_hours):
    dry_at = 54 + call_hours
    sink = storage("D", "C", -72, initial=3 * dry_at, handling_per_day=None)
    laden = vessel("V1", onboard=[{"product": "oil", "quantity": 600}])
    plant = storage("S", "A", 0, role="supply")
    data = gated(call_hours, vessels=[laden], storages=[plant, sink], end=at(dry_at + 1))
    assert proven_plan(data).profit == pytest.approx(-2000)


@pytest.mark.parametrize("hours", [100.1, 77.7, 130.3])
def test_a_stock_that_lasts_exactly_to_the_end_needs_no_visit(hours):
    storages = [
        storage("S", "A", 0, role="supply"),
        storage("D", "B", -7e9, max=1e11, initial=7e9 * hours / 24),
    ]
    assert proven_plan(coast(storages=storages, end=at(hours))).profit == 0
