"""Comparisons where a source is shared, rates change, and pairs stand beside other work."""

import pytest

from laycan import Options, check, parse_scenario
from laycan.solver.model.draft import Outcome
from laycan.solver.questions.compare.arms import ArmUnderCoa
from laycan.solver.questions.compare.notes import notes_on
from laycan.solver.situation import Situation
from tests.solver.questions.compare.test_compare import MOLCO_10, compared, shared_voyage
from tests.support.handmade import hours, storage, vessel, with_pair
from tests.support.scenarios import at, period

ONE_ARM = Options(iterations=1500, arms=[MOLCO_10], by_pair=True)


def refinery(rate_per_day=168, **source):
    """Its two sinks need 220 and 460."""
    data = with_pair(max_visits=4, freight_per_unit=10)
    data["storages"] = [
        storage("S", "A", rate_per_day, **{"max": 3000, "initial": 1000} | source),
        storage("D", "B", -72),
        storage("D2", "C", -96),
    ]
    data["inventory_pairs"].append(data["inventory_pairs"][0] | {"id": "Q", "sink": "D2"})
    return data


def moved(data, options=ONE_ARM):
    """By pair, having checked that like-for-like VMI moves the same."""
    result = compared(data, options)
    [arm] = result.coa
    assert arm.feasible, arm.reason
    for side in (arm, result.like_for_like):
        assert check(parse_scenario(data), side.plan).feasible
    assert sum(arm.gain_split.model_dump().values()) == pytest.approx(arm.gain, abs=1e-4)
    quantities = [each.quantity for each in arm.pairs]
    assert [each.quantity for each in result.like_for_like.pairs] == pytest.approx(quantities)
    return quantities


def test_the_pairs_of_a_shared_source_move_what_their_sinks_need():
    assert moved(refinery()) == pytest.approx([220, 460])


def test_what_a_shared_source_must_be_rid_of_besides_goes_to_the_sinks_by_their_room():
    assert moved(refinery(rate_per_day=288)) == pytest.approx([320, 560])


def test_a_share_of_the_source_too_small_for_a_lifting_gives_way_to_the_whole_tank():
    data = refinery(rate_per_day=60, max=700, initial=350)
    data["storages"][2] |= {"initial": 860}
    data["inventory_pairs"][1] |= {"min_quantity": 100}
    assert moved(data) == pytest.approx([220, 100])


@pytest.mark.parametrize(
    ("end", "fields", "total"),
    [
        (1, {"forecast": [{"from": at(120), "rate_per_day": -120}]}, 460),
        (1, {"end_min": 150}, 370),
        (0, {"end_max": 800}, 420),
        (0, {"overflow_cost_per_unit": 0.01}, 220),
    ],
)
def test_a_derived_coa_follows_forecasts_and_limits_at_the_end(end, fields, total):
    data = with_pair()
    data["storages"][end] |= fields
    assert moved(data) == pytest.approx([total])


def test_limits_at_the_end_that_clash_leave_no_coa():
    data = with_pair()
    data["storages"][0]["end_min"], data["storages"][1]["end_min"] = 900, 200
    assert "420 must be moved, but S allows only 320" in compared(data, ONE_ARM).coa[0].reason


@pytest.mark.parametrize("method", ["auto", "icgr"])
def test_like_for_like_vmi_moves_all_of_a_real_contract_that_is_more_than_the_storages_need(method):
    liftings = [{"quantity": 200, "load_window": period(opens, opens + 10)} for opens in (60, 150)]
    data = with_pair(coa_liftings=liftings) | {"vessels": [vessel("V1")]}
    [arm] = compared(data, Options(method=method, iterations=1500, arms=[MOLCO_10])).coa
    assert (arm.like_for_like_gain, arm.extra_quantity > -181) == (pytest.approx(2200), True)
    assert sorted((each.parcel, hours(each.load_window.from_)) for each in arm.liftings) == [
        ("P#1", 60),
        ("P#2", 150),
    ]


def test_the_split_counts_end_values_commission_and_hire():
    data = shared_voyage()
    data["ports"][1]["end_value"] = 500
    data["vessels"] = [vessel(name, hire_per_day=240) for name in ("V1", "V2")]
    data["inventory_pairs"][0] |= {"freight_per_unit": 10, "commission_percent": 5}
    assert moved(data) == pytest.approx([220])
    assert compared(data, ONE_ARM).coa[0].like_for_like_split.end_value == pytest.approx(-500)


def test_a_pair_is_compared_beside_a_network_on_vessels_with_compartments():
    data = shared_voyage()
    holds = [{"id": "Fore", "capacity": 230}, {"id": "Aft", "capacity": 770}]
    data["vessels"] = [vessel("V1", compartments=holds)]
    data["storages"] += [
        storage("Plant", "B", 0, product="gas", role="supply"),
        storage("Depot", "C", -60, product="gas"),
    ]
    data["ports"][0]["berths"] = 1
    assert moved(data) == pytest.approx([220])
    assert compared(data, ONE_ARM).coa[0].like_for_like_gain > 1000


def test_a_like_for_like_search_that_misses_the_quantities_is_owned_up_to():
    liftings = [{"quantity": 200, "load_window": period(opens, opens + 10)} for opens in (60, 150)]
    situation = Situation(parse_scenario(with_pair(coa_liftings=liftings)))
    arm = ArmUnderCoa(situation, MOLCO_10, None)
    arm.start_from(compared(with_pair(coa_liftings=liftings), ONE_ARM).coa[0].plan)
    like_for_like = arm.with_vmi_for([0])
    like_for_like.record(ONE_ARM, Outcome([[], []]), 0.0)
    assert "may be understated" in notes_on(arm, like_for_like, [arm])[0]
