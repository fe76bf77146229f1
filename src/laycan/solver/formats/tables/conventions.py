"""Settles 03/04/2027 and 1,500: by a setting, or by what the file's other cells leave no doubt about."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple, TypeVar

from laycan.solver.formats.refusal import quoted
from laycan.solver.formats.tables.sheet import Cell, CellError

Value = TypeVar("Value")


class Scope(NamedTuple):
    """Where a cell stands. CSV files with different delimiters were not saved by one program."""

    delimiter: str | None
    sheet: str
    heading: str


class Reach(IntEnum):
    """How near a cell its proof must stand: the number of `Scope`'s fields that the two share."""

    FILE = 1
    SHEET = 2
    COLUMN = 3


@dataclass
class Convention:
    """One thing that files write in more than one way. `chosen` is the user's value for `setting`."""

    setting: str
    chosen: str | None
    note: Callable[[str], None]
    # For each file, sheet and column: a cell that can be read in one way only, under that way.
    _proofs: dict[tuple[object, ...], dict[str, Cell]] = field(default_factory=lambda: defaultdict(dict))
    _noted: set[str] = field(default_factory=set)

    @property
    def _name(self) -> str:
        return f"{self.setting} (--{self.setting.replace('_', '-')})"

    def observe(self, scope: Scope, cell: Cell, readings: Mapping[str, object]) -> None:
        for reach in Reach if len(readings) == 1 else ():
            self._proofs[scope[:reach]].setdefault(next(iter(readings)), cell)

    def settle(
        self,
        scope: Scope,
        cell: Cell,
        readings: Mapping[str, Value],
        reach: Mapping[str, Reach] | None = None,
    ) -> Value:
        """Without a setting, the one way that the sheet, or failing that the file, is seen to use."""
        if self.chosen:
            if self.chosen not in readings:
                raise CellError(
                    f"{quoted(cell)} does not fit {self._name} {self.chosen}; correct one of them"
                )
            return readings[self.chosen]
        if len(set(readings.values())) == 1:
            return next(iter(readings.values()))
        proofs = self._proofs[scope[: Reach.SHEET]] or self._proofs[scope[: Reach.FILE]]
        for way, proof in proofs.items():
            if len(proofs) == 1 and way in self._proofs[scope[: reach[way] if reach else Reach.FILE]]:
                self._tell(way, f"{quoted(cell)} was read as {_plain(readings[way])}", proof)
                return readings[way]
        ways = " or ".join(f"{way} for {_plain(value)}" for way, value in readings.items())
        raise CellError(f"{quoted(cell)} is ambiguous; set {self._name} to {ways}")

    def _tell(self, way: str, reading: str, proof: Cell) -> None:
        if way not in self._noted:
            self._noted.add(way)
            self.note(
                f"{reading}, since the file also has {quoted(proof)}; if that is wrong, set {self._name}"
            )


def _plain(value: object) -> str:
    return str(value).removesuffix(".0")
