"""Point it at a retro DOS game and get every asset as a file. What `__all__` names is public."""

import importlib
from typing import TYPE_CHECKING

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
        Sheet,
        Sound,
        Source,
        Text,
        TileSet,
    )
    from gameassets.compression import compress, compress_file, decompress, decompress_file
    from gameassets.discovery import Game, find_games
    from gameassets.downloads import unpack_files
    from gameassets.errors import (
        DamageWarning,
        EditError,
        FormatError,
        GameAssetsError,
        InputError,
        LimitError,
        NoGameError,
        OutputError,
    )
    from gameassets.executables import locate, unpack
    from gameassets.extraction.run import extract
    from gameassets.rebuilding.run import rebuild

__version__ = "1.1.0"

__all__ = [
    "Animation",
    "Asset",
    "Blob",
    "DamageWarning",
    "EditError",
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
    "Sheet",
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
    "rebuild",
    "unpack",
    "unpack_files",
]

# Lightest first.
_MODULES = (
    "errors",
    "compression",
    "assets",
    "executables",
    "discovery",
    "downloads",
    "extraction.run",
    "rebuilding.run",
)


def __getattr__(name: str) -> object:
    """Import on first use, so that `decompress` pays for neither Pillow nor the engines."""
    if name in __all__:
        modules = (importlib.import_module(f"gameassets.{module}") for module in _MODULES)
        return next(getattr(module, name) for module in modules if hasattr(module, name))
    raise AttributeError(f"module 'gameassets' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
