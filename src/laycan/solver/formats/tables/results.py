"""Plans, comparisons and assessments as tables. Moments are in UTC, and their headings say so."""

from collections.abc import Callable, Iterable, Iterator
from datetime import datetime
from typing import Any

from pydantic import BaseModel

from laycan.solver.formats.tables.estimates import estimate_lines
from laycan.solver.formats.tables.sheet import Cell, Table
from laycan.solver.model.assessment import Assessment
from laycan.solver.model.comparison import CoaArm, Comparison
from laycan.solver.model.moments import in_utc
from laycan.solver.model.plan import Call, Plan, Voyage
from laycan.solver.model.plan_changes import PlanChanges

Row = dict[str, Cell]
Result = Plan | Comparison | Assessment | PlanChanges
# The schedule always has these, so that a sheet built on it does not lose its columns.
_CALL = ("vessel", "port", "arrival_utc", "departure_utc")
_SCHEDULE = (
    *_CALL,
    "action",
    "cargo",
    "storage",
    "parcel",
    "compartment",
    "quantity",
    "start_utc",
    "end_utc",
)
_PLAN_PARTS = (
    "routes",
    "unserved",
    "inventory",
    "violations",
    "past_violations",
    "changes",
    "tightest",
    "notes",
)
_LEADING = ("like_for_like_gain", "break_even_rebate_per_unit")
_ARM_PARTS = ("pairs", "plan", "by_pair", "spread", "notes", "liftings")
_CHANGES = (
    "cargoes_moved",
    "cargoes_added",
    "cargoes_dropped",
    "calls_shifted",
    "calls_added",
    "calls_dropped",
)


def result_tables(result: Result) -> list[Table]:
    if isinstance(result, Plan):
        return [_upright("summary", _summary(result)), *_plan_tables([({}, result)])]
    if isinstance(result, PlanChanges):
        return [_upright("summary", _row(result, *_CHANGES)), *_table("changes", _changes(result))]
    if isinstance(result, Assessment):
        return [
            _upright("assessment", _row(result, "vessels", "plan", "voyage")),
            *_table("cargo_estimate", estimate_lines(result.voyage) if result.voyage else ()),
            *_table("choices", (_row(choice) for choice in result.vessels)),
            *_plan_tables([({}, result.plan)] if result.plan else []),
        ]
    return _comparison_tables(result)


def _comparison_tables(result: Comparison) -> list[Table]:
    """First the like-for-like gain and its rebate, then whom to approach, then how sure that is."""
    coa: list[tuple[Row, CoaArm]] = [({"arm": arm_name(arm)}, arm) for arm in result.coa]
    arms: list[tuple[Row, Any]] = [({"arm": "VMI"}, result.vmi), *coa]
    if result.like_for_like:
        arms.append(({"arm": "VMI, like for like"}, result.like_for_like))
    plans = [(label, arm.plan) for label, arm in arms if arm.plan]
    return [
        *_table("comparison", (label | _row(arm, *_ARM_PARTS) for label, arm in arms), ["arm", *_LEADING]),
        *_table("by_pair", (label | _row(pair) for label, arm in coa for pair in arm.by_pair or ())),
        *_table("spread", (label | _row(arm.spread) for label, arm in coa if arm.spread)),
        *_table("arm_notes", (label | {"note": note} for label, arm in coa for note in arm.notes or ())),
        *_table("pairs", (label | _row(pair) for label, arm in arms for pair in arm.pairs)),
        *_table("liftings", (label | _row(lifting) for label, arm in coa for lifting in arm.liftings or ())),
        *_table("summary", (label | _summary(plan) for label, plan in plans)),
        *_plan_tables(plans),
    ]


def arm_name(arm: CoaArm) -> str:
    return f"{arm.option.upper()} {arm.tolerance_percent:g}%"


def _plan_tables(plans: list[tuple[Row, Plan]]) -> Iterator[Table]:
    """Each row begins with its plan's label."""
    sheets: dict[str, Callable[[Plan], Iterable[Row]]] = {
        "notes": lambda plan: ({"note": note} for note in plan.notes or ()),
        "schedule": _schedule,
        "voyages": _voyages,
        "estimates": _estimates,
        "passages": _passages,
        "tightest": lambda plan: map(_row, plan.tightest or ()),
        "vessels": _performance,
        "unserved": lambda plan: map(_row, plan.unserved),
        "storages": lambda plan: (_row(stock, "levels", "rates") for stock in plan.inventory),
        "stock_levels": _stock_levels,
        "violations": lambda plan: map(_row, plan.violations),
        "past_violations": lambda plan: map(_row, plan.past_violations or ()),
        "changes": lambda plan: _changes(plan.changes) if plan.changes else (),
    }
    for name, rows_of in sheets.items():
        always = [*plans[0][0], *_SCHEDULE] if name == "schedule" and plans else []
        yield from _table(name, (label | row for label, plan in plans for row in rows_of(plan)), always)


def _summary(plan: Plan) -> Row:
    row = _row(plan, *_PLAN_PARTS)
    if plan.changes:
        row |= {"previous_profit": plan.changes.previous_profit, "profit_change": plan.changes.profit_change}
    return row


def _calls(plan: Plan) -> Iterator[tuple[Row, Call]]:
    return (({"vessel": route.vessel}, call) for route in plan.routes for call in route.calls)


def _schedule(plan: Plan) -> Iterator[Row]:
    for vessel, call in _calls(plan):
        # What the call itself costs stands once, so that a column can be summed.
        stay = vessel | _row(call, "passage", "operations", "cost", "emissions_cost")
        first, *others = [stay | _row(operation) for operation in call.operations] or [stay]
        charges = {"call_cost": call.cost, "call_emissions_cost": call.emissions_cost}
        yield from [first | {name: cost for name, cost in charges.items() if cost is not None}, *others]


def _numbered_voyages(plan: Plan) -> Iterator[tuple[Row, Voyage]]:
    for route in plan.routes:
        for number, voyage in enumerate(route.voyages or (), start=1):
            yield {"vessel": route.vessel, "voyage": number}, voyage


def _voyages(plan: Plan) -> Iterator[Row]:
    for label, voyage in _numbered_voyages(plan):
        leading: Row = dict.fromkeys(("carries", "ports", "tce_per_day"))
        yield label | leading | _row(voyage, "bunkers")


def _estimates(plan: Plan) -> Iterator[Row]:
    return (label | line for label, voyage in _numbered_voyages(plan) for line in estimate_lines(voyage))


def _passages(plan: Plan) -> Iterator[Row]:
    for vessel, call in _calls(plan):
        if call.passage:
            ends: Row = {"from_port": call.passage.from_port, "to_port": call.port}
            yield vessel | ends | _row(call.passage) | {"arrival_utc": in_utc(call.arrival)}


def _performance(plan: Plan) -> Iterator[Row]:
    for route in plan.routes:
        if route.performance:
            ending: Row = {"end_value": route.end_value} if route.end_value else {}
            yield {"vessel": route.vessel} | _row(route.performance) | ending


def _stock_levels(plan: Plan) -> Iterator[Row]:
    return ({"storage": stock.storage} | _row(level) for stock in plan.inventory for level in stock.levels)


def _changes(changes: PlanChanges) -> Iterator[Row]:
    for kind in _CHANGES:
        yield from ({"change": kind} | _row(change) for change in getattr(changes, kind))


def _row(document: BaseModel, *left_out: str) -> Row:
    """Its fields, with those of inner documents as `costs_sailing`."""
    row: Row = {}
    for field, value in document:
        name = field.removesuffix("_")
        if name in left_out or value is None:
            continue
        if isinstance(value, BaseModel):
            row |= {f"{name}_{inner}": cell for inner, cell in _row(value).items()}
        elif isinstance(value, list):
            row[name] = ", ".join(value)
        elif isinstance(value, datetime):
            row[f"{name}_utc"] = in_utc(value)
        else:
            row[name] = value
    return row


def _table(name: str, rows: Iterable[Row], always: Iterable[str] = ()) -> list[Table]:
    """None where there would be nothing in it."""
    listed = list(rows)
    headings = list(dict.fromkeys([*always, *(heading for row in listed for heading in row)]))
    return (
        [Table(name, headings, [[row.get(heading) for heading in headings] for row in listed])]
        if headings
        else []
    )


def _upright(name: str, row: Row) -> Table:
    return Table(name, ["field", "value"], [[field, value] for field, value in row.items()])
