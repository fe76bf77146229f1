"""Networks whose best plan can be worked out on paper. A leg with its call costs 1,100."""

import pytest

from tests.support.handmade import hours, storage, vessel
from tests.support.networks import HEURISTICS, network, operations, planned, plant
from tests.support.scenarios import period

pytestmark = pytest.mark.parametrize("method", HEURISTICS)
TWO_HOLDS = [{"id": "fore", "capacity": 500}, {"id": "aft", "capacity": 500}]


def cost(data, method):
    plan = planned(data, method)
    assert plan.violations == []
    return pytest.approx(-plan.profit, abs=0.01)


def test_nothing_sails_where_the_stock_lasts(method):
    assert cost(network(plant(), storage("D", "B", -40)), method) == 0


def test_no_more_is_delivered_than_the_horizon_needs(method):
    data = network(plant(cost_per_unit=1, setup_cost=30), storage("D", "B", -80, cost_per_unit=2))
    assert cost(data, method) == 1100 + 30 + 300 * 3


def test_two_drops_share_a_voyage_unless_voyages_must_be_direct(method):
    data = network(plant(), storage("D", "B", -80), storage("E", "C", -80))
    assert cost(data, method) == 2 * 1100
    assert cost(data | {"max_discharge_ports_per_voyage": 1}, method) == 3 * 1100


def test_two_products_need_two_compartments_or_two_voyages(method):
    silos = plant(), plant("T", product="gas"), storage("D", "B", -80), storage("E", "B", -80, product="gas")
    assert cost(network(*silos, vessels=[vessel("V1", compartments=TWO_HOLDS)]), method) == 1100
    assert cost(network(*silos), method) == 3 * 1100


def test_a_laden_vessel_delivers_without_loading(method):
    laden = vessel("V1", open_port="C", onboard=[{"product": "oil", "quantity": 400}])
    assert cost(network(plant(), storage("D", "B", -80), vessels=[laden]), method) == 1100


def test_a_compartment_is_emptied_where_nothing_is_needed_so_that_it_can_take_another_product(method):
    laden = vessel("V1", open_port="C", onboard=[{"product": "gas", "quantity": 400}])
    silos = plant(), storage("D", "B", -80), storage("E", "C", -1, product="gas", setup_cost=7)
    assert cost(network(*silos, vessels=[laden]), method) == 7 + 2 * 1100


def test_demand_is_lost_where_that_is_cheaper_than_sailing(method):
    assert cost(network(plant(), storage("D", "B", -80, shortage_cost_per_unit=3)), method) == 300 * 3
    assert cost(network(plant(), storage("D", "B", -80, shortage_cost_per_unit=4)), method) == 1100


def test_a_supplier_that_would_overflow_is_relieved_and_the_product_stays_aboard(method):
    data = network(storage("S", "A", 80, cost_per_unit=1), storage("D", "B", -10))
    assert cost(data, method) == 300


def test_a_supplier_that_overflows_by_more_than_a_shipload_sends_it_where_there_is_room(method):
    data = network(storage("S", "A", 200), storage("D", "B", -10, initial=200))
    assert cost(data, method) == 2 * 1100


def test_only_a_vessel_that_may_call_is_sent(method):
    cheap = vessel("V1", cost_per_sailing_day=1, allowed_ports=["A", "C"])
    assert cost(network(plant(), storage("D", "B", -80), vessels=[cheap, vessel("V2")]), method) == 1100


def test_the_nearer_supplier_serves_unless_it_has_too_little(method):
    far, sink = plant("T", "C"), storage("D", "B", -80)
    assert cost(network(plant(), far, sink), method) == 1100
    assert cost(network(plant(initial=100), far, sink), method) == 2 * 1100


def test_a_small_first_load_is_taken_where_a_full_one_would_come_too_late(method):
    # Dry at hour 26, so 200 at most can be loaded first; back at hour 26 + 2 + 48 + 6.
    data = network(plant(), storage("D", "B", -72, initial=78))
    assert cost(data, method) == 3 * 1100


def test_off_hire_and_a_closure_are_waited_out(method):
    data = network(plant(), storage("D", "B", -80), vessels=[vessel("V1", off_hire=[period(10, 60)])])
    data["ports"][1]["closures"] = [period(70, 100)]
    plan = planned(data, method)
    assert plan.feasible
    assert hours(operations(plan)[-1].start) == pytest.approx(100, abs=0.01)


def test_where_no_vessel_can_be_in_time_the_shortfall_is_as_brief_as_can_be(method):
    plan = planned(network(plant(handling_per_day=None), storage("D", "B", -48, initial=24)), method)
    assert [(violation.kind, round(violation.amount)) for violation in plan.violations] == [
        ("stock_below_min", 24)
    ]
