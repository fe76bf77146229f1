"""Holds a draft against the COA's windows and sizes, of which the checker knows nothing."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal, NamedTuple

from scipy.optimize import linear_sum_assignment

from laycan.solver.explaining.reach import Reaching
from laycan.solver.explaining.verdicts import beyond_reach
from laycan.solver.model.draft import Draft, Step
from laycan.solver.model.message_text import figure
from laycan.solver.model.parcel_cargoes import lifting_as_cargo
from laycan.solver.model.plan import Violation
from laycan.solver.model.problem import Lifting, Pair, Problem
from laycan.solver.questions.compare.programmes import Contract, Programme
from laycan.solver.situation import Situation

_ROUNDING_HOURS = 1 / 3600
_ROUNDING_SHARE = 1e-6
_RULE_OF_WINDOWS, _RULE_OF_PARCELS = 3, 6


class _Parcel(NamedTuple):
    load: Step
    discharge: Step


class _Breach(NamedTuple):
    kind: str
    amount: float
    unit: Literal["hours", "quantity", "count"]
    message: str


def conform(problem: Problem, agreed: tuple[Contract, ...], draft: Draft) -> tuple[Draft, list[Violation]]:
    """The draft with each parcel reserving what its lifting does, and the terms it breaks."""
    reserved: dict[Step, float] = {}
    violations = []
    for pair, matched, breaches in _performance(problem, agreed, draft):
        reserved |= {step: lifting.size.reserved for lifting, parcel in matched for step in parcel}
        violations += [_violation(pair, breach) for breach in breaches]
    return [
        [replace(step, reserved_quantity=reserved[step]) if step in reserved else step for step in route]
        for route in draft
    ], violations


def liftings_of(
    problem: Problem, agreed: tuple[Contract, ...], draft: Draft
) -> list[tuple[Pair, Step, Lifting]]:
    return [
        (pair, parcel.load, lifting)
        for pair, matched, _ in _performance(problem, agreed, draft)
        for lifting, parcel in matched
    ]


def why_out_of_reach(situation: Situation, pair: Pair, contract: Contract) -> str | None:
    """Where every programme has a lifting that no vessel could make, the nearest of those misses."""
    problem, misses = situation.problem, []
    reaching = Reaching(problem)
    for programme in contract.programmes:
        cargoes = (lifting_as_cargo(problem, pair, lifting, pair.id) for lifting in programme)
        for number, cargo in enumerate(cargoes, 1):
            if not (reach := reaching.reach(cargo)).able:
                miss = beyond_reach(situation, cargo, reach)
                lifting = f"lifting {number} of {len(programme)} {'is' if reach.miss else 'seems'}"
                misses.append((miss.late_hours or float("inf"), lifting, miss.detail))
                break
        else:
            return None
    _, lifting, detail = min(misses)
    return f"Pair {pair.id}: {lifting} out of reach. {detail}"


def _performance(
    problem: Problem, agreed: tuple[Contract, ...], draft: Draft
) -> Iterator[tuple[Pair, list[tuple[Lifting, _Parcel]], list[_Breach]]]:
    """For each pair, its parcels by the liftings of the programme they come nearest, and what they break."""
    steps = {(problem.pair_of(step), step.parcel, step.loads): step for route in draft for step in route}
    for index, (pair, contract) in enumerate(zip(problem.pairs, agreed, strict=True)):
        parcels = [
            _Parcel(step, steps[index, number, False])
            for (owner, number, loads), step in steps.items()
            if owner == index and loads and (index, number, False) in steps
        ]
        if contract.vmi_total is not None:
            yield pair, [], _wrong_total(contract.vmi_total, parcels)
        elif fitting := [each for each in contract.programmes if len(each) == len(parcels)]:
            yield (
                pair,
                *min((_match(problem, each, parcels) for each in fitting), key=lambda match: len(match[1])),
            )
        else:
            yield pair, [], [_wrong_count(contract, len(parcels))]


def _match(
    problem: Problem, programme: Programme, parcels: list[_Parcel]
) -> tuple[list[tuple[Lifting, _Parcel]], list[_Breach]]:
    """Windows overlap, so the order of loading does not tell which parcel is which lifting."""
    if not programme:
        return [], []
    counts = [[len(_misses(lifting, parcel)) for parcel in parcels] for lifting in programme]
    _, chosen = linear_sum_assignment(counts)
    matched = [(lifting, parcels[index]) for lifting, index in zip(programme, chosen, strict=True)]
    breaches = [
        _worded(problem, number, lifting, *miss)
        for number, (lifting, parcel) in enumerate(matched, 1)
        for miss in _misses(lifting, parcel)
    ]
    return matched, breaches + _wrong_total(sum(each.size.nominal for each in programme), parcels)


def _wrong_total(due: float, parcels: list[_Parcel]) -> list[_Breach]:
    moved = sum(each.load.quantity for each in parcels)
    if abs(moved - due) <= _ROUNDING_SHARE * due:
        return []
    message = f"its liftings move {figure(moved)}, not the {figure(due)} agreed"
    return [_Breach("coa_quantity", abs(moved - due), "quantity", message)]


def _misses(lifting: Lifting, parcel: _Parcel) -> list[tuple[str, float]]:
    """What misses its range, and by how much: positive above it, negative below."""
    size = lifting.size
    ranges = (
        ("load", parcel.load.start, *lifting.load_window, _ROUNDING_HOURS),
        ("discharge", parcel.discharge.start, *lifting.discharge_window, _ROUNDING_HOURS),
        ("size", parcel.load.quantity, size.least, size.most, _ROUNDING_SHARE * size.nominal),
    )
    return [
        (what, value - (high if value > high else low))
        for what, value, low, high, rounding in ranges
        if not low - rounding <= value <= high + rounding
    ]


def _worded(problem: Problem, number: int, lifting: Lifting, what: str, miss: float) -> _Breach:
    if what == "size":
        agreed = f"{figure(lifting.size.least)} to {figure(lifting.size.most)}"
        message = f"lifting {number} is {figure(abs(miss))} outside its agreed size of {agreed}"
        return _Breach("coa_quantity", abs(miss), "quantity", message)
    window = lifting.load_window if what == "load" else lifting.discharge_window
    when = "after its window closes" if miss > 0 else "before its window opens"
    moment = problem.clock.text(window.closes if miss > 0 else window.opens)
    message = f"lifting {number} starts to {what} {figure(abs(miss))} hours {when} on {moment}"
    return _Breach("coa_window", abs(miss), "hours", message)


def _wrong_count(contract: Contract, count: int) -> _Breach:
    needed = min((len(programme) for programme in contract.programmes), key=lambda due: abs(due - count))
    message = f"the fleet performs {count} of its liftings, where the COA has {needed}"
    return _Breach("coa_liftings", abs(needed - count), "count", message)


def _violation(pair: Pair, breach: _Breach) -> Violation:
    return Violation(
        rule=_RULE_OF_WINDOWS if breach.unit == "hours" else _RULE_OF_PARCELS,
        kind=breach.kind,
        message=f"Pair {pair.id}: {breach.message}.",
        pair=pair.id,
        amount=breach.amount,
        unit=breach.unit,
    )
