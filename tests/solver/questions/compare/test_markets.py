from datetime import timedelta
from statistics import mean

import pytest

from laycan.solver.model.options import Options
from laycan.solver.model.timeline import Timeline
from laycan.solver.model.validation import parse_scenario
from laycan.solver.questions.compare.markets import varied
from laycan.solver.questions.plan import solve
from laycan.solver.situation import Situation
from tests.support.handmade import cargo, coast, with_pair
from tests.support.scenarios import START, at, period


def samples(data, count=60, **history):
    situation = Situation(parse_scenario(data), **history)
    return [varied(situation, 1, number) for number in range(count)]


def test_the_market_varies_around_the_one_given_and_commitments_stay():
    spot = [cargo(f"S{n}", load_window=period(300, 330)) for n in range(10)]
    kept = [cargo("Contract", kind="contract"), cargo("Fixed", fixed=True)]
    data = coast(cargoes=kept + spot, end=at(1000))
    drawn, given = samples(data), parse_scenario(data)
    for each in drawn:
        assert parse_scenario(each.model_dump(mode="json")).cargoes[:2] == given.cargoes[:2]
    offers = [offer for each in drawn for offer in each.cargoes[2:]]
    assert len(offers) / len(drawn) == pytest.approx(10, rel=0.1)
    assert mean(offer.freight for offer in offers) == pytest.approx(5000, rel=0.1)
    opens = [Timeline(given).window(offer.load_window).opens for offer in offers]
    ends = [Timeline(each).horizon for each in drawn]
    assert 180 <= min(opens) < 200 < 400 < max(opens) <= 420
    assert 900 <= min(ends) < 930 < 1070 < max(ends) <= 1100
    assert drawn == samples(data)


def test_the_end_never_cuts_into_a_commitment_nor_outlasts_a_real_contract():
    late = coast(cargoes=[cargo(kind="contract", load_window=period(190, 200))])
    assert min(Timeline(each).horizon for each in samples(late)) == pytest.approx(230)
    lifting = {"quantity": 220, "load_window": period(0, 100), "discharge_window": period(0, 225)}
    ends = [Timeline(each).horizon for each in samples(with_pair(coa_liftings=[lifting]))]
    assert (min(ends), max(ends)) == pytest.approx((225, 240))


def test_a_cargo_that_history_has_loaded_is_no_longer_on_the_market():
    data = coast(cargoes=[cargo()])
    baseline = solve(parse_scenario(data), Options(iterations=50))
    for each in samples(data, 10, baseline=baseline, as_of=START + timedelta(hours=22)):
        assert each.cargoes == parse_scenario(data).cargoes
