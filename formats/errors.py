"""The errors that bad bytes can cause."""


class GameAssetsError(Exception):
    """The base of every error that gameassets raises."""


class FormatError(GameAssetsError):
    """The input is damaged, or is not in the format it was read as."""


class LimitError(FormatError):
    """The input asks for more than a limit allows."""
