"""A company's distance table has rows for far more ports than one scenario uses."""

from collections.abc import Callable, Iterator
from contextlib import suppress

from laycan.solver.errors import suggestion
from laycan.solver.formats.tables.headings import Records
from laycan.solver.formats.tables.sheet import CellError
from laycan.solver.formats.tables.texts import id_key, read_list, read_text
from laycan.solver.model.message_text import listed

_NAMES_CHECKED_FOR_SLIPS = 200


def pass_over_spare_legs(tables: list[Records], note: Callable[[str], None]) -> None:
    """Drops the legs of ports that no other sheet names, whatever their other cells hold."""
    others = (records for records in tables if records.layout.name != "legs")
    known = {id_key(port): port for records in others for _, port in _ports_named(records)}
    for legs in tables:
        if legs.layout.name == "legs":
            _pass_over(legs, known, note)


def _pass_over(legs: Records, known: dict[str, str], note: Callable[[str], None]) -> None:
    spare = [(row, port) for row, port in _ports_named(legs) if id_key(port) not in known]
    if rows := {row for row, _ in spare}:
        legs.rows = {row: cells for row, cells in legs.rows.items() if row not in rows}
        ports = list(dict.fromkeys(port for _, port in spare))
        hints = ((port, suggestion(port, known.values(), 0.85)) for port in ports[:_NAMES_CHECKED_FOR_SLIPS])
        slip = next((f". For {port!r}{hint.replace(';', ',', 1)}" for port, hint in hints if hint), "")
        note(
            f"{legs.sheet.place()}: passed over {len(rows):,} row{'s' * (len(rows) > 1)} "
            f"for ports that no other sheet names: {listed(ports)}{slip}"
        )


def _ports_named(records: Records) -> Iterator[tuple[int, str]]:
    for column in records.layout.columns:
        for row, cells in records.rows.items() if column.names == "port" else ():
            if (cell := cells.get(column.heading)) is not None:
                with suppress(CellError):
                    yield from (
                        (row, port) for port in (read_list(cell) if column.is_list else [read_text(cell)])
                    )
