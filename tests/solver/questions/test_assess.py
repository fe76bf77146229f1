import random

import pytest

from laycan.solver.errors import InvalidInputError
from laycan.solver.model.options import Options
from laycan.solver.model.parsing import parse_document
from laycan.solver.model.plan import Plan
from laycan.solver.model.scenario import Cargo
from laycan.solver.model.validation import parse_scenario
from laycan.solver.questions.assess import assess
from laycan.solver.questions.observer import Observer
from laycan.solver.questions.plan import check, solve
from tests.support.handmade import cargo, coast, vessel
from tests.support.scenarios import START, period, random_cargo, random_tramp

QUICK = Options(iterations=300)
NO_PLAN = Plan(routes=[])


def assessed(data, candidate, plan=None, options=QUICK, **more):
    scenario = parse_scenario(data)
    return assess(scenario, plan or solve(scenario, QUICK), parse_document(Cargo, candidate), options, **more)


@pytest.mark.parametrize("method", ["auto", "icgr", "exact"])
def test_the_best_three_vessels_are_ranked_by_what_the_fleet_gains(method):
    fleet = [vessel(f"V{n}", cost_per_sailing_day=1000 * n) for n in (3, 1, 4, 2)]
    answer = assessed(coast(vessels=fleet), cargo("New"), options=Options(method=method, iterations=300))
    assert [(each.vessel, each.profit_change) for each in answer.vessels] == [
        ("V1", 3900),
        ("V2", 2900),
        ("V3", 1900),
    ]
    assert (answer.worth_taking, answer.profit_change, answer.break_even_freight) == (True, 3900, 1100)
    assert answer.break_even_freight_per_unit == pytest.approx(1100 / 600)
    assert [each.cargo for each in answer.plan.changes.cargoes_added] == ["New"]


@pytest.mark.parametrize("seed", range(12))
def test_with_no_time_to_search_the_answer_is_at_least_the_plain_insertion(seed):
    data = random_tramp(seed)
    candidate = random_cargo(random.Random(seed), "New", data["ports"], data["vessels"], 300)
    candidate |= {"kind": "spot", "freight": 1e6}
    for field in ("relet_cost", "freight_per_unit"):
        candidate.pop(field, None)
    plan = solve(parse_scenario(data), QUICK)
    checked = check(parse_scenario(data | {"cargoes": [*data["cargoes"], candidate]}), plan)
    plain = next(entry for entry in checked.unserved if entry.cargo == "New").break_even_freight
    answer = assessed(data, candidate, plan, Options(time_limit_seconds=1e-9))
    assert answer.feasible or plain is None
    assert plain is None or answer.plan.profit >= plan.profit + 1e6 - plain - 1e-3


def test_mending_a_poor_plan_is_not_credited_to_the_cargo():
    data = coast(cargoes=[cargo("Missed", freight=90_000, discharge_port="C")])
    answer = assessed(data, cargo("New", freight=1000), NO_PLAN)
    assert answer.baseline_profit == 88_900
    assert (answer.worth_taking, answer.profit_change) == (False, -100)


def test_the_break_even_covers_the_cargo_that_must_make_way():
    answer = assessed(coast(vessels=[vessel("V1")], cargoes=[cargo("Old")]), cargo("New", freight=7000))
    assert (answer.profit_change, answer.break_even_freight) == (2000, 5000)
    assert answer.vessels[0].cargoes_dropped == ["Old"]


def test_declining_a_contract_cargo_costs_no_relet():
    answer = assessed(coast(), cargo("New", kind="contract", freight=1000, relet_cost=50_000))
    assert (answer.baseline_profit, answer.profit_change) == (0, -100)


def test_a_commitment_is_never_given_up_for_the_cargo():
    data = coast(vessels=[vessel("V1")], cargoes=[cargo("Promised", fixed=True)])
    answer = assessed(data, cargo("New", freight=1e6))
    assert (answer.feasible, answer.worth_taking, answer.plan, answer.vessels) == (False, False, None, [])
    assert "keeps every commitment" in answer.reason


def test_a_commitment_that_was_lost_already_does_not_count_against_the_cargo():
    data = coast(cargoes=[cargo("Hopeless", fixed=True, load_port="C")])
    assert assessed(data, cargo("New")).profit_change == 3900


@pytest.mark.parametrize(
    ("fields", "told"), [({"quantity": 5000}, "holds 1,000"), ({"load_port": "C"}, "4 hours late")]
)
def test_a_cargo_that_no_vessel_can_carry_has_a_reason_with_figures(fields, told):
    answer = assessed(coast(), cargo("New", **fields))
    assert not answer.feasible
    assert told in answer.reason


def test_a_vessel_that_has_already_sailed_cannot_be_called_back():
    data = coast(vessels=[vessel("V1")], cargoes=[cargo("Old")])
    candidate = cargo("New", freight=1e6, load_window=period(10, 40))
    assert assessed(data, candidate).feasible
    assert not assessed(data, candidate, as_of=START.replace(hour=20)).feasible


def test_a_cargo_of_the_scenario_is_weighed_on_its_new_terms_until_it_is_loaded():
    data = coast(cargoes=[cargo("C1")])
    assert assessed(data, cargo("C1", freight=2000)).profit_change == 900
    with pytest.raises(InvalidInputError, match=r"cargo\.id: C1 is already loaded"):
        assessed(data, cargo("C1"), as_of=START.replace(hour=20))


def test_a_fault_in_the_candidate_is_named_by_its_own_path():
    with pytest.raises(InvalidInputError) as refusal:
        assessed(coast(cargoes=[cargo()]), cargo("New", load_port="Z"))
    assert [error.path for error in refusal.value.errors] == ["cargo.load_port"]


def test_stopping_keeps_the_vessels_weighed_so_far():
    class UntilFirstResult(Observer):
        result = None

        def on_result(self, result):
            self.result = result

        def should_stop(self):
            return self.result is not None

    answer = assessed(coast(), cargo("New"), observer=UntilFirstResult())
    assert [each.profit_change for each in answer.vessels] == [3900]


@pytest.mark.parametrize("seed", range(12))
def test_the_plan_passes_the_checker_and_earns_the_baseline_plus_the_change(seed):
    data = random_tramp(seed)
    candidate = random_cargo(random.Random(seed), "New", data["ports"], data["vessels"], 300)
    plan = solve(parse_scenario(data), QUICK)
    answer = assessed(data, candidate, plan)
    if not answer.feasible:
        assert answer.reason
        return
    checked = check(parse_scenario(data | {"cargoes": [*data["cargoes"], candidate]}), answer.plan)
    assert checked.profit == pytest.approx(answer.baseline_profit + answer.profit_change)
    if plan.feasible:
        assert checked.feasible
        assert answer.baseline_profit >= plan.profit - 1e-6


def test_an_offer_may_bring_a_port_of_its_own_but_not_another_name_for_a_listed_one():
    data = coast(ports=[{"id": "NLRTM"}], legs=[], vessels=[vessel("V1", open_port="NLRTM")])
    answer = assessed(data, cargo("New", load_port="NLRTM", discharge_port="GBIMM"), NO_PLAN)
    assert 600 < answer.break_even_freight < 1100
    assert answer.plan.notes[0].startswith("GBIMM is not among the scenario's ports")
    with pytest.raises(InvalidInputError, match=r"cargo\.load_port"):
        assessed(data, cargo("New", load_port="Rotterdam", discharge_port="GBIMM"), NO_PLAN)
