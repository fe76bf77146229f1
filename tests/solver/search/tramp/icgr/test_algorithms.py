"""The paper's algorithms, one by one."""

from random import Random

import pytest

from laycan.solver.model.draft import Step
from laycan.solver.model.problem import Size
from laycan.solver.model.resolving import resolve
from laycan.solver.model.validation import parse_scenario
from laycan.solver.search.tramp.icgr.clusters import ClusterSelection, k_means
from laycan.solver.search.tramp.icgr.combinations import combinations, splits
from laycan.solver.search.tramp.icgr.inventory_cargoes import Inventory, Split
from laycan.solver.search.tramp.icgr.quantity_pool import new_quantities, segments
from tests.support.handmade import storage, with_pair


def inventory(storages=None, **fields):
    data = with_pair(**fields)
    problem = resolve(parse_scenario(data | {"storages": storages or data["storages"]}))
    return Inventory(problem, problem.pairs[0])


def test_initial_quantities_share_the_larger_need_equally_among_all_visits():
    pair = inventory([storage("S", "A", 72), storage("D", "B", -96)], max_visits=4)
    assert pair.initial_split().quantities == (115, 115, 115, 115)


def test_fewer_visits_are_made_where_equal_shares_would_be_too_small():
    assert inventory(max_visits=4).initial_split().quantities == (110, 110)
    assert inventory(min_quantity=300).initial_split().quantities == (300,)


def test_a_pickup_window_allows_for_the_lower_stock_limit_and_is_not_rounded():
    # Formula (3) would open at 0, since the stock of 500 covers the 110.
    pair = inventory([storage("S", "A", 72, min=400), storage("D", "B", -72)])
    assert pair.liftings(pair.initial_split())[0].load_window == pytest.approx((10 / 3, 500 / 3))


def test_a_storage_that_starts_full_hurries_only_the_first_visit():
    # Formula (4) would close every window at 0.
    pair = inventory([storage("S", "A", 72, initial=1000), storage("D", "B", -72)])
    assert [each.load_window.closes for each in pair.liftings(pair.initial_split())] == [0, 120]


def test_the_worked_example_of_algorithm_3_6():
    def voyage(*lots):
        return [Step(True, quantity, 0, **name) for quantity, name in lots] + [
            Step(False, quantity, 0, **name) for quantity, name in reversed(lots)
        ]

    def parcel(pair, visit):
        return 690, {"storage": pair, "parcel": visit}

    table_1 = [
        voyage(parcel(2, 2)),
        voyage(parcel(1, 2)),
        voyage((184, {"cargo": 2}), (620, {"cargo": 1})) + voyage((210, {"cargo": 4}), parcel(2, 1)),
        voyage(parcel(1, 1)),
    ]
    capacities = [900, 1200, 1200, 900]
    routed = segments(table_1, capacities)
    assert sorted(segment.peak_load for segment in routed) == [690, 690, 690, 804, 900]
    pool = new_quantities((2, 1), 690, Size(690, 250, 1000), routed, capacities, [620, 184, 860, 210])
    assert sorted(pool) == [250, 280, 340, 396, 580, 690, 716, 900, 990, 1000]
    # Criterion 6 gives 990 too, so criteria 4 and 5 are also shown without it.
    assert new_quantities((2, 1), 690, Size(690, 250, 1000), routed, [], []) == {250, 396, 690, 990, 1000}


def test_the_last_visit_takes_the_remainder_or_the_split_is_discarded():
    found = splits(inventory(), 0, [{100, 115, 130}, set()], 500, Random(1))
    assert [split.quantities for split in found] == [(100, 120), (115, 105)]


def test_past_the_bound_splits_and_combinations_are_sampled():
    pair = inventory(max_visits=12, min_quantity=5)
    found = splits(pair, 0, [range(5, 100, 5)] * 12, 50, Random(1))
    assert 25 <= len(found) <= 50
    assert all(
        sum(split.quantities) == pytest.approx(220) and min(split.quantities) > 4.99 for split in found
    )
    assert len(combinations([found[:3], found[:4]], 100, Random(1))) == 12
    assert len(combinations([found] * 8, 100, Random(1))) == 100


def test_k_means_keeps_similar_combinations_together():
    groups = [[(Split(0, (centre + offset, 100 - centre)),) for offset in range(5)] for centre in (10, 90)]
    assert sorted(k_means(groups[0] + groups[1], 2, Random(1))) == groups


def test_cluster_weights_follow_formula_7():
    selection = ClusterSelection([[], [], []], segment=4, reaction=0.5, random=Random(1))
    good, poor, _ = selection.clusters
    selection.reward(good, (5,), best_overall=True)
    selection.reward(good, (6,), best_overall=True)
    selection.reward(poor, (3,), best_overall=False)
    assert good.weight == 1
    selection.reward(poor, (2,), best_overall=False)
    assert [cluster.weight for cluster in selection.clusters] == [0.5 + 0.5 * 4 / 2, 0.5 + 0.5 * 1 / 2, 1]


def test_a_heavier_cluster_is_picked_more_often_and_no_combination_twice():
    selection = ClusterSelection([list(range(500)), list(range(500, 1000))], 20, 0.5, Random(1))
    selection.clusters[0].weight = 9
    picked = [selection.pick()[1] for _ in range(1000)]
    assert 160 <= sum(each < 500 for each in picked[:200]) <= 195
    assert sorted(picked) == list(range(1000))
