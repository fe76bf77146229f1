"""Cases with an inventory pair whose best plan can be worked out on paper."""

from dataclasses import replace

import pytest

from laycan.solver.model.problem import Lifting, Size, Window
from laycan.solver.model.resolving import resolve
from laycan.solver.model.validation import parse_scenario
from tests.support.handmade import cargo, hours, storage, vessel, with_pair
from tests.support.scenarios import at, period
from tests.support.searching import operations, parcel_sizes, searched

VOYAGE = 1100


def under_coa(data, *programmes):
    anytime = Window(0, 120)
    agreed = tuple(tuple(Lifting(size, anytime, anytime) for size in sizes) for sizes in programmes)
    return searched(data, pairs=(replace(resolve(parse_scenario(data)).pairs[0], programmes=agreed),))


def test_one_parcel_of_the_least_total_is_planned_where_more_earns_nothing():
    plan = searched(with_pair(max_visits=5, min_quantity=0))
    assert plan.profit == pytest.approx(-VOYAGE)
    assert parcel_sizes(plan) == pytest.approx([220])


def test_parcels_are_split_to_ride_in_the_room_that_spot_cargoes_leave():
    cargoes = [cargo(f"C{n}", quantity=890, load_window=period(10, 20)) for n in (1, 2)]
    plan = searched(with_pair() | {"cargoes": cargoes})
    assert plan.profit == pytest.approx(10_000 - 2 * VOYAGE)
    assert parcel_sizes(plan) == pytest.approx([110, 110])


def test_more_than_the_least_total_is_moved_where_freight_pays():
    plan = searched(with_pair(freight_per_unit=10, max_visits=1))
    assert parcel_sizes(plan) == pytest.approx([600])


def test_a_parcel_may_exceed_the_storage_because_it_fills_while_the_vessel_pumps():
    small = {"max": 400, "initial": 200, "handling_per_day": 240}
    data = with_pair(max_visits=1) | {
        "storages": [storage("S", "A", 72, **small), storage("D", "B", -72, max=2000, initial=700)]
    }
    plan = searched(data)
    assert plan.feasible
    assert parcel_sizes(plan) == pytest.approx([520])


def test_a_discharge_may_run_past_the_horizon_where_the_sink_has_no_room_before_it():
    sink = storage("D", "B", 0, role="demand", initial=1000)
    plan = searched(with_pair() | {"storages": [storage("S", "A", 72), sink]})
    assert plan.feasible
    assert hours(operations(plan, "discharge")[0].start) == pytest.approx(240)


@pytest.mark.parametrize(("price", "profit"), [(1, -220), (50, -VOYAGE)])
def test_a_priced_shortage_is_paid_only_where_that_is_cheaper_than_a_voyage(price, profit):
    ends = [storage("S", "A", 0, role="supply"), storage("D", "B", -72, shortage_cost_per_unit=price)]
    assert searched(with_pair() | {"storages": ends}).profit == pytest.approx(profit)


def test_demand_is_lost_only_until_the_first_vessel_can_arrive():
    ends = [
        storage("S", "A", 0, role="supply", initial=1000),
        storage("D", "B", -72, initial=0, shortage_cost_per_unit=50),
    ]
    del ends[0]["handling_per_day"]
    plan = searched(with_pair(max_quantity=1000) | {"storages": ends})
    assert plan.profit == pytest.approx(-VOYAGE - 72 * 50)


def test_a_storage_that_must_run_dry_is_still_served_as_soon_as_can_be():
    plan = searched(with_pair() | {"vessels": [vessel("V1", open_at=at(160))]})
    assert {violation.kind for violation in plan.violations} == {"stock_below_min"}
    assert sum(parcel_sizes(plan)) >= 220 - 1e-6
    assert hours(operations(plan, "discharge")[0].start) < 187


def test_a_parcel_aboard_counts_towards_what_the_sink_needs():
    laden = vessel("V1", onboard=[{"pair": "P", "quantity": 300}])
    plan = searched(
        with_pair() | {"vessels": [laden], "storages": [storage("S", "A", 24), storage("D", "B", -72)]}
    )
    assert plan.profit == pytest.approx(-VOYAGE)
    assert parcel_sizes(plan) == []


def test_the_programme_whose_liftings_fit_beside_spot_cargoes_is_chosen():
    data = with_pair() | {"cargoes": [cargo(f"C{n}", quantity=850) for n in (1, 2)]}
    plan = under_coa(data, [Size(240, 240, 240)], [Size(120, 120, 120)] * 2)
    assert parcel_sizes(plan) == [120, 120]


def test_moloo_liftings_take_unequal_sizes_that_still_make_up_the_total():
    data = with_pair() | {"cargoes": [cargo("C1", quantity=890), cargo("C2", quantity=870)]}
    plan = under_coa(data, [Size(120, 108, 132)] * 2)
    assert plan.profit == pytest.approx(10_000 - 2 * VOYAGE)
    assert sorted(parcel_sizes(plan)) == pytest.approx([110, 130])
