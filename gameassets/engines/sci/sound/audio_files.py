"""Which of a game's files hold sound, or say how it is to be played."""

import re
from collections.abc import Iterable
from enum import Enum, auto

from formats.sci.sound import audio_maps, clips, lip_sync
from gameassets.sources import File


class Role(Enum):
    EFFECTS_VOLUME = auto()
    SPEECH_VOLUME = auto()  # it has the effects too, if they have no volume
    CD_MAP = auto()
    CD_VOLUME = auto()
    LOOSE_EFFECT = auto()
    LOOSE_LINE = auto()
    LOOSE_LIP_SYNC = auto()
    MIDI_TABLE = auto()


_BY_NAME = {
    Role.EFFECTS_VOLUME: re.compile(r"RESOURCE\.SFX|RESSFX\.[0-9]{3}"),
    Role.SPEECH_VOLUME: re.compile(r"RESOURCE\.AUD|RESAUD\.[0-9]{3}"),
    Role.CD_MAP: re.compile(r"AUDIO[0-9]{3}\.MAP"),
    Role.CD_VOLUME: re.compile(r"AUDIO[0-9]{3}\.[0-9]{3}"),
    Role.LOOSE_EFFECT: re.compile(r"[0-9]{1,5}\.(WAV|SFX)"),
    Role.MIDI_TABLE: re.compile(r".+GM\.PAT"),
}


def role_of(file: File) -> Role | None:
    name = file.base_name.upper()
    if role := next((role for role, pattern in _BY_NAME.items() if pattern.fullmatch(name)), None):
        return role
    if not audio_maps.line_of_name(name):
        return None
    # Any full DOS name that begins with one of four letters has this form, so the content must agree.
    if name.startswith("@") or (name.startswith(("A", "B")) and clips.MARK.match(clips.unwrapped(file.head))):
        return Role.LOOSE_LINE
    if name.startswith("#") or (name.startswith(("S", "T")) and lip_sync.is_marked(file.head)):
        return Role.LOOSE_LIP_SYNC
    return None


def is_audio(file: File) -> bool:
    return role_of(file) is not None


def is_audio_volume(file: File) -> bool:
    return role_of(file) in (Role.EFFECTS_VOLUME, Role.SPEECH_VOLUME)


def having(files: Iterable[File], *roles: Role) -> list[File]:
    return [file for file in files if role_of(file) in roles]
