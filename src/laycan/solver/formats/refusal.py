"""The error a reader raises when one fault stops it."""

from laycan.solver.errors import FieldError, InvalidInputError


def refusal(where: str, message: str) -> InvalidInputError:
    return InvalidInputError([FieldError(where, message)])


def quoted(value: object) -> str:
    """A piece of a user's file, short enough for a message."""
    text = str(value)
    return repr(text if len(text) <= 60 else text[:57] + "...")
