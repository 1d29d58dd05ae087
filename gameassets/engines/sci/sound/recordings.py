"""A game's effects and speech: in audio volumes, on an SCI1 CD, and in loose files."""

import posixpath
from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import partial

from formats import limits
from formats.sci.sound import audio_maps, clips
from formats.sci.sound.audio_maps import CdEntry, Line, MapEntry
from gameassets.assets import Blob, Problem, Source
from gameassets.engines.base import Contents, Items, Task
from gameassets.engines.sci.sound import mouths
from gameassets.engines.sci.sound.audio_files import Role, having, is_audio_volume
from gameassets.engines.sci.sound.audio_volumes import AudioVolume
from gameassets.engines.sci.sound.filing import Recorder, Shelves, Slot, label
from gameassets.engines.sci.sound.mouths import Mouth
from gameassets.engines.sci.sound.placing import Placement, StoredMap, disc_of, place
from gameassets.errors import GameAssetsError, cause
from gameassets.sources import File

LOOSE, EFFECTS, SPEECH = "audio", "effects", "speech"


def _read_loose(file: File) -> bytes:
    limits.CLIP_SIZE.check(file.size)
    return clips.unwrapped(file.read())


def _unclaimed(volume: AudioVolume, gaps: list[tuple[int, int]], group: str) -> Items:
    limits.CLIP_SIZE.check(sum(size for _, size in gaps))
    data = b"".join(volume.read(*gap) for gap in gaps)
    if data.strip(b"\0"):
        source = Source(volume.file.name, None, gaps[0][0])
        reason = "what lies between the clips and is in no audio map"
        yield Blob(number=0, name="between-clips", group=f"{group}/rest", source=source, data=data, reason=reason)


def _wanted_volume(placement: Placement) -> str:
    if disc := disc_of(placement.source.file):
        return f"{'RESAUD' if placement.is_speech else 'RESSFX'}.{disc}"
    return "RESOURCE.AUD" if placement.is_speech else "RESOURCE.SFX"


class Recordings:
    """Adds to `contents` a task for every clip, and a problem for every one that a map lists in vain."""

    def __init__(self, contents: Contents, recorder: Recorder, patched: Iterable[int]) -> None:
        """`patched` has the numbers of the clips that are resources, and so are converted elsewhere."""
        self._contents, self._recorder = contents, recorder
        self._shelves = Shelves()
        self._mouths: list[Mouth] = []
        self._loose: set[int | Line] = set(patched)
        for key in self._loose:
            self._shelves.slot(LOOSE, key, "")

    def add(self, files: list[File], maps: list[StoredMap]) -> None:
        self._add_loose(files)
        self._add_volumes(list(filter(is_audio_volume, files)), maps)
        self._add_cd(having(files, Role.CD_MAP), having(files, Role.CD_VOLUME))
        self._contents.tasks += mouths.tasks(self._mouths)

    def _report(self, file_name: str, message: str, keys: Iterable[int | Line] = ()) -> None:
        self._contents.problems.append(Problem(file_name, message, tuple(map(label, keys))))

    def _add_clip(self, read: Callable[[], bytes], source: Source, slot: Slot, *, marked: bool) -> None:
        work = partial(self._recorder.convert, read, source, slot, marked=marked)
        self._contents.tasks.append(Task(("sound",), source, work))

    def _add_loose(self, files: list[File]) -> None:
        for file in having(files, Role.LOOSE_EFFECT, Role.LOOSE_LINE):
            key = audio_maps.line_of_name(file.base_name) or int(file.stem)
            self._loose.add(key)
            slot = self._shelves.slot(LOOSE if isinstance(key, int) else SPEECH, key, file.name)
            source = Source(file.name, label(key))
            self._add_clip(partial(_read_loose, file), source, slot, marked=file.extension == "WAV")
        for file in having(files, Role.LOOSE_LIP_SYNC):
            if line := audio_maps.line_of_name(file.base_name):
                self._contents.used.add(file.name)
                self._mouths.append(Mouth(line, Source(file.name), partial(_read_loose, file)))

    def _scanned(self, file: File) -> AudioVolume:
        """What was found before a failure is kept."""
        volume = AudioVolume(file)
        self._contents.used.add(file.name)
        try:
            volume.check_coding()
            volume.scan()
        except GameAssetsError as error:
            self._report(file.name, cause(error, file.name))
        return volume

    def _add_volumes(self, files: list[File], maps: list[StoredMap]) -> None:
        volumes = sorted(map(self._scanned, files), key=lambda volume: ("/" in volume.file.name, volume.is_for_speech))
        entries: defaultdict[AudioVolume, list[MapEntry]] = defaultdict(list)
        for placement in place(maps, volumes):
            self._report_losses(placement)
            if placement.volume:
                entries[placement.volume] += placement.found
        for position, volume in enumerate(volumes, 1):
            self._add_volume(volume, entries[volume], f"{position}-{volume.file.base_name.lower()}")

    def _report_losses(self, placement: Placement) -> None:
        source = placement.source
        if not placement.whole:
            chunks = () if source.chunk is None else (source.chunk,)
            self._contents.problems.append(Problem(source.file, "the audio map has no end mark", chunks, damage=False))
        if lost := sorted(entry.key for entry in placement.lost if entry.key not in self._loose):
            if placement.volume:
                self._report(placement.volume.file.name, "lost: no clip begins where the audio map says", lost)
            else:
                message = f"lost: an audio map lists them, but {_wanted_volume(placement)} is missing"
                self._report(source.file, message, lost)

    def _add_volume(self, volume: AudioVolume, entries: list[MapEntry], group: str) -> None:
        """A clip that no map lists goes into `group`, by its place in the volume."""
        name = volume.file.name
        volume.add_bounds(entry.offset for entry in entries)
        slots, syncs = defaultdict(list), []
        for entry in sorted(dict.fromkeys(entries), key=lambda entry: (isinstance(entry.key, Line), entry.key)):
            family = SPEECH if isinstance(entry.key, Line) else EFFECTS
            slots[entry.start].append(self._shelves.slot(family, entry.key, name))
            if isinstance(entry.key, Line) and entry.sync_size:
                syncs.append((entry.offset, entry.sync_size))
                source = Source(name, label(entry.key), entry.offset)
                self._mouths.append(Mouth(entry.key, source, partial(volume.read, *syncs[-1])))
        for index, start in enumerate(volume.marks):
            read = partial(volume.read_clip, start)
            for slot in slots[start] or [Slot(group, index)]:
                self._add_clip(read, Source(name, index, start), slot, marked=True)
        if volume.marks and (gaps := list(volume.gaps(syncs))):
            self._contents.tasks.append(Task((), Source(name), partial(_unclaimed, volume, gaps, group)))

    def _add_cd(self, maps: list[File], files: list[File]) -> None:
        """Each map is a language. Its clips have no marks, so a volume is nothing without it."""
        volumes = {file.name.upper(): AudioVolume(file) for file in files}
        for index in maps:
            self._contents.used.add(index.name)
            by_volume: defaultdict[str, list[CdEntry]] = defaultdict(list)
            try:
                for entry in audio_maps.read_cd_map(index.read()):
                    by_volume[f"{posixpath.splitext(index.name)[0]}.{entry.volume:03}".upper()].append(entry)
            except GameAssetsError as error:
                self._report(index.name, cause(error, index.name))
            for name, entries in by_volume.items():
                if volume := volumes.pop(name, None):
                    self._add_cd_volume(volume, entries)
                else:
                    message = f"lost: the audio map lists them, but {name} is missing"
                    self._report(index.name, message, sorted(entry.number for entry in entries))
        for volume in volumes.values():
            self._report(volume.file.name, f"lost: no {volume.file.stem}.MAP says where its clips lie")

    def _add_cd_volume(self, volume: AudioVolume, entries: list[CdEntry]) -> None:
        file = volume.file
        self._contents.used.add(file.name)
        try:
            volume.check_coding()
        except GameAssetsError as error:
            self._report(file.name, str(error))
            return
        if cut := sorted(entry.number for entry in entries if entry.offset + entry.size > file.size):
            self._report(file.name, "lost in part or whole: the file ends too soon for the audio map", cut)
        for entry in sorted(entries, key=lambda entry: entry.offset):
            if entry.offset < file.size:
                slot = self._shelves.slot(f"{SPEECH}/{file.stem.lower()}", entry.number, file.name)
                source = Source(file.name, label(entry.number), entry.offset)
                self._add_clip(partial(volume.read, entry.offset, entry.size), source, slot, marked=False)
