"""Holds `auto`, `exact` and brute force against each other on one scenario. Every profit is the checker's."""

import math
from dataclasses import dataclass, field

from laycan import Options, solve
from laycan.solver.errors import InvalidInputError, UnsupportedError
from laycan.solver.model.validation import parse_scenario
from laycan.solver.questions.refusals import refuse_unsupported
from laycan.solver.search.mip.proving.effort import Effort
from laycan.solver.situation import Situation
from tests.support.brute_force import best_for_cargoes
from tests.support.brute_force_stock import best_for_storages
from tests.support.proofs import proof_of

FALSE_PROOF, INVALID_BOUND = "false proof", "invalid bound"
FALSE_INFEASIBLE, FALSE_REASON = "false infeasible", "false reason"
NOT_OPTIMAL, EXACT_FALLS_SHORT = "auto not optimal", "exact falls short"
BRUTE_FORCE_WRONG = "brute force and checker differ"

# About a second. A few networks would take hours to prove.
_WORK_FOR_A_PROOF = 3e5
_SAYS_CANNOT = ("no_vessel_fits", "out_of_reach")
_SAYS_COULD = ("does_not_pay", "fleet_better_used")


@dataclass
class Trial:
    """`faults` has the particulars of each kind found. `settled` says that the optimum is known."""

    valid: bool = True
    feasible: bool = False
    settled: bool = False
    faults: dict = field(default_factory=dict)


def _profit(plan):
    return plan.profit if plan.feasible else -math.inf


def _below(profit, other, scale):
    """By more than moments kept to the microsecond, and sums of stakes of 10^9, can account for."""
    return profit < other - 1e-3 - 1e-9 * scale - 1e-7 * min(abs(other), 1e6)


def trial(data, iterations=None, exact="proof"):
    """`exact` is "proof" (in this process, from no plan), "method" (as a user runs it) or None."""
    try:
        scenario = parse_scenario(data)
    except InvalidInputError:
        # Validation refuses storages that no fleet could keep within their limits.
        if "storages" not in data:
            raise
        return Trial(valid=False)
    situation, faults = Situation(scenario), {}
    brute = (best_for_storages if scenario.storages else best_for_cargoes)(scenario)
    tried = _profit(situation.plan(brute.draft)) if brute.draft else -math.inf
    plan = solve(scenario, Options(iterations=iterations))
    proven, optimal, bound = _exact(situation, exact)
    best = max(tried, _profit(plan), -math.inf if proven is None else proven)
    scale = abs(best) + plan.revenue + plan.costs.relet + plan.costs.shortage if best > -math.inf else 0

    if _below(tried, brute.profit, scale) or (brute.complete and _below(brute.profit, best, scale)):
        faults[BRUTE_FORCE_WRONG] = f"it makes {brute.profit}, checked {tried}; the best is {best}"
    if proven is not None and _below(proven, best, scale):
        faults[FALSE_PROOF if optimal else EXACT_FALLS_SHORT] = f"{proven} against {best}"
    if bound is not None and _below(bound, best, scale):
        faults[INVALID_BOUND] = f"{bound} against {best}"
    if _below(_profit(plan), best, scale):
        faults[NOT_OPTIMAL if plan.feasible else FALSE_INFEASIBLE] = f"{plan.profit} against {best}"
    for left in plan.unserved:
        if left.reason in (_SAYS_CANNOT if left.cargo in brute.carriable else _SAYS_COULD):
            faults[FALSE_REASON] = f"{left.cargo} is {left.reason}: {left.detail}"
    return Trial(feasible=best > -math.inf, settled=brute.complete or optimal, faults=faults)


def _exact(situation, how):
    """Its profit, whether it is called optimal, and its bound. No profit where `exact` does not run."""
    options = Options(method="exact")
    try:
        refuse_unsupported(situation.scenario, options)
        if how == "method":
            plan = solve(situation.scenario, options)
            return _profit(plan), plan.solver.optimal, plan.solver.bound
        if how == "proof":
            outcome = proof_of(situation.problem, Effort(work=_WORK_FOR_A_PROOF)).outcome
            return _profit(situation.plan(outcome.draft)), outcome.optimal, outcome.bound
    except UnsupportedError:
        pass
    return None, False, None
