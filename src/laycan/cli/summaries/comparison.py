"""A comparison: what VMI is worth like for like, to whom first, how sure that is, and then the rest."""

from collections.abc import Sequence

from laycan.cli.summaries.cells import Parts, amount, broken_rules, money, section
from laycan.cli.terminal import plain
from laycan.solver.formats.tables.results import arm_name
from laycan.solver.model.comparison import CoaArm, Comparison, GainSplit, PairMovement
from laycan.solver.model.message_text import figure

_SOURCES = {
    "spot_freight": ">Spot freight",
    "contract_freight": ">Contract freight",
    "pair_freight": ">Pair freight",
    "network_sales": ">Network sales",
    "end_value": ">End value",
    "costs": ">Costs saved",
}


def comparison_summary(comparison: Comparison, unit: str) -> Parts:
    vmi, arms = comparison.vmi, comparison.coa
    if vmi.feasible:
        yield from _like_for_like(arms, unit)
    else:
        yield plain("No feasible VMI plan was found", "bold red")
    yield from broken_rules("Violations", vmi.plan.violations)
    by_pair = [
        [arm_name(arm), pair.pair, money(pair.like_for_like_gain), _rate(pair.break_even_rebate_per_unit)]
        for arm in arms
        for pair in arm.by_pair or ()
    ]
    headings = ["Against", "Pair", ">Gain if it alone goes over", ">Rebate a unit"]
    yield from section("Whom to approach first", headings, by_pair)
    spreads = [
        [arm_name(arm), *map(money, (each.low, each.median, each.high)), f"{each.feasible} of {each.samples}"]
        for arm in arms
        if (each := arm.spread)
    ]
    headings = ["Against", ">Low (10%)", ">Median", ">High (90%)", ">Feasible samples"]
    yield from section("The gain in other markets and horizons", headings, spreads)
    notes = [[arm_name(arm), note] for arm in arms for note in (arm.reason, *(arm.notes or ())) if note]
    yield from section("Notes", ["Arm", "Note"], notes)
    yield from _split("Where that gain comes from", [(arm, arm.like_for_like_split) for arm in arms])
    rows = [["VMI", money(vmi.profit) if vmi.feasible else "infeasible", "", "", "", _moved(vmi.pairs)]]
    headings = ["Arm", ">Profit", ">VMI gains", ">Loss", ">Extra quantity", "Moved (parcels)"]
    yield from section("With VMI free to move more", headings, rows + [_arm(arm) for arm in arms])
    if any(arm.gain_split != arm.like_for_like_split for arm in arms):
        yield from _split("Where that gain comes from", [(arm, arm.gain_split) for arm in arms])


def _like_for_like(arms: list[CoaArm], unit: str) -> Parts:
    gains = [arm.like_for_like_gain for arm in arms if arm.like_for_like_gain is not None]
    if not gains:
        yield plain("No feasible plan was found under any COA, so there is no gain to give", "bold yellow")
        return
    span = " to ".join(dict.fromkeys(map(money, (min(gains), max(gains)))))
    yield plain(f"Like for like, VMI gains {span}{unit}", "bold green")
    rows = [
        [arm_name(arm), money(arm.like_for_like_gain), _rate(arm.break_even_rebate_per_unit)]
        for arm in arms
        if arm.feasible
    ]
    headings = ["Against", ">Like-for-like gain", ">Break-even rebate a unit"]
    yield from section("VMI against COA, moving the same quantities", headings, rows)


def _split(title: str, splits: Sequence[tuple[CoaArm, GainSplit | None]]) -> Parts:
    parts = [(arm_name(arm), dict(split)) for arm, split in splits if split]
    shown = [name for name in _SOURCES if any(round(split[name] or 0) for _, split in parts)]
    rows = [[arm, *(money(split[name] or 0) for name in shown)] for arm, split in parts if shown]
    return section(title, ["Against", *(_SOURCES[name] for name in shown)], rows)


def _arm(arm: CoaArm) -> list[str]:
    loss = "" if arm.loss_percent is None else f"{arm.loss_percent:.1f}%"
    profit = money(arm.profit) if arm.feasible else "infeasible" if arm.plan else "no plan"
    return [arm_name(arm), profit, money(arm.gain), loss, amount(arm.extra_quantity), _moved(arm.pairs)]


def _rate(per_unit: float | None) -> str:
    return "" if per_unit is None else f"{per_unit:,.2f}"


def _moved(pairs: list[PairMovement]) -> str:
    return ", ".join(f"{pair.pair} {figure(pair.quantity)} ({pair.parcels})" for pair in pairs)
