"""Sierra's SCI, from SCI0 to SCI1.1, and the resources alone of SCI2 and 2.1."""

import re
from collections.abc import Iterator
from functools import partial

from formats.sci import types
from gameassets.assets import Problem
from gameassets.engines.base import Contents, Match, Options
from gameassets.engines.sci import clips
from gameassets.engines.sci.convert import Converter
from gameassets.engines.sci.library import Library
from gameassets.sources import File, Folder

_CONTAINER = re.compile(r"RESOURCE\.(MAP|MSG|[0-9]{3})|MESSAGE\.MAP|(RESMAP|RESSCI)\.[0-9]{3}")
_AUDIO = re.compile(r"RESOURCE\.(SFX|AUD)")


def _is_marked(file: File) -> bool:
    key = types.key_of_patch(file.name)
    return key is not None and file.head[:1] == bytes([types.TYPE_FLAG | key.type])


def recognise(folder: Folder) -> Iterator[Match]:
    containers = [file for file in folder.files if _CONTAINER.fullmatch(file.name.upper())]
    audio = [file for file in folder.files if _AUDIO.fullmatch(file.name.upper())]
    patches = [file for file in folder.files if types.key_of_patch(file.name)]
    # Dynamix games have the same file names. Their map lists its volumes by name.
    if any(b"RESOURCE.0" in file.head.upper() for file in containers if file.extension == "MAP"):
        return
    if containers or any(map(_is_marked, patches)):
        patches = patches if containers else list(filter(_is_marked, patches))
        title = "A Sierra SCI game" if containers else "Sierra SCI patch files"
        yield Match(
            "sci", title, "sci", (*containers, *audio, *patches), (), partial(_open, containers, audio, patches)
        )


def _open(containers: list[File], audio: list[File], patches: list[File], options: Options) -> Contents:
    contents = Contents()
    library = Library(containers, patches, contents)
    contents.details |= {"version": library.version, **library.layouts}
    converter = Converter(library, options.palette)
    if converter.guesses_colours:
        message = "there is no palette.999, so colours that a picture or view leaves undefined are a guess (grey)"
        contents.problems.append(Problem((containers + patches)[0].name, message, damage=False))
    contents.tasks += map(converter.task, library.resources.values())
    contents.tasks += clips.tasks(audio, library, contents)
    return contents
