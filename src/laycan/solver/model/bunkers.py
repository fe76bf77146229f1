"""Which fuel a vessel burns where, and what a tonne of it costs."""

from typing import NamedTuple

from laycan.solver import geography
from laycan.solver.model.scenario import Port, Scenario, Vessel

# Tonnes of CO2 from a tonne of heavy fuel oil: the IMO's conversion factor.
DEFAULT_CO2_PER_TONNE = 3.114


class Grade(NamedTuple):
    """Per tonne. `emissions_cost` is due in full between two `ets` ports. Unpriced fuel has no `id`."""

    id: str | None
    price: float
    emissions_cost: float
    co2: float


class Grades(NamedTuple):
    sea: Grade
    eca: Grade
    port: Grade


def grades_of(scenario: Scenario, vessel: Vessel) -> Grades:
    fuels = {fuel.id: fuel for fuel in scenario.fuels or ()}
    usual_co2 = DEFAULT_CO2_PER_TONNE if vessel.co2_per_fuel is None else vessel.co2_per_fuel

    def grade(name: str | None) -> Grade:
        if name is None:
            return Grade(None, 0.0, 0.0, usual_co2)
        fuel = fuels[name]
        co2 = usual_co2 if fuel.co2_per_tonne is None else fuel.co2_per_tonne
        emissions = co2 * (scenario.ets_price_per_tonne or 0.0) + (fuel.fueleu_cost_per_tonne or 0.0)
        return Grade(name, fuel.price_per_tonne, emissions, co2)

    in_eca = vessel.eca_fuel or vessel.sea_fuel
    return Grades(grade(vessel.sea_fuel), grade(in_eca), grade(vessel.port_fuel or in_eca))


def ets_share(scenario: Scenario, port: Port) -> float:
    """1 for a port under the EU's rules, else 0. The list of ports is read only where money turns on it."""
    if port.ets is not None:
        return float(port.ets)
    charged = scenario.ets_price_per_tonne or any(fuel.fueleu_cost_per_tonne for fuel in scenario.fuels or ())
    return float(bool(charged) and geography.in_eea(port))
