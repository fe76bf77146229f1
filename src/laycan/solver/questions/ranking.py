"""Which of two checked plans a planner would rather have."""

from collections import defaultdict

from laycan.solver.model.plan import Plan

_Fault = tuple[str, str | None, str | None, str | None]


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


def _worth(plan: Plan) -> float:
    return plan.profit - (plan.change_cost or 0.0)


def _faults(plan: Plan) -> dict[_Fault, float]:
    faults: dict[_Fault, float] = defaultdict(float)
    for violation in plan.violations:
        faults[violation.kind, violation.cargo, violation.storage, violation.pair] += violation.amount
    return dict(faults)
