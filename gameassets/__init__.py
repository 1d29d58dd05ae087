"""Point it at a retro DOS game and get every asset as a file. What `__all__` names is public."""

# Loading the `locate` package binds its name here, once. Do that first, so the name is free for the function.
__import__("gameassets.locate")
del globals()["locate"]

TYPE_CHECKING = False  # importing `typing` would double the time that `gameassets --help` takes
if TYPE_CHECKING:
    from gameassets.assets import (
        Animation,
        Asset,
        Blob,
        Font,
        Level,
        Music,
        Palette,
        Picture,
        Problem,
        Sound,
        Source,
        Text,
        TileSet,
    )
    from gameassets.compression import compress, compress_file, decompress, decompress_file
    from gameassets.discovery import Game, find_games
    from gameassets.errors import (
        DamageWarning,
        FormatError,
        GameAssetsError,
        InputError,
        LimitError,
        NoGameError,
        OutputError,
    )
    from gameassets.extraction.run import extract
    from gameassets.locate.report import locate, unpack

__version__ = "1.0.0"

__all__ = [
    "Animation",
    "Asset",
    "Blob",
    "DamageWarning",
    "Font",
    "FormatError",
    "Game",
    "GameAssetsError",
    "InputError",
    "Level",
    "LimitError",
    "Music",
    "NoGameError",
    "OutputError",
    "Palette",
    "Picture",
    "Problem",
    "Sound",
    "Source",
    "Text",
    "TileSet",
    "compress",
    "compress_file",
    "decompress",
    "decompress_file",
    "extract",
    "find_games",
    "locate",
    "unpack",
]

_MODULES = ("errors", "compression", "assets", "locate.report", "discovery", "extraction.run")  # lightest first


def __getattr__(name: str) -> object:
    """Import on first use: each command pays only for the libraries that it needs."""
    if name in __all__:
        for module in _MODULES:
            names = vars(__import__(f"gameassets.{module}", fromlist=[name]))
            if name in names:
                globals()[name] = names[name]
                return names[name]
    raise AttributeError(f"module 'gameassets' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
