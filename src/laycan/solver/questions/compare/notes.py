"""What a reader should know before negotiating with an arm's gain."""

from collections.abc import Sequence

from laycan.solver.model.message_text import figure
from laycan.solver.questions.compare.arms import Arm, ArmUnderCoa
from laycan.solver.replanning.changes import carriers

# A difference below this, in the scenario's currency, is rounding.
_NO_DIFFERENCE = 0.5
# Each lost fixture is priced by checking a whole plan. Among more, no single one is the story.
_MOST_FIXTURES_PRICED = 8
_UNDERSTATED = (
    "The search found no VMI plan of its own that moves these quantities, so the like-for-like gain is that "
    "of another arm's plan, and may be understated. Search longer, or with `auto`."
)


def notes_on(arm: ArmUnderCoa, like_for_like: Arm, arms: Sequence[ArmUnderCoa]) -> list[str]:
    doubt = _UNDERSTATED if like_for_like.only_borrowed and arm.profit is not None else None
    notes = (_on_wider_moloo(arm, arms), _on_lost_fixture(arm, like_for_like), doubt)
    return [] if arm.cut_short else [note for note in notes if note]


def _on_wider_moloo(arm: ArmUnderCoa, arms: Sequence[ArmUnderCoa]) -> str | None:
    narrower = [
        (other.profit, other.terms.tolerance_percent)
        for other in arms
        if other.terms.option == arm.terms.option == "moloo"
        and other.terms.tolerance_percent < arm.terms.tolerance_percent
        and other.profit is not None
    ]
    if not narrower or (arm.plan is None and not arm.faults):
        return None
    profit, percent = max(narrower)
    if arm.profit is not None and arm.profit > profit - _NO_DIFFERENCE:
        return None
    outcome = (
        "has no plan, unlike" if arm.profit is None else f"earns {figure(profit - arm.profit)} less than"
    )
    return (
        f"It {outcome} MOLOO {percent:g}%. A wider tolerance gives the owner more choice of size, but each "
        "lifting's windows must be safe for every size in the range, so they are narrower."
    )


def _on_lost_fixture(arm: ArmUnderCoa, vmi: Arm) -> str | None:
    if not (arm.plan and vmi.plan and arm.plan.feasible and vmi.plan.feasible):
        return None
    gain, carried = vmi.plan.profit - arm.plan.profit, carriers(arm.plan)
    lost = [cargo for cargo in carriers(vmi.plan) if cargo not in carried]
    if gain < _NO_DIFFERENCE or not 0 < len(lost) <= _MOST_FIXTURES_PRICED:
        return None
    worths = {cargo: max(0.0, vmi.worth_of(cargo)) for cargo in lost}
    cargo = max(worths, key=worths.__getitem__)
    if 2 * worths[cargo] <= max(gain, sum(worths.values())):
        return None
    return (
        f"Most of the like-for-like gain of {figure(gain)} is one fixture: {cargo}, which adds "
        f"{figure(worths[cargo])} to VMI's plan, and which this arm does not carry. In a market without it "
        "the gain may be much smaller."
    )
