"""The file's sections and their numbered lines, so that each fault can name its line."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from laycan.solver.formats.refusal import quoted, refusal

_SECTIONS = (
    "number of ports",
    "number of vessels",
    "vessels",
    "number of cargoes",
    "cargoes of each vessel",
    "cargoes",
    "travel times and costs",
    "port times and costs",
)
_MARKS = ("#", "%")


@dataclass(frozen=True)
class Section:
    title: str
    heading_line: int
    lines: list[tuple[int, str]]

    def rows(self, width: int | None, count: int | None = None) -> Iterator[tuple[int, list[float]]]:
        if count is not None and len(self.lines) != count:
            message = f"the section of {self.title} has {len(self.lines)} lines, but needs {count}"
            raise refusal(f"line {self.heading_line}", message)
        for line, text in self.lines:
            numbers = _numbers(line, text)
            if width is not None and len(numbers) != width:
                message = f"has {len(numbers)} numbers, but a line of {self.title} has {width}"
                raise refusal(f"line {line}", message)
            yield line, numbers

    def table(self, width: int) -> NDArray[np.float64]:
        """All rows at once. Only a faulty section is read line by line, to name the line."""
        with suppress(ValueError):
            if self.lines:
                table = np.loadtxt([text for _, text in self.lines], delimiter=",", comments=None, ndmin=2)
                if table.shape[1] == width and np.isfinite(table).all():
                    return table
        return np.array([numbers for _, numbers in self.rows(width)]).reshape(-1, width)

    def refuse_first(self, faulty: NDArray[np.bool_], message: str) -> None:
        if faulty.any():
            raise refusal(f"line {self.lines[faulty.argmax()][0]}", message)

    def count(self, most: int) -> int:
        [(line, [number])] = self.rows(width=1, count=1)
        if not (number.is_integer() and 0 <= number <= most):
            raise refusal(f"line {line}", f"the {self.title} must be a whole number from 0 to {most}")
        return int(number)


class Numbering:
    """The file's ports, vessels or cargoes, which it numbers from 1."""

    def __init__(self, noun: str, count: int) -> None:
        self.noun = noun
        self.ids: dict[float, str] = {number: str(number) for number in range(1, count + 1)}

    def id(self, line: int, number: float) -> str:
        if number not in self.ids:
            message = f"there is no {self.noun} {number:g}; they are numbered from 1 to {len(self.ids)}"
            raise refusal(f"line {line}", message)
        return self.ids[number]

    def indices(self, section: Section, numbers: NDArray[np.float64]) -> NDArray[np.intp]:
        for row in np.flatnonzero(~np.isin(numbers, list(self.ids)))[:1]:
            self.id(section.lines[row][0], float(numbers[row]))
        return numbers.astype(np.intp) - 1

    def one_line_each(self, section: Section, width: int | None) -> Iterator[tuple[int, str, list[float]]]:
        seen = set()
        for line, (number, *rest) in section.rows(width, len(self.ids)):
            if number in seen:
                raise refusal(f"line {line}", f"{self.noun} {number:g} is given twice; keep one")
            seen.add(number)
            yield line, self.id(line, number), rest


def is_hemmati(opening: str) -> bool:
    """Whether a file begins with comments, and then no word: that would be JSON or a table."""
    lines = (line.strip() for line in opening.splitlines())
    first = next((line for line in lines if line and not line.startswith(_MARKS)), "0")
    return opening.startswith(_MARKS) and not opening.startswith("%PDF") and first[0] in "-0123456789"


def sections_of(text: str) -> list[Section]:
    groups: list[tuple[int, list[tuple[int, str]]]] = []
    for line, content in enumerate(map(str.strip, text.rstrip("\x1a").splitlines()), start=1):
        if content.startswith(_MARKS):
            groups.append((line, []))
        elif content and not groups:
            raise refusal(f"line {line}", "the file must begin with a line such as '# number of ports'")
        elif content:
            groups[-1][1].append((line, content))
    # The preamble, the closing EOF and further comment lines head nothing.
    while groups and not groups[0][1]:
        groups.pop(0)
    if len(groups) > len(_SECTIONS) + 1 or (len(groups) > len(_SECTIONS) and groups[-1][1]):
        groups = [group for group in groups if group[1]]
    elif len(groups) > len(_SECTIONS):
        groups.pop()
    if len(groups) != len(_SECTIONS):
        raise refusal(
            f"line {groups[-1][0] if groups else 1}",
            f"found {len(groups)} sections under '#' lines, but the format has: {'; '.join(_SECTIONS)}",
        )
    return [Section(title, *group) for title, group in zip(_SECTIONS, groups, strict=True)]


def _numbers(line: int, text: str) -> list[float]:
    try:
        numbers = [float(field) for field in text.rstrip(",").split(",")]
        if math.isfinite(sum(numbers)):
            return numbers
    except ValueError:
        pass
    raise refusal(f"line {line}", f"{quoted(text)} must be numbers with commas between them")
