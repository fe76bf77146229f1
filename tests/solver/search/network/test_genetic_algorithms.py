"""The parts of the two genetic algorithms that their papers spell out."""

from math import inf
from random import Random

import numba
import numpy as np
import pytest

from laycan import examples
from laycan.solver.run import Run
from laycan.solver.search.jit.budget import Budget
from laycan.solver.search.network.ga.population import Chromosomes, count_assignments
from laycan.solver.search.network.multi_heuristic_ga import strategies
from laycan.solver.search.network.multi_heuristic_ga.voyage import NO_PORT, menu, new_voyage
from laycan.solver.search.network.schedules import Incumbent
from laycan.solver.search.network.search_threads import Worker
from laycan.solver.search.network.simulator.tables import snapshot
from laycan.solver.search.network.typical_sizes import measure
from tests.support.networks import simulation_of, situation_of


@pytest.fixture
def cement():
    problem, run = situation_of(examples.load("cement-30")).problem, Run()
    scale = measure(problem)
    sim = simulation_of(problem, scale.route_length)
    opening = snapshot(sim)
    worker = Worker(
        problem,
        run,
        scale,
        sim,
        opening,
        Incumbent(problem, run, sim, opening),
        Random(1),
        run.should_stop,
        Budget(run, 1),
    )
    population = Chromosomes(worker, worker.new_shortlist())
    population.found(0, len(population.fitness))
    return problem, population


def test_there_are_assignments_for_the_largest_demand_in_the_smallest_ship(cement):
    problem, _ = cement
    # Port 1 needs 26,298 t, which is 18 loads of 1,500; one more is for ships that open laden.
    assert count_assignments(problem, measure(problem)) == 18 + 1


def test_construction_sends_the_largest_ship_to_the_port_with_the_fewest_coverage_days(cement):
    problem, population = cement
    # Port 3 has 1.2 days of stock and needs more than any ship holds; the third ship is the largest.
    assert problem.ports[population.genes.ports[2, 0]].id == "P3"


def test_elitism_keeps_four_copies_of_the_fittest_of_300_and_breeding_improves_on_it(cement):
    _, population = cement
    founders_best = population.fitness.min()
    for _ in range(15):
        fittest = population.fitness.min()
        population.breed(0, 300)
        assert list(population.fitness[:4]) == [fittest] * 4
    assert len(population.fitness) == 300
    assert population.fitness.min() < founders_best


def test_offspring_carry_only_what_their_port_takes_and_their_compartment_holds(cement):
    problem, population = cement
    for _ in range(10):
        population.breed(0, 300)
    ports, lots = population.genes.ports, population.genes.lots
    filled = lots["storage"] >= 0
    port_of = np.array([storage.port for storage in problem.storages])
    assert (port_of[lots["storage"]] == ports[..., None])[filled].all()
    for v, vessel in enumerate(problem.vessels):
        for c, compartment in enumerate(vessel.compartments):
            assert lots["quantity"][v :: len(problem.vessels), :, c].max() <= compartment.capacity


def test_the_first_four_routes_are_table_6_of_siswanto_et_al():
    sim = simulation_of(situation_of(examples.load("three-ports-10")).problem)
    voyage = new_voyage(sim, 2, seed=1)
    voyage.cover[:] = inf, 90, 30
    route = menu(strategies.ROUTE[:4])
    table = numba.njit(lambda sim, voyage: [route(gene, sim, voyage)[:2] for gene in range(4)])(sim, voyage)
    assert table == [(2, NO_PORT), (2, 1), (1, NO_PORT), (1, 2)]


def test_a_new_strategy_is_one_plain_function():
    def a_third(aboard, space, wanted, later):
        return aboard / 3

    unloading = menu((strategies.equal_shares, a_third))
    assert numba.njit(
        lambda: (unloading(0, 60.0, 99.0, 50.0, 1.0), unloading(1, 60.0, 99.0, 50.0, 1.0))
    )() == (30, 20)
