import pytest

from laycan.solver.model.comparison import Comparison, PieceResult
from laycan.solver.model.options import ArmTerms, Options
from laycan.solver.model.validation import parse_scenario
from laycan.solver.questions.compare import assemble, compare, compare_arms, piece_count, run_piece
from laycan.solver.questions.plan import check
from tests.solver.questions.compare.test_compare import MOLCO_10, Recorder, compared, shared_voyage
from tests.support.handmade import cargo, storage, vessel, with_pair
from tests.support.scenarios import period, random_tramp


def with_freight(data, per_unit):
    return data | {"inventory_pairs": [p | {"freight_per_unit": per_unit} for p in data["inventory_pairs"]]}


def two_pairs():
    """P is as in `shared_voyage`. Q has a vessel of its own, and costs the same under any terms."""
    data = shared_voyage()
    data["vessels"] = [vessel("V1", allowed_ports=["A", "B"]), vessel("V2", open_port="C", capacity=300)]
    data["vessels"][1]["allowed_ports"] = ["B", "C"]
    data["storages"] += [storage("S2", "C", 72), storage("D2", "B", -72)]
    data["inventory_pairs"].insert(0, data["inventory_pairs"][0] | {"id": "Q", "source": "S2", "sink": "D2"})
    return data


def test_tonnes_brought_forward_are_no_part_of_the_like_for_like_gain():
    result = compared(with_pair(freight_per_unit=10, max_visits=1))
    arm = result.coa[0]
    assert (arm.gain, arm.extra_quantity) == pytest.approx((3800, 380))
    assert (arm.like_for_like_gain, arm.break_even_rebate_per_unit) == pytest.approx((0, 0), abs=1e-6)
    assert result.like_for_like.pairs[0].quantity == pytest.approx(220)


@pytest.mark.parametrize("method", ["auto", "icgr", "exact"])
@pytest.mark.parametrize("freight", [0, 3, 1e4])
def test_the_rebate_is_what_better_routing_saves_on_each_unit(method, freight):
    options = Options(method=method, iterations=400, arms=[MOLCO_10])
    [arm] = compared(with_freight(shared_voyage(), freight), options).coa
    assert (arm.like_for_like_gain, arm.break_even_rebate_per_unit) == pytest.approx((2200, 10))
    assert arm.plan.solver.bound is None or arm.plan.solver.bound == pytest.approx(arm.profit)


def test_the_like_for_like_gain_does_not_move_with_the_pairs_freight():
    gains = 0
    for seed in range(10):
        data = random_tramp(seed, pairs=2)
        free, paid = (compared(with_freight(data, freight), Options(iterations=1500)) for freight in (0, 40))
        for unpaid, arm in zip(free.coa, paid.coa, strict=True):
            if arm.feasible:
                assert arm.like_for_like_gain == pytest.approx(unpaid.like_for_like_gain, rel=0.02, abs=1)
                assert -1e-6 <= arm.like_for_like_gain <= arm.gain + 1e-6
                assert sum(arm.like_for_like_split.model_dump().values()) == pytest.approx(
                    arm.like_for_like_gain, abs=1e-4
                )
                moved = [[each.quantity for each in side.pairs] for side in (arm, paid.like_for_like)]
                assert moved[0] == pytest.approx(moved[1], rel=1e-5)
                gains += arm.like_for_like_gain > 100
        if paid.like_for_like:
            assert check(parse_scenario(with_freight(data, 40)), paid.like_for_like.plan).feasible
    assert gains >= 5


def test_the_pair_that_gains_most_by_itself_comes_first():
    [arm] = compared(two_pairs(), Options(iterations=400, arms=[MOLCO_10], by_pair=True)).coa
    assert [each.pair for each in arm.by_pair] == ["P", "Q"]
    assert [each.like_for_like_gain for each in arm.by_pair] == pytest.approx([2200, 0], abs=1e-6)
    assert arm.by_pair[0].break_even_rebate_per_unit == pytest.approx(10)
    assert arm.break_even_rebate_per_unit == pytest.approx(5)


def test_no_pair_alone_gains_more_than_all_together_however_short_the_search():
    for seed in range(12):
        result = compared(random_tramp(seed, pairs=2), Options(iterations=5, by_pair=True))
        for arm in result.coa:
            assert bool(arm.by_pair) == arm.feasible
            for each in arm.by_pair or ():
                assert -1e-3 <= each.like_for_like_gain <= arm.like_for_like_gain + 1e-3 <= arm.gain + 2e-3


def test_pieces_give_the_same_answer_in_any_order_and_through_json():
    scenario = parse_scenario(random_tramp(3, pairs=2))
    options = Options(iterations=200, by_pair=True, samples=4)
    base = Comparison.model_validate_json(compare_arms(scenario, options).model_dump_json())
    results = {
        index: PieceResult.model_validate_json(run_piece(scenario, options, base, index).model_dump_json())
        for index in reversed(range(piece_count(scenario, options)))
    }
    apart, whole = assemble(base, results), compare(scenario, options)
    for ours, theirs in zip(apart.coa, whole.coa, strict=True):
        assert ours.model_dump(exclude={"plan"}) == theirs.model_dump(exclude={"plan"})
    spreads = [arm.spread for arm in whole.coa if arm.spread.feasible]
    assert all(each.samples == 4 and 0 <= each.low <= each.median <= each.high for each in spreads)
    assert any(each.low < each.high for each in spreads)


def test_stopping_keeps_the_samples_that_were_finished():
    recorder = Recorder(stop_after=lambda self: any(each.coa[0].spread for each in self.results))
    result = compared(shared_voyage(), Options(iterations=100, samples=5), observer=recorder)
    assert result.coa[0].spread.samples == 1
    assert recorder.shares == sorted(recorder.shares)
    assert recorder.shares[-1] <= 11 / 31 + 1e-9


def test_a_gain_that_is_one_lost_fixture_names_it():
    """The COA's laycan clashes with the only spot cargo."""
    data = with_pair(coa_liftings=[{"quantity": 220, "load_window": period(10, 20)}])
    data |= {"vessels": [vessel("V1")], "cargoes": [cargo("Grain", quantity=1000, freight=50_000)]}
    [note] = compared(data).coa[0].notes
    assert "gain of 47,800 is one fixture: Grain, which adds 47,800" in note
    assert compared(shared_voyage()).coa[0].notes is None


def test_a_wider_moloo_that_earns_less_says_why():
    data = with_pair(max_visits=4, max_quantity=250)
    data["storages"] = [
        storage("S", "A", 72, max=400, initial=200),
        storage("D", "B", -72, max=400, initial=200),
    ]
    arms = [ArmTerms(option="moloo", tolerance_percent=percent) for percent in (5, 45)]
    narrow, wide = compared(data, Options(iterations=400, arms=arms)).coa
    assert (narrow.feasible, narrow.notes) == (True, None)
    assert "MOLOO 5%" in wide.notes[0]
    assert "safe for every size" in wide.notes[0]
