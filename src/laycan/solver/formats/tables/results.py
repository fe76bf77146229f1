"""Plans, comparisons and assessments as tables. Moments are in UTC, and their headings say so."""

from collections.abc import Callable, Iterable, Iterator
from datetime import datetime
from typing import Any

from pydantic import BaseModel

from laycan.solver.formats.tables.sheet import Cell, Table
from laycan.solver.model.assessment import Assessment
from laycan.solver.model.comparison import CoaArm, Comparison
from laycan.solver.model.moments import in_utc
from laycan.solver.model.plan import Call, Plan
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
            _upright("assessment", _row(result, "vessels", "plan")),
            *_table("choices", (_row(choice) for choice in result.vessels)),
            *_plan_tables([({}, result.plan)] if result.plan else []),
        ]
    arms: list[tuple[Row, Any]] = [({"arm": "VMI"}, result.vmi)]
    arms += [({"arm": arm_name(arm)}, arm) for arm in result.coa]
    plans = [(label, arm.plan) for label, arm in arms if arm.plan]
    return [
        *_table("comparison", (label | _row(arm, "pairs", "plan") for label, arm in arms)),
        *_table("pairs", (label | _row(pair) for label, arm in arms for pair in arm.pairs)),
        *_table("summary", (label | _summary(plan) for label, plan in plans)),
        *_plan_tables(plans),
    ]


def arm_name(arm: CoaArm) -> str:
    return f"{arm.option.upper()} {arm.tolerance_percent:g}%"


def _plan_tables(plans: list[tuple[Row, Plan]]) -> Iterator[Table]:
    """Each row begins with its plan's label."""
    sheets: dict[str, Callable[[Plan], Iterable[Row]]] = {
        "schedule": _schedule,
        "passages": _passages,
        "vessels": _performance,
        "unserved": lambda plan: map(_row, plan.unserved),
        "storages": lambda plan: (_row(stock, "levels") for stock in plan.inventory),
        "stock_levels": _stock_levels,
        "violations": lambda plan: map(_row, plan.violations),
        "past_violations": lambda plan: map(_row, plan.past_violations or ()),
        "changes": lambda plan: _changes(plan.changes) if plan.changes else (),
    }
    for name, rows_of in sheets.items():
        always = [*plans[0][0], *_SCHEDULE] if name == "schedule" and plans else []
        yield from _table(name, (label | row for label, plan in plans for row in rows_of(plan)), always)


def _summary(plan: Plan) -> Row:
    row = _row(plan, "routes", "unserved", "inventory", "violations", "past_violations", "changes")
    if plan.changes:
        row |= {"previous_profit": plan.changes.previous_profit, "profit_change": plan.changes.profit_change}
    return row


def _calls(plan: Plan) -> Iterator[tuple[Row, Call]]:
    return (({"vessel": route.vessel}, call) for route in plan.routes for call in route.calls)


def _schedule(plan: Plan) -> Iterator[Row]:
    for vessel, call in _calls(plan):
        stay = vessel | _row(call, "passage", "operations")
        yield from [stay | _row(operation) for operation in call.operations] or [stay]


def _passages(plan: Plan) -> Iterator[Row]:
    for vessel, call in _calls(plan):
        if call.passage:
            ends: Row = {"from_port": call.passage.from_port, "to_port": call.port}
            yield vessel | ends | _row(call.passage) | {"arrival_utc": in_utc(call.arrival)}


def _performance(plan: Plan) -> Iterator[Row]:
    return ({"vessel": route.vessel} | _row(route.performance) for route in plan.routes if route.performance)


def _stock_levels(plan: Plan) -> Iterator[Row]:
    return ({"storage": stock.storage} | _row(level) for stock in plan.inventory for level in stock.levels)


def _changes(changes: PlanChanges) -> Iterator[Row]:
    for kind in _CHANGES:
        yield from ({"change": kind} | _row(change) for change in getattr(changes, kind))


def _row(document: BaseModel, *left_out: str) -> Row:
    """Its fields, with those of inner documents as `costs_sailing`."""
    row: Row = {}
    for name, value in document:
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
