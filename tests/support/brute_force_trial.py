"""Holds `auto`, `exact` and brute force against each other on one scenario. Every profit is the checker's."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

from laycan import Options, solve
from laycan.solver.errors import InvalidInputError, UnsupportedError
from laycan.solver.model.validation import parse_scenario
from laycan.solver.questions.refusals import refuse_unsupported
from laycan.solver.search.mip.proving.effort import Effort
from laycan.solver.situation import Situation
from tests.support.brute_force import best_for_cargoes
from tests.support.brute_force_stock import best_for_storages
from tests.support.proofs import outcomes_of_proofs

FALSE_PROOF, INVALID_BOUND = "false proof", "invalid bound"
FALSE_INFEASIBLE, FALSE_REASON = "false infeasible", "false reason"
NOT_OPTIMAL, EXACT_FALLS_SHORT = "auto not optimal", "exact falls short"
BRUTE_FORCE_WRONG = "brute force and checker differ"

# Under a second. A few networks would take hours to prove.
_WORK_FOR_A_PROOF = 1.5e5
_SAYS_CANNOT = ("no_vessel_fits", "out_of_reach")
_SAYS_COULD = ("does_not_pay", "fleet_better_used")


@dataclass
class Trial:
    """`faults` has the particulars of each kind found. `settled` says that the optimum is known."""

    valid: bool = True
    feasible: bool = False
    settled: bool = False
    faults: dict = field(default_factory=dict)


class Claim(NamedTuple):
    profit: float
    optimal: bool
    bound: float | None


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
    proofs = _exact(situation, exact)
    claims = {"auto": _claim(plan)} | {f"proof {number}": claim for number, claim in enumerate(proofs)}
    best = max(tried, *(claim.profit for claim in claims.values()))
    scale = abs(best) + plan.revenue + plan.costs.relet + plan.costs.shortage if best > -math.inf else 0

    if _below(tried, brute.profit, scale) or (brute.complete and _below(brute.profit, best, scale)):
        faults[BRUTE_FORCE_WRONG] = f"it makes {brute.profit}, checked {tried}; the best is {best}"
    for method, (profit, optimal, bound) in claims.items():
        if optimal and _below(profit, best, scale):
            faults[FALSE_PROOF] = f"{method}: {profit} against {best}"
        if bound is not None and _below(bound, best, scale):
            faults[INVALID_BOUND] = f"{method}: {bound} against {best}"
    if proofs and _below(max(claim.profit for claim in proofs), best, scale):
        faults[EXACT_FALLS_SHORT] = f"{[claim.profit for claim in proofs]} against {best}"
    if _below(_profit(plan), best, scale):
        faults[NOT_OPTIMAL if plan.feasible else FALSE_INFEASIBLE] = f"{plan.profit} against {best}"
    for left in plan.unserved:
        if left.reason in (_SAYS_CANNOT if left.cargo in brute.carriable else _SAYS_COULD):
            faults[FALSE_REASON] = f"{left.cargo} is {left.reason}: {left.detail}"
    settled = brute.complete or any(claim.optimal for claim in claims.values())
    return Trial(feasible=best > -math.inf, settled=settled, faults=faults)


def _claim(plan):
    return Claim(_profit(plan), plan.solver.optimal, plan.solver.bound)


def _exact(situation, how):
    """A claim from each proof that takes the scenario."""
    options = Options(method="exact")
    try:
        refuse_unsupported(situation.scenario, options)
        if how == "method":
            return [_claim(solve(situation.scenario, options))]
        if how == "proof":
            outcomes = outcomes_of_proofs(situation.problem, Effort(work=_WORK_FOR_A_PROOF))
            return [Claim(_profit(situation.plan(each.draft)), each.optimal, each.bound) for each in outcomes]
    except UnsupportedError:
        pass
    return []
