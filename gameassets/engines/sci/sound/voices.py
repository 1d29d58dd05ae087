"""How General MIDI is to play each of a game's programs and drum keys."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from formats.sci.sound import banks
from formats.sci.sound.banks import Bank, MidiTable, Program, RhythmKey, Timbre
from formats.sci.sound.events import CONTROL, Event
from gameassets.engines.sci.sound import mt32, timbre_names
from gameassets.engines.sci.sound.general_midi import DRUM_KEYS, FIRST_DRUM, PROGRAMS, Instrument, drum_name, instrument

KEYS = range(128)
UNCHANGED = bytes(KEYS)
BEND_RANGE = 12  # semitones: the MT-32's, which Sierra also set on General MIDI devices
SELECT_HIGH, SELECT_LOW, DATA_ENTRY = 101, 100, 6  # the controllers that set the range of a bend
# For a timbre whose name says nothing.
ANY_TUNE, ANY_EFFECT = instrument("Polysynth Pad"), instrument("Breath Noise/Cabasa")


@dataclass(frozen=True)
class Voice:
    """With neither a program nor a drum, it is silent."""

    program: int | None = None
    drum: int | None = None
    own_name: str = ""  # in the game's bank
    key_shift: int = 0
    volume_change: int = 0
    velocities: bytes = UNCHANGED
    bend_range: int = BEND_RANGE
    guessed: bool = False

    @property
    def is_silent(self) -> bool:
        return self.program is None and self.drum is None

    @property
    def name(self) -> str:
        if self.program is not None:
            name = PROGRAMS[self.program]
        else:
            name = "Silent" if self.drum is None else drum_name(self.drum)
        return f"{name} ({self.own_name})" if self.own_name not in ("", name) else name


class Voices(NamedTuple):
    origin: str  # for the manifest
    programs: Sequence[Voice]
    drum_keys: Sequence[Voice]
    drum_volume_change: int = 0
    swaps_sides: bool = False  # the MT-32 pans the other way round
    has_drums: bool = True


_OWN_DRUMS = [Voice(drum=key) for key in KEYS]
AS_WRITTEN = Voices("General MIDI track", [Voice(program) for program in KEYS], _OWN_DRUMS)
BEEPS = Voices("square wave", [Voice(instrument("Square Lead").program)] * len(KEYS), _OWN_DRUMS, has_drums=False)


def _bend_range(setup: list[Event]) -> int:
    """What the set-up messages ask for. They tell every channel the same."""
    selected: dict[int, int] = {}
    for _, message in setup:
        if message[0] & 0xF0 == CONTROL:
            if message[1] == DATA_ENTRY and selected.get(SELECT_HIGH) == selected.get(SELECT_LOW) == 0:
                return message[2]
            selected[message[1]] = message[2]
    return BEND_RANGE


def from_table(table: MidiTable, bank: Bank | None) -> Voices:
    """The game's own mapping. The bank, if the table is for its programs, lends their names."""
    names = [voice.own_name for voice in from_bank(bank).programs] if bank else [""] * len(KEYS)
    velocities = [bytes(min(value, 127) for value in curve) for curve in table.velocities]
    bend_range = _bend_range(table.setup)
    programs = [
        Voice(
            program=target if target in KEYS else None,
            drum=target - len(KEYS) if len(KEYS) <= target < banks.SILENT else None,
            own_name=names[number],
            key_shift=table.key_shifts[number],
            volume_change=table.volume_changes[number],
            velocities=velocities[table.velocity_choices[number] % len(velocities)],
            bend_range=bend_range,
        )
        for number, target in enumerate(table.programs)
    ]
    drums = [Voice(drum=key if key in KEYS else None) for key in table.drum_keys]
    return Voices("General MIDI table", programs, drums, table.drum_volume_change)


def _custom(timbre: Timbre) -> tuple[Instrument, bool]:
    """The instrument, and whether it is a guess."""
    found = timbre_names.suggested_by(timbre.name)
    return found or (ANY_TUNE if timbre.pitched else ANY_EFFECT), found is None


def _program_voice(program: Program, timbres: list[Timbre]) -> Voice:
    group, number = program.group, program.number
    shift, guessed = program.key_shift, False
    if group in (banks.PRESETS_A, banks.PRESETS_B) and number < banks.GROUP_SIZE:
        name, found = mt32.PRESETS[group * banks.GROUP_SIZE + number]
    elif group == banks.CUSTOM and number < len(timbres):
        name, shift = timbres[number].name, shift + timbres[number].key_shift
        found, guessed = _custom(timbres[number])
    elif group == banks.RHYTHM and number < len(mt32.DRUMS):
        name, found = mt32.DRUMS[number].name, Instrument(drum=mt32.DRUMS[number].keys[0])
    else:
        name, found, guessed = "not in the bank", ANY_TUNE, True
    drum = found.drum if found.program is None else None
    return Voice(found.program, drum, name, key_shift=shift, bend_range=program.bend_range, guessed=guessed)


def _drum_voice(key: int, setting: RhythmKey | None, timbres: list[Timbre]) -> Voice:
    # Fans compose on General MIDI, and strike keys that a bank borrowed from Sierra has switched off.
    unassigned = Voice(drum=key if 0 <= key - FIRST_DRUM < len(DRUM_KEYS) else None)
    if not setting:
        return unassigned
    velocities = bytes(velocity * setting.level // 100 for velocity in KEYS)
    if setting.timbre < min(len(timbres), banks.GROUP_SIZE):
        timbre = timbres[setting.timbre]
        found, guessed = _custom(timbre)
        drum = found.drum or ANY_EFFECT.drum
        return Voice(drum=drum, own_name=timbre.name, velocities=velocities, guessed=guessed or not found.drum)
    if 0 <= setting.timbre - banks.GROUP_SIZE < len(mt32.DRUMS):
        name, keys = mt32.DRUMS[setting.timbre - banks.GROUP_SIZE]
        return Voice(drum=key if key in keys else keys[0], own_name=name, velocities=velocities)
    return unassigned


def from_bank(bank: Bank | None) -> Voices:
    """Our own mapping. What the bank does not set is as the MT-32 starts."""
    stored, timbres, rhythm = bank or ([], [], {})
    presets = [Program(*divmod(number, banks.GROUP_SIZE)) for number in KEYS[len(stored) :]]
    programs = [_program_voice(program, timbres) for program in [*stored, *presets]]
    if rhythm:
        drums = [_drum_voice(key, rhythm.get(key), timbres) for key in KEYS]
    else:
        drums = [Voice(drum=mt32.MOVED_KEYS.get(key, key)) for key in KEYS]
    return Voices("MT-32 bank" if bank else "MT-32 presets", programs, drums, swaps_sides=True)
