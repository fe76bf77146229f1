"""Putting one job on the vessel where it costs least."""

from laycan.solver.search.jit.decorators import subroutine
from laycan.solver.search.jit.random_draws import between, chance, uniform
from laycan.solver.search.tramp.kernel.changes import price_of_leaving
from laycan.solver.search.tramp.kernel.insertion import allow_lateness, best_insertion, end_lateness
from laycan.solver.search.tramp.kernel.routes import insert, schedule, set_quantity
from laycan.solver.search.tramp.kernel.state import IMPOSSIBLE, NONE, State

_OVERLOOKS = 0.01


@subroutine
def place(state: State, job: int, worth: float) -> bool:
    """Insert a job where it costs least, if that is under `worth`. Now and then a vessel is overlooked.

    A quote is kept until its route changes. Most moves are undone, so most quotes are used many times.
    """
    best, chosen, load_after, discharge_after = worth, NONE, 0, 0
    terms = state.jobs[job]
    shunned = state.totals.shunned_vessel if job == state.totals.shunned_job else NONE
    glancing = state.totals.glancing and not terms.changed and not terms.pressing
    if state.totals.chosen_vessel != NONE:
        chosen = int(state.totals.chosen_vessel)
        cost, first, second = best_insertion(state, job, chosen, worth)
        return cost < worth and insert(state, job, chosen, first, second)
    for index in range(terms.carriers):
        vessel = state.carriers[job, index]
        if not (state.in_play[vessel] or terms.aboard):
            continue
        route, quote = state.routes[vessel], state.quotes[job, vessel]
        if quote.stamp == route.stamp and (quote.cost >= best or quote.load_after != NONE):
            cost, first, second = quote.cost, quote.load_after, quote.discharge_after
        elif glancing and not route.changed:
            continue
        else:
            cost, first, second = best_insertion(state, job, vessel, best)
            if terms.fixed and not route.changed:
                quote.stamp, quote.cost = route.stamp, cost
                quote.load_after, quote.discharge_after = first, second
        if cost < best and vessel != shunned and (terms.aboard or not chance(state, _OVERLOOKS)):
            best, chosen, load_after, discharge_after = cost, vessel, first, second
    return chosen != NONE and insert(state, job, chosen, load_after, discharge_after)


@subroutine
def place_aboard(state: State, job: int) -> bool:
    """Plan the discharge of something aboard: on time if that can be, or else as little late as can be."""
    if place(state, job, IMPOSSIBLE / 2):
        return True
    allow_lateness(state, 2 * job + 1, state.totals.breach_price / state.totals.horizon)
    placed = place(state, job, IMPOSSIBLE / 2)
    end_lateness(state, 2 * job + 1)
    if placed:
        schedule(state, state.jobs[job].vessel)
    return placed


@subroutine
def place_cargo(state: State, job: int, boldness: float) -> None:
    """Carry a cargo if that loses less than `boldness`: two that lose alone may pay together."""
    terms = state.jobs[job]
    worth = price_of_leaving(state, job) + boldness
    if terms.least == terms.most:
        place(state, job, worth)
        return
    # A larger size narrows the choice to vessels with room for it. Sizes that pay grow once all is placed.
    if terms.margin > 0 and chance(state, 0.6):
        set_quantity(
            state, job, terms.most if chance(state, 0.5) else between(state, terms.least, terms.most)
        )
        if place(state, job, worth):
            return
    set_quantity(state, job, terms.least)
    place(state, job, worth + uniform(state) * terms.margin * (terms.most - terms.least))
