"""Sound resources as General MIDI songs and samples."""

from collections.abc import Iterable, Iterator
from functools import cached_property

from formats.sci import types
from formats.sci.sound import banks, songs
from formats.sci.sound.banks import Bank, MidiTable
from formats.sci.sound.events import DRUMS, TICKS_PER_SECOND
from formats.sci.sound.songs import Score
from gameassets.assets import Music, Source
from gameassets.engines.base import Items, problem
from gameassets.engines.sci.library import Library, Resource
from gameassets.engines.sci.sound import voices
from gameassets.engines.sci.sound.arranging import Arrangement, arrange, released
from gameassets.engines.sci.sound.filing import Slot, sound_of
from gameassets.engines.sci.sound.voices import Voice, Voices
from gameassets.errors import FormatError, GameAssetsError
from gameassets.sources import File

UNMAPPED = "unmapped"


def _table_in(data: bytes) -> MidiTable | None:
    try:
        return banks.read_midi_table(data)
    except FormatError:
        return None


def _listed(names: Iterable[str]) -> str:
    return ", ".join(dict.fromkeys(names))


def _track_name(channel: int, heard: list[Voice]) -> str:
    names = _listed(voice.name for voice in heard)
    return f"Drums: {names}" if channel == DRUMS else names


class Orchestra:
    """A game's instruments, which all its songs share."""

    def __init__(self, library: Library, table_files: list[File]) -> None:
        self._library, self._table_files = library, table_files

    @cached_property
    def _patch_1(self) -> bytes:
        return self._library.read("patch", banks.MT32_PATCH)

    @cached_property
    def _is_written_for_general_midi(self) -> bool:
        """Then it is the MT-32 that has a table, to imitate General MIDI with."""
        return _table_in(self._patch_1) is not None

    @cached_property
    def _bank(self) -> Bank | None:
        try:
            return None if self._is_written_for_general_midi else banks.read_bank(self._patch_1)
        except FormatError:
            return None

    @cached_property
    def loose_table(self) -> tuple[File, MidiTable] | None:
        """Sierra gave out tables for its older games, under names such as ROBNGM.PAT."""
        for file in self._table_files:
            try:
                body = types.read_patch(file.read(), types.Key(types.NUMBERS["patch"], banks.GENERAL_MIDI_PATCH))
            except GameAssetsError:
                continue
            if table := _table_in(body):
                return file, table
        return None

    @cached_property
    def _by_table(self) -> Voices | None:
        own = self.loose_table
        table = own[1] if own else _table_in(self._library.read("patch", banks.GENERAL_MIDI_PATCH))
        if not table or (self._bank and table.programs == voices.UNCHANGED):
            return None  # one that changes no program is for General MIDI tracks, and not for the bank's numbers
        return voices.from_table(table, self._bank)

    @cached_property
    def _by_bank(self) -> Voices:
        return voices.from_bank(self._bank)

    def _voices(self, device: str) -> Voices:
        if device in (songs.PCJR, songs.SPEAKER):
            return voices.BEEPS
        if device == songs.GENERAL_MIDI:  # beside a bank, a table is for the bank's programs and not for these
            table = None if self._bank else self._by_table
            return table._replace(origin=voices.AS_WRITTEN.origin) if table else voices.AS_WRITTEN
        # Sierra numbered the other devices' instruments as it did the MT-32's.
        return self._by_table or (voices.AS_WRITTEN if self._is_written_for_general_midi else self._by_bank)

    def _arranged(self, score: Score) -> tuple[Score, Voices, Arrangement]:
        """The game's own way, unless that leaves nothing to hear: every channel may wait for a script to unmute it,
        and a table silences the effects that General MIDI cannot play."""
        chosen, unmuted = self._voices(score.device), score._replace(muted={})
        attempts = [(score, chosen), (unmuted, chosen)]
        if self._bank and chosen is self._by_table:
            attempts.append((unmuted, self._by_bank))
        for attempt in attempts:
            arrangement = arrange(*attempt)
            if arrangement.heard:
                break
        return *attempt, arrangement

    def _doubts(self, chosen: Voices, heard: Iterable[Voice]) -> Iterator[str]:
        if chosen is self._by_bank and not self._bank:
            state = "cannot be read" if self._patch_1 else "is missing"
            yield f"patch.001, the MT-32 bank, {state}, so the instruments are a guess (the MT-32's presets)"
        if any(voice.guessed for voice in heard):
            yield "an instrument is a guess, as its name in the bank suggests none; see `guessed` in the manifest"

    def _music(self, score: Score, devices: list[str], number: int, source: Source, *, damaged: bool) -> Items:
        score, chosen, arrangement = self._arranged(score)
        heard = [voice for channel in arrangement.heard.values() for voice in channel]
        for doubt in self._doubts(chosen, heard):
            yield problem(source, doubt, damage=False)
        if not heard:
            yield problem(source, "the game's mapping silences it; the unmapped file has its notes", damage=False)

        def music(events: list[tuple[int, bytes]], instruments: dict[int, str]) -> Music:
            return Music(
                number=number,
                source=source,
                damaged=damaged,
                rate=TICKS_PER_SECOND,
                ticks=score.length,
                events=events,
                markers=score.markers,
                instruments=dict(sorted(instruments.items())),
            )

        names = {channel: _track_name(channel, own) for channel, own in arrangement.heard.items()}
        own_names = {
            channel: _listed(voice.own_name or voice.name for voice in own)
            for channel, own in arrangement.written.items()
        }
        song = music(arrangement.events, names)
        song.variants[UNMAPPED] = music(released(score.events, score.length), own_names)
        song.details.update(device=score.device, devices=devices, mapping=chosen.origin)
        song.details["instruments"] = {str(channel): name for channel, name in song.instruments.items()}
        if guessed := sorted({voice.own_name for voice in heard if voice.guessed}):
            song.details["guessed"] = guessed
        if silenced := [channel for channel, own in arrangement.written.items() if any(one.is_silent for one in own)]:
            song.details["silenced"] = sorted(silenced)
        if score.muted:
            song.details["muted"] = sorted(score.muted)
        yield song

    def convert(self, resource: Resource, data: bytes) -> Items:
        found = songs.read_sound(data)
        number, source = resource.key.number, resource.source
        for fault in dict.fromkeys(found.faults):
            yield problem(source, fault)
        if found.score:
            yield from self._music(found.score, found.devices, number, source, damaged=bool(found.faults))
        for index, clip in enumerate(found.clips):
            yield from sound_of(clip, source, Slot(f"samples-{index + 1}" if index else "samples", number))
