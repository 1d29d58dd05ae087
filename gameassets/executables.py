"""The `locate` and `unpack` functions of the library."""

import os
from pathlib import Path

from formats.dos import unpack as packers
from gameassets.engines.id.tables.located import Located, locate_in
from gameassets.errors import reading
from gameassets.sources import list_folder, open_file


def locate(path: str | os.PathLike[str]) -> Located:
    """The tables inside an executable. The data files beside it tell what each is for."""
    file = open_file(Path(path))
    return locate_in(list_folder(file.path.parent)[0], file)


def unpack(path: str | os.PathLike[str], *, runnable: bool = False) -> bytes:
    """An executable's load image with every packer undone, or with `runnable` a whole file that DOS starts."""
    data = open_file(Path(path)).read()
    with reading(path):
        return packers.runnable(data) if runnable else packers.unpack(data).image
