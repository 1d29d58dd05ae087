"""The files that a named one needs, or stands for: the other parts of a series, or an installer's archives."""

import re

from formats.archives import arj
from gameassets.sources.disk import list_folder
from gameassets.sources.kinds import Archive, identify
from gameassets.sources.model import File
from gameassets.sources.series import may_be_part

INSTALLERS = ("INSTALL", "DEICE", "SETUP")
_DIGITS = re.compile(r"[0-9]")
TRACK_LISTS = ("CUE", "INS", "CCD")  # they lie beside a disc's image


def is_installer(file: File) -> bool:
    return file.stem in INSTALLERS and file.extension in ("EXE", "COM", "BAT")


def _goes_with(file: File, archive: Archive | None, other: File) -> bool:
    if other.name == file.name:
        return False
    if not archive:
        is_lead = may_be_part(file) or file.extension in TRACK_LISTS
        return is_installer(file) or (is_lead and other.stem == file.stem)
    if archive.kind == arj.KIND and _DIGITS.sub("", other.stem) == _DIGITS.sub("", file.stem):
        alone = identify(other)
        if alone and arj.is_volume(archive.span, archive.start):
            return alone.kind == arj.KIND and (other.stem == file.stem or arj.is_volume(alone.span, alone.start))
    return may_be_part(file) and other.stem == file.stem and may_be_part(other) and not identify(other)


def with_companions(file: File) -> list[File]:
    archive = identify(file)
    if archive and not may_be_part(file) and archive.kind != arj.KIND:
        return [file]
    return [file, *(other for other in list_folder(file.path.parent)[0].files if _goes_with(file, archive, other))]
