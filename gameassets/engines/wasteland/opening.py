"""From Wasteland's files to its tasks."""

from collections.abc import Iterator
from functools import partial

from formats import palettes
from formats.dos.unpack import unpack
from formats.wasteland import executable
from formats.wasteland.records import Wording
from formats.wasteland.strings import read_strings
from gameassets.assets import Problem, Source
from gameassets.engines import images
from gameassets.engines.base import Contents, Items, Match, Options, Task, json_text, problem
from gameassets.engines.wasteland import maps
from gameassets.engines.wasteland.art import Art
from gameassets.errors import FormatError
from gameassets.sources import File


def _find_image(programs: list[File], contents: Contents) -> tuple[str, bytes] | None:
    """The known build, under any name."""
    faults = []
    for file in sorted(programs, key=lambda file: file.stem != "WL"):
        try:
            image = unpack(contents.read(file) or b"").image
        except FormatError as error:
            faults += [Problem(file.name, str(error))] * (file.stem == "WL")
            continue
        if executable.is_known_build(image):
            return file.name, image
        message = "it is not the known build of Wasteland, so its strings, font and tables are not read"
        faults += [Problem(file.name, message, damage=False)] * (file.stem == "WL")
    contents.problems += faults
    return None


def _string_table(image: bytes, number: int, name: str, codec: str, source: Source) -> Items:
    strings, lost = read_strings(executable.string_table(image, name), codec)
    if lost:
        yield problem(source, maps.lost_strings(lost))
    if strings:
        yield json_text(strings, number=number, name=name, group="executable", source=source)
    else:
        yield problem(source, "this string table holds nothing that can be read", damage=False)
    if name == "inventory" and (skills := executable.read_skills(image, strings)):
        yield json_text(skills, number=len(executable.STRING_TABLES), name="skills", group="executable", source=source)


def _font(image: bytes, source: Source) -> Items:
    if font := executable.read_font(image):
        yield images.font(font, number=1, name="main", source=source)


def _program_tasks(name: str, image: bytes, codec: str) -> Iterator[Task]:
    source = Source(name, "font", executable.FONT_OFFSET)
    yield Task(("font",), source, partial(_font, image, source))
    for number, (table, (offset, _)) in enumerate(executable.STRING_TABLES.items()):
        source = Source(name, table, offset)
        yield Task(("text",), source, partial(_string_table, image, number, table, codec, source))


def _open(files: dict[str, File], programs: list[File], options: Options) -> Contents:
    contents = Contents()
    read = ((key, file, contents.read(file)) for key, file in files.items() if key != "WL.EXE")
    loaded = {key: (file.name, data) for key, file, data in read if data is not None}
    art = Art(loaded, palettes.overlay(palettes.EGA, options.palette))
    contents.tasks += art.tasks()
    if "IC0_9.WLF" in loaded and "MASKS.WLF" in loaded:
        contents.used.add(loaded["MASKS.WLF"][0])
    build, wording = executable.Build(), Wording(options.codec)
    if found := _find_image(programs, contents):
        name, image = found
        contents.details["executable"] = name
        contents.tasks += _program_tasks(name, image, options.codec)
        build = executable.read_build(image)
        inventory = read_strings(executable.string_table(image, "inventory"), options.codec).strings
        wording = Wording(options.codec, inventory)
    contents.tasks += maps.GameFiles(loaded, art, build, wording).tasks()
    return contents


def match(files: dict[str, File], programs: list[File]) -> Match:
    own = tuple(files.values())
    return Match("wasteland", "Wasteland", "wasteland", own, tuple(programs), partial(_open, files, programs))
