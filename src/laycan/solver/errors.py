"""What the solver raises when it is given something it cannot use."""

import difflib
from collections.abc import Iterable
from dataclasses import dataclass

_ERRORS_IN_MESSAGE = 50
# Nearest-name search is quadratic, so it is skipped among very many names.
_MOST_NAMES_SEARCHED = 2000


@dataclass(frozen=True)
class FieldError:
    """One fault. `path` reads like `cargoes[2].load_window.to`; `message` says how to mend it."""

    path: str
    message: str

    def __str__(self) -> str:
        return f"{self.path}: {self.message}" if self.path else self.message


class InvalidInputError(ValueError):
    """A document is wrong. `errors` holds every fault found."""

    def __init__(self, errors: Iterable[FieldError]) -> None:
        self.errors = tuple(errors)
        super().__init__(self.errors)

    def __str__(self) -> str:
        lines = [str(error) for error in self.errors[:_ERRORS_IN_MESSAGE]]
        if len(self.errors) > _ERRORS_IN_MESSAGE:
            lines.append(f"and {len(self.errors) - _ERRORS_IN_MESSAGE} more")
        return "\n".join(lines)


class UnsupportedError(InvalidInputError):
    """A scenario is valid, but the chosen method cannot honour the named fields or its size."""


def suggestion(word: str, known: Iterable[str], cutoff: float = 0.6) -> str:
    """`; did you mean 'x'?` for the nearest of `known`, or nothing where none is near."""
    spellings = {name.casefold(): name for name in known}
    if len(spellings) > _MOST_NAMES_SEARCHED:
        return ""
    nearest = difflib.get_close_matches(word[:200].strip().casefold(), spellings, n=1, cutoff=cutoff)
    return f"; did you mean {spellings[nearest[0]]!r}?" if nearest else ""
