import io

import pytest
from rich.console import Console

from laycan import Options
from laycan.cli.summaries import summary
from laycan.solver.model.plan import SolverReport
from tests.solver.questions.compare.test_compare import MOLCO_10, compared
from tests.solver.questions.compare.test_like_for_like import two_pairs
from tests.solver.questions.test_assess import assessed
from tests.support.handmade import cargo, checked, coast, trip, vessel


def shown(result):
    screen = Console(file=io.StringIO(), width=160)
    for part in summary(result, "USD"):
        screen.print(part)
    return " ".join(screen.file.getvalue().split())


def assert_in_order(text, *parts):
    places = [text.index(part) for part in parts]
    assert places == sorted(places)


def test_a_plan_gives_its_tightest_commitments_first_and_each_voyage_s_estimate():
    data = coast(vessels=[vessel("V1", hire_per_day=240)], cargoes=[cargo(commission_percent=2)])
    text = shown(checked(data, V1=trip()).model_copy(update={"notes": ["Mind the [bold]relet cost."]}))
    voyage = "V1 C1 1.9 5,000 1,000 100 100 1,983 460"
    assert_in_order(
        text, "hire 460", "Note: Mind the [bold]relet", "Tightest", "Schedule", "Commission", voyage
    )


@pytest.mark.parametrize(
    ("report", "told"),
    [
        ({"optimal": True, "gap_percent": 0}, "3,900 USD, proven best"),
        ({"gap_percent": 0.11}, "within 0.2% of the best possible"),
        ({"gap_percent": 0.0001}, "within 0.01% of the best possible"),
        ({}, "3,900 USD Revenue"),
    ],
)
def test_a_plan_claims_no_more_than_is_proven(report, told):
    plan = checked(coast(cargoes=[cargo()]), V1=trip())
    assert told in shown(plan.model_copy(update={"solver": SolverReport(**report)}))


def test_a_comparison_leads_with_the_gain_and_rebate_then_the_customer_then_the_spread():
    text = shown(compared(two_pairs(), Options(iterations=200, arms=[MOLCO_10], by_pair=True, samples=2)))
    assert text.startswith("Like for like, VMI gains 2,200 USD")
    assert_in_order(
        text, "MOLCO 10% 2,200 5.00", "MOLCO 10% P 2,200 10.00", "other markets", "free to move more"
    )


def test_an_assessment_says_cannot_only_where_that_is_proven():
    data = coast(vessels=[vessel("V1")], cargoes=[cargo(fixed=True)])
    assert shown(assessed(data, cargo("Far", load_port="C"))).startswith("Far cannot be carried")
    assert "cannot" not in shown(assessed(data, cargo("Clashing")))
    assert "Its voyage" in shown(assessed(coast(), cargo("New")))
