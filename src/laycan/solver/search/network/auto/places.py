"""Finding places in routes, and drawing the vessels, storages and moments that moves work on."""

from math import inf

from laycan.solver.search.jit.decorators import inlined, subroutine
from laycan.solver.search.jit.random_draws import below, between, chance
from laycan.solver.search.network.auto.route_editor import Editor, site_at


@subroutine
def voyage_start(editor: Editor, vessel: int, position: int) -> int:
    """A voyage is a run of loadings and the discharges after it. Past the route's end is the next voyage."""
    if position >= editor.lengths[vessel]:
        return int(editor.lengths[vessel])
    while position > 0 and (
        site_at(editor, vessel, position - 1).supplies or not site_at(editor, vessel, position).supplies
    ):
        position -= 1
    return position


@subroutine
def voyage_end(editor: Editor, vessel: int, position: int) -> int:
    length = editor.lengths[vessel]
    while position < length and site_at(editor, vessel, position).supplies:
        position += 1
    while position < length and not site_at(editor, vessel, position).supplies:
        position += 1
    return position


@subroutine
def position_at(editor: Editor, vessel: int, moment: float) -> int:
    """The first operation that starts no earlier, or the end of the route."""
    position = 0
    while position < editor.lengths[vessel] and editor.operations[vessel, position].start < moment:
        position += 1
    return position


@subroutine
def voyage_near(editor: Editor, vessel: int, moment: float) -> int:
    position = min(position_at(editor, vessel, moment), editor.lengths[vessel] - 1)
    return voyage_start(editor, vessel, max(position, 0))


@subroutine
def gap_near(editor: Editor, vessel: int, moment: float) -> int:
    """A position between two voyages."""
    first = voyage_start(editor, vessel, position_at(editor, vessel, moment))
    return first if chance(editor, 0.7) else voyage_end(editor, vessel, first)


@subroutine
def any_operation(editor: Editor) -> tuple[int, int]:
    """A vessel and a position in its route; the position is -1 where no vessel has work."""
    total = 0
    for vessel in range(len(editor.ships)):
        total += editor.lengths[vessel]
    position = below(editor, total)
    for vessel in range(len(editor.ships)):
        if position < editor.lengths[vessel]:
            return vessel, position
        position -= editor.lengths[vessel]
    return 0, -1


@inlined
def may_call(editor: Editor, vessel: int, storage: int) -> bool:
    port = editor.sites[storage].port
    return bool(editor.legs[vessel, port, port].hours < inf)


@subroutine
def vessel_for(editor: Editor, storage: int, job: int) -> int:
    """Any vessel that may call there, and carry the job, if there is one."""
    count = len(editor.ships)
    vessel = below(editor, count)
    for _ in range(2 * count):
        if editor.handling[job, vessel].load_hours < inf if job >= 0 else may_call(editor, vessel, storage):
            break
        vessel = below(editor, count)
    return vessel


@subroutine
def vessel_near(editor: Editor, storage: int, moment: float, idle: bool) -> int:
    """Of a few vessels, the one that is nearest about then: on a voyage, or else `idle` between two."""
    port, chosen, least = editor.sites[storage].port, 0, inf
    for turn in range(1 + below(editor, editor.frame.rivals)):
        vessel = vessel_for(editor, storage, -1)
        position, length = position_at(editor, vessel, moment), editor.lengths[vessel]
        distance = inf
        if idle:
            origin = site_at(editor, vessel, position - 1).port if position else editor.ships[vessel].port
            since = editor.operations[vessel, position - 1].start if position else editor.ships[vessel].ready
            busy = editor.operations[vessel, position].start if position < length else inf
            distance = editor.legs[vessel, origin, port].hours + max(since - moment, 0.0)
            distance += max(editor.frame.voyage_hours - (busy - since), 0.0)
        for index in range(max(position - 3, 0), 0 if idle else min(position + 3, length)):
            hours = editor.legs[vessel, site_at(editor, vessel, index).port, port].hours
            distance = min(distance, hours + 0.2 * abs(editor.operations[vessel, index].start - moment))
        if not turn or distance < least:
            chosen, least = vessel, distance
    return chosen


@subroutine
def storage_near(editor: Editor, vessel: int, port: int, supplies: int, product: int) -> int:
    """A supplier or consumer (of `product`, unless that is -1), more often near `port` than far; or -1."""
    chosen, nearest = -1, inf
    spread = editor.frame.voyage_hours * (0.2 if chance(editor, 0.6) else 3.0)
    for storage in editor.network:
        site = editor.sites[storage]
        if (
            site.supplies == supplies
            and (product < 0 or product == site.product)
            and may_call(editor, vessel, storage)
        ):
            hours = min(editor.legs[vessel, port, site.port].hours, editor.frame.voyage_hours)
            distance = hours + between(editor, 0.0, spread)
            if distance < nearest:
                chosen, nearest = storage, distance
    return chosen


@subroutine
def target(editor: Editor) -> tuple[int, float]:
    """A storage to serve and about when: most often one that is in trouble, shortly before it is."""
    frame = editor.frame
    if frame.troubled and chance(editor, 0.7):
        skip = below(editor, frame.troubled)
        for storage in editor.network:
            if editor.troubles[storage].fails_at < inf:
                if skip == 0:
                    lead = between(editor, 0.0, 1.5) * (
                        frame.voyage_hours if chance(editor, 0.7) else frame.until - frame.opens
                    )
                    return storage, editor.troubles[storage].fails_at - lead
                skip -= 1
    return editor.network[below(editor, len(editor.network))], between(editor, frame.opens, frame.until)
