import json

import pytest

from laycan.solver.generating import generate_network, generate_tramp
from laycan.solver.generating.atlantic import EAST, distance_nm
from laycan.solver.model.options import Options
from laycan.solver.model.validation import parse_scenario
from laycan.solver.questions.plan import solve
from tests.support.cli import laycan


@pytest.mark.parametrize("generate", [generate_tramp, generate_network])
def test_the_seed_fixes_the_scenario(generate):
    assert generate(seed=7) == generate(seed=7)
    assert generate(seed=7)["vessels"] != generate(seed=8)["vessels"]


def test_a_large_tramp_scenario_has_the_proportions_of_the_recipe():
    scenario = parse_scenario(generate_tramp(cargoes=1000, vessels=150, pairs=20, days=180))
    smallest, east = min(vessel.capacity for vessel in scenario.vessels), {port.id for port in EAST}
    crossings = sum((c.load_port in east) != (c.discharge_port in east) for c in scenario.cargoes)
    spot = [cargo for cargo in scenario.cargoes if cargo.kind == "spot"]
    rates = [c.freight / c.quantity / distance_nm(c.load_port, c.discharge_port) for c in spot]
    assert 760 < crossings < 840
    assert max(rates) / min(rates) < 1.05
    assert all(0.1 <= cargo.quantity / smallest <= 0.8 for cargo in scenario.cargoes)
    assert [cargo.freight for cargo in scenario.cargoes if cargo.kind == "contract"] == [0] * 200
    assert max(vessel.capacity for vessel in scenario.vessels) == 1.5 * smallest
    assert len({vessel.cost_per_sailing_day / vessel.capacity for vessel in scenario.vessels}) == 1
    for tank in scenario.storages:
        assert (tank.max - tank.min, tank.initial) == (3 * smallest, (tank.min + tank.max) / 2)
        assert 180 * abs(tank.rate_per_day) - 1.5 * smallest == pytest.approx(2 * smallest, rel=0.01)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("generate", [generate_tramp, generate_network])
def test_generated_scenarios_have_a_feasible_plan(generate, seed):
    assert solve(parse_scenario(generate(seed=seed)), Options(iterations=1000)).feasible


@pytest.mark.parametrize("wanted", [True, False])
def test_a_network_has_the_features_asked_for(wanted):
    features = dict.fromkeys(("port_hours", "berths", "shortages", "direct"), wanted)
    data = generate_network(ports=30, vessels=20, products=4, days=180, **features)
    scenario = parse_scenario(data)
    assert (len(scenario.ports), len(scenario.vessels), len({s.product for s in scenario.storages})) == (
        30,
        20,
        4,
    )
    for field in ("open_hours", "berths", "shortage_cost_per_unit", "max_discharge_ports_per_voyage"):
        assert (field in json.dumps(data)) == wanted


def test_the_command_writes_what_the_generators_give(tmp_path):
    laycan("generate", "network", "--ports", 5, "--no-berths", "--seed", 3, "--output", tmp_path / "n.json")
    assert json.loads((tmp_path / "n.json").read_text()) == generate_network(ports=5, berths=False, seed=3)
    assert json.loads(laycan("generate", "--pairs", 0).stdout) == generate_tramp(pairs=0)


@pytest.mark.parametrize(
    ("arguments", "flag"),
    [
        (["--days", 2], "--days"),
        (["network", "--max-visits", 3], "--max-visits"),
        (["--no-direct"], "--direct"),
    ],
)
def test_a_flag_that_is_out_of_range_or_out_of_place_is_named(arguments, flag):
    result = laycan("generate", *arguments)
    assert result.exit_code == 2
    assert flag in result.stderr
