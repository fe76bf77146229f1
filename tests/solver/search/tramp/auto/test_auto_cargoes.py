"""Cases with cargoes whose best plan can be worked out on paper."""

import pytest

from tests.support.handmade import cargo, coast, faults, hours, vessel
from tests.support.scenarios import at, period
from tests.support.searching import operations, searched

ONE_VESSEL = [vessel("V1")]


def carried(plan):
    return sorted(operation.cargo for operation in operations(plan, "discharge"))


def test_a_spot_cargo_that_does_not_cover_its_voyage_is_left():
    assert carried(searched(coast(cargoes=[cargo(freight=1099)]))) == []
    assert carried(searched(coast(cargoes=[cargo(freight=1101)]))) == ["C1"]


def test_two_cargoes_that_lose_alone_are_carried_where_they_pay_together():
    plan = searched(coast(cargoes=[cargo(name, quantity=400, freight=700) for name in ("C1", "C2")]))
    assert plan.profit == pytest.approx(300)


@pytest.mark.parametrize(("relet_cost", "profit"), [(500, -500), (2000, -1100)])
def test_a_contract_cargo_is_relet_only_where_that_is_cheaper(relet_cost, profit):
    plan = searched(coast(cargoes=[cargo(kind="contract", freight=0, relet_cost=relet_cost)]))
    assert plan.profit == pytest.approx(profit)


def test_a_required_cargo_displaces_a_far_richer_spot_cargo():
    cargoes = [cargo(kind="contract", freight=0), cargo("rich", freight=1e9, discharge_port="C")]
    assert carried(searched(coast(cargoes=cargoes, vessels=ONE_VESSEL))) == ["C1"]


def test_as_many_required_cargoes_are_served_as_can_be():
    sizes = {"big": 900, "one": 400, "two": 400}
    cargoes = [cargo(name, kind="contract", quantity=size, freight=size**2) for name, size in sizes.items()]
    plan = searched(coast(cargoes=cargoes, vessels=ONE_VESSEL))
    assert not plan.feasible
    assert carried(plan) == ["one", "two"]


def test_room_in_a_shared_hold_goes_to_the_moloo_cargo_that_pays_more():
    terms = {"quantity": 480, "freight": None, "tolerance": {"percent": 10, "option": "moloo"}}
    cargoes = [cargo("dear", freight_per_unit=9, **terms), cargo("cheap", freight_per_unit=5, **terms)]
    plan = searched(coast(cargoes=cargoes, vessels=ONE_VESSEL))
    sizes = {operation.cargo: operation.quantity for operation in operations(plan, "load")}
    assert sizes == pytest.approx({"dear": 528, "cheap": 472})


def test_a_moloo_cargo_grows_until_its_port_time_would_miss_the_discharge_window():
    terms = {"freight": None, "freight_per_unit": 9, "tolerance": {"percent": 20, "option": "moloo"}}
    plan = searched(coast(cargoes=[cargo(discharge_window=period(0, 40.5), **terms)]))
    assert operations(plan, "load")[0].quantity == pytest.approx(650)


def test_molco_cargoes_do_not_share_a_hold_that_only_their_nominal_sizes_fit():
    terms = {"quantity": 480, "tolerance": {"percent": 10, "option": "molco"}}
    plan = searched(coast(cargoes=[cargo("C1", **terms), cargo("C2", **terms)], vessels=ONE_VESSEL))
    assert plan.feasible
    assert len(carried(plan)) == 1


def test_cargo_aboard_is_discharged_even_when_it_must_be_late():
    late = cargo(load_window=period(0, 5), discharge_window=period(0, 30))
    laden = vessel("V1", onboard=[{"cargo": "C1"}], open_at=at(16))
    assert [
        (rule, amount) for rule, _, amount in faults(searched(coast(cargoes=[late], vessels=[laden])))
    ] == [(3, 10)]


def test_a_vessel_waits_for_the_gate_and_for_the_end_of_off_hire():
    data = coast(cargoes=[cargo()], vessels=[vessel("V1", off_hire=[period(30, 50)])])
    data["ports"][1]["open_hours"] = [{"from": "08:00", "to": "16:00"}]
    assert [hours(operation.start) for operation in operations(searched(data))] == [10, 80]


def test_a_cargo_is_carried_for_the_sake_of_a_detour_that_is_faster_than_the_direct_leg():
    cargoes = [cargo(freight=0), cargo("far", load_port="C", discharge_port="B", load_window=period(0, 80))]
    data = coast(cargoes=cargoes, vessels=ONE_VESSEL)
    data["legs"][2]["distance_nm"] = 2400
    assert carried(searched(data)) == ["C1", "far"]


def test_a_route_may_have_hundreds_of_operations():
    cargoes = [cargo(f"C{n}", quantity=3, freight=50, load_window=period(0, 100)) for n in range(300)]
    plan = searched(coast(cargoes=[*cargoes, cargo(quantity=3, id="first")], vessels=ONE_VESSEL), 100)
    assert len(carried(plan)) == 301


def test_a_scenario_with_nothing_to_carry_gives_an_empty_plan():
    plan = searched(coast())
    assert plan.feasible
    assert operations(plan) == []
