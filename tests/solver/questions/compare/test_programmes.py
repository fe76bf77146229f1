"""In `with_pair`, both storages stand at 500 of 1,000 and move 3 an hour for 240 hours, so Q is 220."""

import itertools
import random
from dataclasses import replace

import numpy as np
import pytest

from laycan.solver.model.options import ArmTerms
from laycan.solver.model.problem import Size
from laycan.solver.model.resolving import resolve
from laycan.solver.model.stock_windows import is_empty, operation_windows
from laycan.solver.model.validation import parse_scenario
from laycan.solver.questions.compare.contracts import contracts
from laycan.solver.questions.compare.programmes import MOST_PROGRAMMES, NOTHING_TO_LIFT
from tests.support.handmade import storage, vessel, with_pair
from tests.support.scenarios import period


def contract(data, option="molco", percent=10.0, laycan_days=None):
    scenario = parse_scenario(data)
    return contracts(
        scenario, resolve(scenario), ArmTerms(option=option, tolerance_percent=percent), laycan_days
    )[0]


def both_ends(data=None, **fields):
    return (data or with_pair()) | {
        "storages": [storage("S", "A", 72, **fields), storage("D", "B", -72, **fields)]
    }


def test_each_admissible_number_of_liftings_is_a_programme():
    programmes = contract(with_pair(max_visits=5, min_quantity=60, max_quantity=200)).programmes
    assert [len(programme) for programme in programmes] == [2, 3]
    assert programmes[0][0].size == Size(110, 110, 110, reserved=pytest.approx(121))


def test_a_window_opens_on_the_largest_liftings_and_closes_on_the_smallest():
    # Q is 570, so three liftings are of 190: at most 209 and at least 171.
    first, second = contract(
        both_ends(max=300, initial=150) | {"inventory_pairs": with_pair(max_visits=3)["inventory_pairs"]}
    ).programmes[0][:2]
    assert first.load_window == pytest.approx(((209 - 150) / 3, 150 / 3))
    assert second.load_window == pytest.approx(((418 - 150) / 3, (150 + 171) / 3))
    assert second.discharge_window == pytest.approx(second.load_window)


def test_set_up_time_comes_off_the_end_of_a_window():
    [lifting] = contract(both_ends(setup_hours=5)).programmes[0]
    assert lifting.load_window == pytest.approx((0, 500 / 3 - 5))


def test_the_owner_s_range_is_cut_to_the_pair_s_limits():
    lifting = contract(with_pair(min_quantity=105, max_quantity=115), "moloo", 20.0).programmes[0][0]
    assert lifting.size == Size(110, 105, 115)


def test_a_parcel_aboard_counts_towards_the_sink_s_need_only():
    data = with_pair(min_quantity=0) | {"vessels": [vessel("V1", onboard=[{"pair": "P", "quantity": 150}])]}
    data["storages"][0] |= {"max": 5000}
    [lifting] = contract(data).programmes[0]
    assert lifting.size.nominal == pytest.approx(70)
    assert lifting.discharge_window == pytest.approx((0, 650 / 3))


def test_a_source_that_does_not_produce_is_open_all_the_time():
    data = with_pair()
    data["storages"][0] |= {"rate_per_day": 0, "role": "supply"}
    assert contract(data).programmes[0][0].load_window == (0, 240)


def test_a_pair_that_stays_within_its_limits_has_nothing_to_lift():
    assert contract(both_ends(max=4000, initial=2000)) == NOTHING_TO_LIFT


def test_a_laycan_is_centred_on_the_times_that_can_still_deliver():
    [lifting] = contract(with_pair(), laycan_days=2).programmes[0]
    latest_useful = 500 / 3 - 24 - 2.42
    assert lifting.load_window == pytest.approx((latest_useful / 2 - 24, latest_useful / 2 + 24))
    assert lifting.discharge_window == pytest.approx((0, 500 / 3))


def test_a_pair_s_own_laycan_wins_over_the_option():
    opens, closes = contract(with_pair(laycan_days=1), laycan_days=3).programmes[0][0].load_window
    assert closes - opens == pytest.approx(24)


@pytest.mark.parametrize(
    ("data", "fault"),
    [
        (with_pair(min_quantity=300), "1 lifting of 220, the size is under min_quantity 300"),
        (with_pair(max_visits=1) | {"vessels": [vessel("V1", capacity=230)]}, "has room for 242"),
        (both_ends(with_pair(max_visits=2), max=300, initial=150), "lifting 1 has no window at S"),
        (with_pair(coa_liftings=[{"quantity": 700, "load_window": period(0, 50)}]), "over max_quantity 600"),
        (
            with_pair(coa_liftings=[{"quantity": 100, "load_window": period(0, 50)}] * 3),
            "max_visits allows 2",
        ),
    ],
)
def test_a_pair_without_a_programme_says_why(data, fault):
    found = contract(data)
    assert found.programmes == ()
    assert fault in found.fault


def test_a_huge_max_visits_gives_a_bounded_number_of_programmes():
    assert len(contract(with_pair(max_visits=10_000, min_quantity=0)).programmes) == MOST_PROGRAMMES


@pytest.mark.parametrize("pumping", [False, True])
def test_any_starts_and_sizes_within_the_windows_keep_the_stock_within_limits(pumping):
    rng, moments = random.Random(1), np.linspace(0, 240, 961)
    base, trials = resolve(parse_scenario(with_pair())).storages[0], 0
    for _ in range(300):
        # Some pumps are slower than the storage's own rate.
        source = replace(
            base, known_at=rng.uniform(0, 20), initial=rng.uniform(100, 900), rate_per_hour=rng.uniform(3, 8),
            setup_hours=rng.uniform(0, 6), hours_per_unit=rng.choice([1e-6, 0.01, 0.2]),
        )  # fmt: skip
        least = (source.initial + source.rate_per_hour * 240 - source.max) / 3
        windows = operation_windows(source, 240, [(least, 1.1 * least)] * 3, pumping=pumping)
        if least <= 0 or any(map(is_empty, windows)):
            continue
        trials += 1
        for starts in itertools.product(*windows):
            level = source.initial + source.rate_per_hour * (moments - source.known_at)
            for start in starts:
                pumped = (moments - start - source.setup_hours) / source.hours_per_unit
                level -= np.clip(pumped, 0, rng.choice([least, 1.1 * least]))
            known = level[moments >= source.known_at]
            assert source.min - 1e-6 <= known.min() <= known.max() <= source.max + 1e-6
    assert trials > 100


def test_a_boundless_source_does_not_hide_what_the_sink_needs():
    source = storage("S", "A", 0, role="supply", max=1e12, initial=1e12)
    programmes = contract(with_pair() | {"storages": [source, storage("D", "B", -72)]}).programmes
    assert [lifting.size.nominal for lifting in programmes[0]] == [220]
