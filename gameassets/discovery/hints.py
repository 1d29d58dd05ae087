"""What to tell the user about a folder that looks like a game but is none that can be read."""

from gameassets.engines.id.tables.families import is_early_keen
from gameassets.sources import Folder, is_zip

ARCHIVES = ("SHR", "ICE", "_1", "_ID", "LZH", "LHA", "ARJ", "ARC", "ZOO", "RAR", "7Z")
DISK_IMAGES = ("ISO", "IMA", "IMG")
SMALLEST_DISK = 160 * 1024
INSTALLERS = {"INSTALL.EXE", "INSTALL.BAT", "INSTALL.COM", "INSTALL.DAT", "DEICE.EXE"}


def why_no_game(folder: Folder) -> str | None:
    if is_early_keen(folder.files):
        return "it holds a game of the Keen 1-3 engine, which gameassets does not read"
    for file in folder.files:
        if file.extension in DISK_IMAGES and file.size >= SMALLEST_DISK:
            return f"it holds a disk image ({file.name}); copy the game's files out of it first"
    programs = {
        file.name.upper() for file in folder.files if file.extension in ("EXE", "COM") or file.stem == "INSTALL"
    }
    installer = programs and programs <= INSTALLERS and not any(map(is_zip, folder.files))
    archives = [file for file in folder.files if installer or file.extension in ARCHIVES]
    if archives:
        name = max(archives, key=lambda file: file.size).name
        return f"it holds only an installer's archive ({name}); install or unpack the game first, in DOSBox if need be"
    return None
