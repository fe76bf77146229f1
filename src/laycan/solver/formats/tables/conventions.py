"""Settles 03/04/2027 and 1,500: by a setting, or by what the file's other cells leave no doubt about."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TypeVar

from laycan.solver.formats.refusal import quoted
from laycan.solver.formats.tables.sheet import Cell, CellError

Value = TypeVar("Value")


@dataclass
class Convention:
    """One thing that files write in more than one way. `chosen` is the user's value for `setting`."""

    setting: str
    chosen: str | None
    note: Callable[[str], None]
    # For each sheet, a cell that can be read in one way only, under that way.
    _proofs: dict[str, dict[str, Cell]] = field(default_factory=lambda: defaultdict(dict))
    _noted: set[str] = field(default_factory=set)

    @property
    def _name(self) -> str:
        return f"{self.setting} (--{self.setting.replace('_', '-')})"

    def observe(self, sheet: str, cell: Cell, readings: Mapping[str, object]) -> None:
        if len(readings) == 1:
            self._proofs[sheet].setdefault(next(iter(readings)), cell)

    def shown(self, sheet: str) -> tuple[str, Cell] | None:
        """The one way that the sheet, or failing that the whole file, is seen to use; and the proof."""
        proofs = self._proofs.get(sheet) or {
            way: cell for s in self._proofs.values() for way, cell in s.items()
        }
        return next(iter(proofs.items())) if len(proofs) == 1 else None

    def settle(
        self, sheet: str, cell: Cell, readings: Mapping[str, Value], doubted: str | None = None
    ) -> Value:
        """`doubted` is a way that other cells cannot vouch for here."""
        if self.chosen:
            if self.chosen not in readings:
                raise CellError(
                    f"{quoted(cell)} does not fit {self._name} {self.chosen}; correct one of them"
                )
            return readings[self.chosen]
        if len(set(readings.values())) == 1:
            return next(iter(readings.values()))
        if (shown := self.shown(sheet)) and shown[0] != doubted:
            way, proof = shown
            if way not in self._noted:
                self._noted.add(way)
                self.note(
                    f"{quoted(cell)} was read as {_plain(readings[way])}, and others likewise, because the file "
                    f"also has {quoted(proof)}; if that is wrong, set {self._name}"
                )
            return readings[way]
        ways = " or ".join(f"{way} for {_plain(value)}" for way, value in readings.items())
        raise CellError(f"{quoted(cell)} is ambiguous; set {self._name} to {ways}")


def _plain(value: object) -> str:
    return str(value).removesuffix(".0")
