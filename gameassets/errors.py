"""The errors of the library. Each message is one sentence that names the file and the cause."""

from collections.abc import Iterator
from contextlib import contextmanager

from formats.errors import FormatError, GameAssetsError, LimitError

__all__ = [
    "DamageWarning",
    "EditError",
    "FormatError",
    "GameAssetsError",
    "InputError",
    "LimitError",
    "NoGameError",
    "OutputError",
]

UNEXPECTED = "gameassets has a fault here"


class InputError(GameAssetsError):
    """An input does not exist or cannot be read."""


class NoGameError(GameAssetsError):
    """There is no game at a path."""


class OutputError(GameAssetsError):
    """The output cannot be written, or is in the way."""


class EditError(GameAssetsError):
    """Edits cannot be read, or the game cannot hold them. The message is the first of `reasons`."""

    def __init__(self, *reasons: str) -> None:
        super().__init__(*reasons)
        self.reasons = list(reasons)

    def __str__(self) -> str:
        others = len(self.reasons) - 1
        return self.reasons[0] + f" (and {others:,} more)" * bool(others)


class DamageWarning(UserWarning):
    """The work was done, but the input is suspect."""


def cause(error: GameAssetsError, file_name: str) -> str:
    """The message without the path that leads it, for a record that names the file itself."""
    return str(error).split(f"{file_name}: ", 1)[-1]


def reason(error: OSError) -> str:
    text = error.strerror or str(error)
    return text[:1].lower() + text[1:]


@contextmanager
def reading(name: object) -> Iterator[None]:
    """Put the file's name on what goes wrong while it is read or parsed."""
    try:
        yield
    except OSError as error:
        raise InputError(f"{name}: it cannot be read ({reason(error)})") from None
    except FormatError as error:
        raise type(error)(f"{name}: {error}") from None


@contextmanager
def writing(name: object) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise OutputError(f"{name}: it cannot be written ({reason(error)})") from None
