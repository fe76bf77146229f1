"""Rule 10: the money, and the plan written out again with it."""

from laycan.solver.checking.performance import fleet_performance, vessel_performance
from laycan.solver.checking.replay import Replay, Stay
from laycan.solver.model.plan import Call, Costs, Freight, Inventory, Plan, Route, Unserved


def priced(replay: Replay, plan: Plan, unserved: list[Unserved], inventory: list[Inventory]) -> Plan:
    freight = _earn_freight(replay)
    performances = [vessel_performance(replay, voyage) for voyage in replay.voyages]
    fleet = fleet_performance(performances)
    costs = Costs(
        sailing=fleet.sailing_cost,
        port=fleet.port_cost,
        relet=sum(replay.cargoes[left.cargo].relet_cost or 0 for left in unserved if left.relet),
        shortage=sum(
            (stock.shortage or 0) * (replay.storages[stock.storage].shortage_cost_per_unit or 0)
            for stock in inventory
        ),
    )
    return Plan(
        feasible=not replay.findings.current,
        profit=fleet.revenue - costs.sailing - costs.port - costs.relet - costs.shortage,
        revenue=fleet.revenue,
        costs=costs,
        freight=freight,
        routes=[
            Route(
                vessel=voyage.vessel.id,
                calls=[_call(replay, s) for s in voyage.stays],
                performance=performance,
            )
            for voyage, performance in zip(replay.voyages, performances, strict=True)
        ],
        unserved=unserved,
        inventory=inventory,
        violations=replay.findings.current,
        fleet=fleet,
        solver=plan.solver,
        as_of=plan.as_of and replay.timeline.clock.moment(replay.as_of),
        past_violations=replay.findings.past if plan.as_of else None,
    )


def _earn_freight(replay: Replay) -> Freight:
    """Freight is earned at discharge, and a cargo's only once."""
    earned = {"contract": 0.0, "spot": 0.0, "pairs": 0.0}
    delivered = set()
    for voyage in replay.voyages:
        for work in (work for work in voyage.works if not work.loads):
            if work.pair:
                part, amount = "pairs", (work.pair.freight_per_unit or 0) * work.quantity
            elif (cargo := work.cargo) and cargo.id not in delivered:
                delivered.add(cargo.id)
                part, amount = (
                    cargo.kind,
                    (cargo.freight or 0) + (cargo.freight_per_unit or 0) * work.quantity,
                )
            else:
                continue
            earned[part] += amount
            voyage.revenue += amount
    return Freight(**earned)


def _call(replay: Replay, stay: Stay) -> Call:
    """With every moment in UTC."""
    moment = replay.timeline.clock.moment
    return Call(
        port=stay.port.id,
        arrival=moment(stay.arrival),
        departure=moment(stay.departure),
        passage=stay.passage,
        operations=[
            work.operation.model_copy(update={"start": moment(work.start), "end": moment(work.end)})
            for work in stay.works
        ],
    )
