"""Which of two checked plans a planner would rather have."""

from collections import defaultdict

from laycan.solver.model.plan import Plan

_Fault = tuple[str, str | None, str | None, str | None]
_NOTABLE_HOURS = 0.1


def is_no_worse(plan: Plan, other: Plan, margin: float = 0.0) -> bool:
    """It breaks no rule further than `other`; and breaks less, or earns as much after `change_cost`.

    Earning up to `margin` less counts as earning as much.
    """
    ours, theirs = _faults(plan), _faults(other)
    if any(amount > theirs.get(fault, 0.0) * (1 + 1e-6) for fault, amount in ours.items()):
        return False
    if any(amount > ours.get(fault, 0.0) * (1 + 1e-6) for fault, amount in theirs.items()):
        return True
    return _worth(plan) >= _worth(other) - margin - 1e-9 * max(1e3, other.revenue, abs(other.profit))


def keeps_less_in_hand(plan: Plan, other: Plan, buffer_hours: float) -> bool:
    """Whether what it has still to do falls further short of the buffer."""

    def shortfall(of: Plan) -> float:
        operations = (op for route in of.routes for call in route.calls for op in call.operations)
        to_come = (op for op in operations if of.as_of is None or op.start >= of.as_of)
        return sum(max(0.0, buffer_hours - (op.slack_hours or 0.0)) for op in to_come)

    return buffer_hours > 0 and shortfall(plan) > shortfall(other) + _NOTABLE_HOURS


def _worth(plan: Plan) -> float:
    return plan.profit - (plan.change_cost or 0.0)


def _faults(plan: Plan) -> dict[_Fault, float]:
    faults: dict[_Fault, float] = defaultdict(float)
    for violation in plan.violations:
        faults[violation.kind, violation.cargo, violation.storage, violation.pair] += violation.amount
    return dict(faults)
