"""An archive's members as folders of files. The limits are applied here, once for all kinds."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from formats import limits
from formats.archives.members import Listing, Member, UnsupportedError, stated_size
from gameassets.errors import FormatError, reason
from gameassets.sources.allowance import Allowance
from gameassets.sources.model import File, Folder, Layer, Skipped, in_order, is_litter
from gameassets.sources.trails import Step
from gameassets.sources.unpacked import Unpacked

MOST_MESSAGES = 10  # about one archive
SHORT_FOR_TAR = ("TGZ", "TBZ", "TBZ2", "TXZ")

Parents = tuple[str, ...]


class Opened(NamedTuple):
    folders: list[Folder]
    skipped: list[Skipped]
    supported: bool  # False if some of it needs another program


def _name_within(file: File) -> str:
    stem = file.base_name.rpartition(".")[0] or file.base_name
    return f"{stem}.tar" if file.extension in SHORT_FOR_TAR else stem


def _admitted(listing: Listing, allowance: Allowance) -> Listing:
    """The listing within the limits. Whatever ends it is its last item."""
    try:
        for member in listing:
            allowance.count_member()
            if isinstance(member, Member):
                try:
                    limits.PATH_LENGTH.check(len(member.path))
                    allowance.take(max(stated_size(member) or 0, member.packed.size))
                except FormatError as error:
                    member = type(error)(f"{member.path[:80]}: {error}")
            yield member
    except FormatError as error:
        yield error
    except OSError as error:
        yield FormatError(f"it cannot be read ({reason(error)})")


def _below(by_folder: dict[Parents, list[File]], top: Parents) -> Iterator[File]:
    for parents, files in by_folder.items():
        if len(parents) > len(top) and parents[: len(top)] == top:
            yield from (replace(file, name="/".join([*parents[len(top) :], file.name])) for file in files)


def skipped_for(location: str, error: FormatError) -> Skipped:
    return Skipped(location, f"{location}: {error}", failed=not isinstance(error, UnsupportedError))


def open_listing(file: File, around: Folder, kind: str, listing: Listing, allowance: Allowance) -> Opened:
    """`file` is the archive, which lies in the folder `around`."""
    by_folder: dict[Parents, list[File]] = defaultdict(list)
    errors: list[FormatError] = []
    supported = True
    for index, member in enumerate(_admitted(listing, allowance)):
        fault = member if isinstance(member, FormatError) else member.fault
        supported &= not isinstance(fault, UnsupportedError)
        if isinstance(member, FormatError):
            errors.append(member)
            continue
        *parents, name = (member.path or _name_within(file)).replace("\\", "/").split("/")
        parents = [parent for parent in parents if parent != "."]
        if name and not any(map(is_litter, [*parents, name])):
            location = "/".join([file.location, *parents, name])
            inner = File(name, location, Unpacked(member, allowance), file.path, (*file.members, index))
            by_folder[tuple(parents)].append(inner)
    if len(errors) > MOST_MESSAGES:  # the last may be the one that ended the listing
        errors[MOST_MESSAGES - 1 : -1] = [FormatError(f"it has {len(errors) - MOST_MESSAGES:,} more faults")]
    step = Step(file.name, kind)
    folders = [
        Folder(
            parents[-1] if parents else file.name.rpartition(".")[0] or file.name,
            "/".join([file.location, *parents]),
            in_order(files),
            partial(_below, by_folder, parents),
            (*around.layers, Layer(kind, file.name)),
            (*around.trail, step, *map(Step, parents)),
        )
        for parents, files in sorted(by_folder.items())
    ]
    return Opened(folders, [skipped_for(file.location, error) for error in errors], supported)
