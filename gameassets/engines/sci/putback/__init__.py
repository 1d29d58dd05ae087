"""Puts edits back into a game as patch files, which leaves its volumes as they are."""

from collections.abc import Sequence

from formats.sci import glyphs, types
from formats.sci.cel_runs import Display
from gameassets.assets import Font
from gameassets.engines import images
from gameassets.engines.base import Contents, Edit, LeftOut, Options, Rebuilt
from gameassets.engines.sci.game_files import GameFiles
from gameassets.engines.sci.library import Library, Resource
from gameassets.engines.sci.putback import cels, settings, strings

_VIEW_SUFFIXES = {Display.EGA: "v16", Display.AMIGA: "v32", Display.AMIGA_64: "v64"}
_NOUNS = {"pic": "picture", "vocab": "word list"}


def _edited(library: Library, resource: Resource, edits: list[Edit], options: Options) -> bytes:
    data, after = resource.read(), edits[0].after
    match resource.type:
        case "view":
            return cels.edited_view(library, data, edits)
        case "font" if isinstance(after, Font):
            return glyphs.write_font(images.font_bitmaps(after))
        case "text":
            return strings.edited_text(data, after, options.codec)
        case "message":
            return strings.edited_messages(data, after, options.codec)
        case "script" | "heap":
            return strings.edited_script(library, data, after, options.codec)
    raise LeftOut(f"an SCI {_NOUNS.get(resource.type, resource.type)} cannot be put back")


def _path(library: Library, resource: Resource) -> str:
    if resource.is_patch:
        return resource.source.file
    if resource.type == "view" and not library.early and library.display in _VIEW_SUFFIXES:
        return f"{resource.key.number}.{_VIEW_SUFFIXES[library.display]}"
    if resource.type == "script" and library.version == "SCI3":
        return f"{resource.key.number}.csc"
    return types.patch_name(resource.type, resource.key.number, early=library.early)


def put_back(files: GameFiles, edits: Sequence[Edit], options: Options) -> Rebuilt:
    rebuilt, library = Rebuilt(), Library(files, Contents())
    resources = {resource.source: resource for resource in library.resources.values()}
    by_resource: dict[Resource, list[Edit]] = {}
    for edit in edits:
        if resource := resources.get(edit.before.source):
            by_resource.setdefault(resource, []).append(edit)
        else:
            rebuilt.left_out.append((edit, f"what lies in {edit.before.source.file} cannot be put back"))
    for resource, own in by_resource.items():
        with rebuilt.trying(*own):
            body = _edited(library, resource, own, options)
            rebuilt.files[_path(library, resource)] = library.as_patch(resource, body)
    if not library.early and any("/" not in path for path in rebuilt.files):
        for file in files.settings:
            stored = file.read()
            if (changed := settings.with_own_folder(stored, sci32=library.sci32)) != stored:
                rebuilt.files[file.name] = changed
    return rebuilt
