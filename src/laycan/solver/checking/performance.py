"""Each voyage's estimate, and how each vessel and the fleet spend their days."""

from collections import defaultdict

from laycan.solver.checking.ledger import Account
from laycan.solver.checking.replay import Replay, Track, overlap
from laycan.solver.model.plan import Bunkers, Costs, Freight, Performance, Voyage

_DAYS = ("laden_days", "ballast_days", "port_days", "idle_days", "off_hire_days")
_SUMS = (*_DAYS, "quantity_delivered", "revenue", "sailing_cost", "port_cost")


def voyage_of(replay: Replay, track: Track, account: Account) -> Voyage:
    costs = Costs(**{line: account.money[line] for line in Costs.model_fields})
    revenue = sum(account.money[part] for part in Freight.model_fields)
    days = (account.end - account.start - overlap(track.off_hire, account.start, account.end)) / 24
    bunkers: dict[str, float] = defaultdict(float)
    for grade, tonnes in account.burnt.items():
        if grade.id and tonnes:
            bunkers[grade.id] += tonnes
    burns = _burns(track)
    return Voyage(
        start=replay.timeline.clock.moment(account.start),
        end=replay.timeline.clock.moment(account.end),
        days=days,
        revenue=revenue,
        costs=costs,
        tce_per_day=_per_day(revenue - _voyage_costs(costs), days),
        ports=account.ports,
        carries=account.carries,
        **{f"{doing}_days": account.hours[doing] / 24 for doing in ("laden", "ballast", "port", "idle")},
        bunkers=[Bunkers(fuel=fuel, tonnes=tonnes) for fuel, tonnes in bunkers.items()],
        fuel_tonnes=sum(account.burnt.values()) if burns else None,
        co2_tonnes=sum(grade.co2 * tonnes for grade, tonnes in account.burnt.items()) if burns else None,
    )


def vessel_performance(replay: Replay, track: Track, voyages: list[Voyage]) -> Performance:
    ends = max([track.opens, replay.timeline.horizon, *(work.end for work in track.works)])
    figures = {name: sum(getattr(voyage, name) for voyage in voyages) for name in (*_DAYS[:3], "revenue")}
    figures["off_hire_days"] = overlap(track.off_hire, track.opens, ends) / 24
    figures["idle_days"] = max(0.0, (ends - track.opens) / 24 - sum(figures.get(name, 0.0) for name in _DAYS))
    figures["quantity_delivered"] = sum(work.quantity for work in track.works if not work.loads)
    figures["sailing_cost"] = sum(voyage.costs.sailing for voyage in voyages)
    figures["port_cost"] = sum(voyage.costs.port for voyage in voyages)
    if _burns(track):
        figures |= {name: sum(getattr(v, name) for v in voyages) for name in ("fuel_tonnes", "co2_tonnes")}
    return _with_ratios(figures, voyages)


def fleet_performance(vessels: list[Performance], voyages: list[Voyage]) -> Performance:
    """Fuel and CO2 add up the vessels whose consumption is given."""
    figures = {name: sum(getattr(vessel, name) for vessel in vessels) for name in _SUMS}
    if burning := [vessel for vessel in vessels if vessel.fuel_tonnes is not None]:
        figures |= {name: sum(getattr(v, name) for v in burning) for name in ("fuel_tonnes", "co2_tonnes")}
    return _with_ratios(figures, voyages)


def _burns(track: Track) -> bool:
    v = track.vessel
    figures = (
        v.speeds,
        v.fuel_per_sailing_day,
        v.fuel_per_port_day,
        v.fuel_per_discharge_day,
        v.fuel_per_idle_day,
    )
    return any(figure is not None for figure in figures)


def _voyage_costs(costs: Costs) -> float:
    return costs.total - costs.hire


def _per_day(money: float, days: float) -> float | None:
    return money / days if days > 1e-9 else None


def _with_ratios(figures: dict[str, float], voyages: list[Voyage]) -> Performance:
    on_hire = sum(figures[name] for name in _DAYS) - figures["off_hire_days"]
    earnings = figures["revenue"] - sum(_voyage_costs(voyage.costs) for voyage in voyages)
    employed = figures["laden_days"] + figures["port_days"]
    return Performance(
        utilisation_percent=_per_day(100 * employed, on_hire) or 0.0,
        tce_per_day=_per_day(earnings, on_hire),
        voyage_tce_per_day=_per_day(earnings, sum(voyage.days for voyage in voyages)),
        **figures,
    )
