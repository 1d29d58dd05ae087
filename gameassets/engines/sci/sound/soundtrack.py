"""All that the rest of the engine needs of a game's sound."""

from formats.sci.sound import clips
from formats.sci.sound.clips import Era
from gameassets.engines.base import Contents, Items
from gameassets.engines.sci.library import Library, Resource
from gameassets.engines.sci.sound.audio_files import Role, having
from gameassets.engines.sci.sound.filing import LineText, Recorder, Slot, sound_of
from gameassets.engines.sci.sound.music import Orchestra
from gameassets.engines.sci.sound.placing import StoredMap
from gameassets.engines.sci.sound.recordings import LOOSE, Recordings
from gameassets.errors import GameAssetsError
from gameassets.sources import File

ERAS = {"SCI2": Era.SCI2, "SCI2.1": Era.SCI21, "SCI3": Era.SCI21}


class Soundtrack:
    def __init__(self, library: Library, files: list[File], text_of: LineText) -> None:
        self._library, self._files = library, files
        self._recorder = Recorder(ERAS.get(library.version, Era.SCI1), text_of)
        self._orchestra = Orchestra(library, having(files, Role.MIDI_TABLE))

    def song(self, resource: Resource, data: bytes) -> Items:
        return self._orchestra.convert(resource, data)

    def clip(self, resource: Resource, data: bytes) -> Items:
        clip = clips.read_plain(clips.unwrapped(data), self._recorder.era)
        yield from sound_of(clip, resource.source, Slot(LOOSE, resource.key.number))

    def _maps(self) -> list[StoredMap]:
        maps = []
        for number in self._library.numbers("map"):
            for copy in self._library.copies("map", number):
                try:
                    maps.append(StoredMap(number, copy.source, copy.read()))
                except GameAssetsError:
                    continue  # its own task reports it
        return maps

    def add_recordings(self, contents: Contents) -> None:
        """The clips that are not resources."""
        if self._orchestra.loose_table:
            contents.used.add(self._orchestra.loose_table[0].name)
        Recordings(contents, self._recorder, self._library.numbers("audio")).add(self._files, self._maps())
