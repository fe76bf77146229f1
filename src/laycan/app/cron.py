"""The slots of a cron expression in a time zone.

As in Debian's cron, a fixed time that the clocks skip fires just after the jump, and one that they repeat
fires once. An expression with `*` in its minute or hour follows real time.
"""

from datetime import UTC, datetime, timedelta

from cronsim import CronSim, CronSimError

from laycan.solver.errors import FieldError, InvalidInputError
from laycan.solver.model.zones import named_zone

_EXAMPLE = "five fields (minute, hour, day, month, weekday), such as '0 2 * * *' for 02:00 every night"


def next_slot(cron: str, timezone: str, after: datetime) -> datetime:
    """The first slot later than `after`, in UTC. Raises `InvalidInputError` if there is none."""
    try:
        if len(cron.split()) != 5 or not cron.isascii():
            raise CronSimError("Wrong number of fields, or a stray character")
        slots = (slot.astimezone(UTC) for slot in CronSim(cron, after.astimezone(named_zone(timezone))))
        # Asked during a repeated hour, cronsim may answer with a slot in that hour's first pass.
        return next(slot for slot in slots if slot > after)
    except (CronSimError, ValueError) as error:
        raise InvalidInputError([FieldError("cron", f"{error}; write {_EXAMPLE}")]) from None
    except StopIteration:
        raise InvalidInputError([FieldError("cron", f"never fires; write {_EXAMPLE}")]) from None


def latest_slot(cron: str, timezone: str, due: datetime, moment: datetime) -> datetime:
    """The last slot up to `moment`, given `due`, a slot that is not after it."""
    reach = timedelta(minutes=1)
    while moment - reach > due and next_slot(cron, timezone, moment - reach) > moment:
        reach *= 2
    slot = due if moment - reach <= due else next_slot(cron, timezone, moment - reach)
    while (following := next_slot(cron, timezone, slot)) <= moment:
        slot = following
    return slot
