"""Rules 10 and 15: the fleet's money, and the plan written out again with it."""

from laycan.solver.checking.ledger import Ledger
from laycan.solver.checking.performance import fleet_performance, vessel_performance, voyage_of
from laycan.solver.checking.replay import Replay, Track
from laycan.solver.checking.slack import tightest
from laycan.solver.checking.stock import Stock
from laycan.solver.model.plan import Costs, Freight, Plan, Route, Unserved


def priced(replay: Replay, plan: Plan, unserved: list[Unserved], stocks: dict[str, Stock]) -> Plan:
    delivered: set[str] = set()
    ledgers = [Ledger(replay, track, delivered) for track in replay.tracks]
    routes = [_route(replay, track, ledger) for track, ledger in zip(replay.tracks, ledgers, strict=True)]
    money = {
        line: sum(account.money[line] for ledger in ledgers for account in ledger.accounts)
        for line in (*Costs.model_fields, *Freight.model_fields)
    }
    money["relet"] = sum(replay.cargoes[left.cargo].relet_cost or 0 for left in unserved if left.relet)
    for stock in stocks.values():
        money["overflow" if stock.storage.supplies else "shortage"] += max(0.0, stock.curve.lost_cost)
    costs = Costs(**{line: money[line] for line in Costs.model_fields})
    fleet = fleet_performance(
        [route.performance for route in routes if route.performance],
        [voyage for route in routes for voyage in route.voyages or ()],
    )
    end_value = sum(route.end_value or 0 for route in routes)
    return Plan(
        feasible=not replay.findings.current,
        profit=fleet.revenue + end_value - costs.total,
        revenue=fleet.revenue,
        end_value=end_value,
        costs=costs,
        freight=Freight(**{part: money[part] for part in Freight.model_fields}),
        routes=routes,
        unserved=unserved,
        inventory=[stock.inventory for stock in stocks.values()],
        violations=replay.findings.current,
        fleet=fleet,
        solver=plan.solver,
        as_of=plan.as_of and replay.timeline.clock.moment(replay.as_of),
        past_violations=replay.findings.past if plan.as_of else None,
        tightest=tightest(replay),
    )


def _route(replay: Replay, track: Track, ledger: Ledger) -> Route:
    voyages = [voyage_of(replay, track, account) for account in ledger.accounts]
    works = track.works
    return Route(
        vessel=track.vessel.id,
        calls=ledger.calls,
        performance=vessel_performance(replay, track, voyages),
        voyages=voyages,
        end_value=(works[-1].port if works else replay.ports[track.vessel.open_port]).end_value,
        day_rates=ledger.day_rates,
    )
