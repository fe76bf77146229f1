"""How each vessel, and the fleet, spends its days, and what it earns in them."""

from laycan.solver.checking.passages import overlap
from laycan.solver.checking.replay import Replay, Voyage
from laycan.solver.model.plan import Performance

# Tonnes of CO2 from a tonne of heavy fuel oil: the IMO's conversion factor.
_CO2_PER_FUEL = 3.114
_DAYS = ("laden_days", "ballast_days", "port_days", "idle_days", "off_hire_days")
_SUMS = (*_DAYS, "quantity_delivered", "revenue", "sailing_cost", "port_cost")


def vessel_performance(replay: Replay, voyage: Voyage) -> Performance:
    vessel, works = voyage.vessel, voyage.works
    entered = [stay for stay in voyage.stays if stay.passage]
    passages = [stay.passage for stay in voyage.stays if stay.passage]
    opens = replay.timeline.open_at(vessel)
    ends = max([opens, replay.timeline.horizon, *(work.end for work in works)])
    laden = sum(passage.hours for passage in passages if passage.laden) / 24
    ballast = sum(passage.hours for passage in passages if not passage.laden) / 24
    in_port = (sum(stay.port.call_hours or 0 for stay in entered) + sum(w.end - w.start for w in works)) / 24
    off_hire = overlap(replay.timeline.off_hire(vessel), opens, ends) / 24
    idle = max(0.0, (ends - opens) / 24 - laden - ballast - in_port - off_hire)
    figures = dict(zip(_DAYS, (laden, ballast, in_port, idle, off_hire), strict=True))
    figures["quantity_delivered"] = sum(work.quantity for work in works if not work.loads)
    figures["revenue"] = voyage.revenue
    figures["sailing_cost"] = sum(passage.cost for passage in passages)
    figures["port_cost"] = sum(stay.port.call_cost or 0 for stay in entered) + sum(
        work.cost for work in works
    )
    if vessel.fuel_per_sailing_day is not None or vessel.fuel_per_port_day is not None:
        fuel = (laden + ballast) * (vessel.fuel_per_sailing_day or 0) + in_port * (
            vessel.fuel_per_port_day or 0
        )
        factor = _CO2_PER_FUEL if vessel.co2_per_fuel is None else vessel.co2_per_fuel
        figures |= {"fuel_tonnes": fuel, "co2_tonnes": fuel * factor}
    return _with_ratios(figures)


def fleet_performance(vessels: list[Performance]) -> Performance:
    """Fuel and CO2 add up the vessels whose consumption is given."""
    figures = {name: sum(getattr(vessel, name) for vessel in vessels) for name in _SUMS}
    if burning := [vessel for vessel in vessels if vessel.fuel_tonnes is not None]:
        figures |= {name: sum(getattr(v, name) for v in burning) for name in ("fuel_tonnes", "co2_tonnes")}
    return _with_ratios(figures)


def _with_ratios(figures: dict[str, float]) -> Performance:
    on_hire = sum(figures[name] for name in _DAYS) - figures["off_hire_days"]
    earnings = figures["revenue"] - figures["sailing_cost"] - figures["port_cost"]
    employed = figures["laden_days"] + figures["port_days"]
    return Performance(
        utilisation_percent=100 * employed / on_hire if on_hire > 1e-9 else 0.0,
        tce_per_day=earnings / on_hire if on_hire > 1e-9 else None,
        **figures,
    )
