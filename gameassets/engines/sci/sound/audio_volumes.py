"""An audio volume, which can fill a CD and so is never held whole."""

import bisect
from collections.abc import Iterable, Iterator

from formats import limits
from formats.sci.sound import clips
from gameassets.engines.sci.sound.audio_files import Role, role_of
from gameassets.errors import FormatError
from gameassets.sources import File

WINDOW = 16 * limits.MIB  # clips are read in order, and each read from an archive may unpack all of the file
PADDING = 16  # bytes between clips that are not worth keeping
RECOMPRESSED = {b"MP3 ": "MP3", b"OGG ": "Ogg Vorbis", b"FLAC": "FLAC"}


class AudioVolume:
    def __init__(self, file: File) -> None:
        self.file = file
        self.is_for_speech = role_of(file) is Role.SPEECH_VOLUME
        self.marks: dict[int, int | None] = {}  # where each clip begins, and its size if its header has one
        self._bounds = [file.size]
        self._window_start, self._window = 0, b""

    def check_coding(self) -> None:
        if coding := RECOMPRESSED.get(self.file.head[:4]):
            raise FormatError(f"it was recompressed as {coding} for ScummVM; only the original file can be read")

    def scan(self) -> None:
        """Clips are found by their marks, which are thus a witness for the maps."""
        try:
            for offset, size in clips.find_clips(self.file.pieces()):
                limits.ENTRIES.check(len(self.marks) + 1)
                self.marks[offset] = size
        finally:
            self.add_bounds(self.marks)
        if not self.marks and self.file.size > PADDING:
            raise FormatError("it holds no clip that can be read")

    def add_bounds(self, offsets: Iterable[int]) -> None:
        """Places where something begins, so that the clip before has ended."""
        self._bounds = sorted({*self._bounds, *offsets})

    def _room(self, start: int) -> int:
        return self._bounds[bisect.bisect_right(self._bounds, start)] - start

    def _clip_size(self, start: int) -> int:
        room = self._room(start)
        return min(room, self.marks[start] or room)

    def read_clip(self, start: int) -> bytes:
        """With what follows it, within reason, for the size at the head of a WAV file is often too small."""
        room = self._room(start)
        return self.read(start, room if room <= limits.CLIP_SIZE.value else self._clip_size(start))

    def gaps(self, taken: Iterable[tuple[int, int]]) -> Iterator[tuple[int, int]]:
        """The offset and size of whatever lies outside the clips and the spans that are `taken`."""
        spans = [*taken, *((start, self._clip_size(start)) for start in self.marks), (self.file.size, 0)]
        position = 0
        for start, size in sorted(spans):
            if start > position + PADDING:
                yield position, start - position
            position = max(position, start + size)

    def read(self, offset: int, size: int) -> bytes:
        limits.CLIP_SIZE.check(size)
        end = min(offset + size, self.file.size)
        if not self._window_start <= offset <= end <= self._window_start + len(self._window):
            self._window_start = offset - offset % WINDOW
            self._window = self.file.read_part(self._window_start, max(WINDOW, end - self._window_start))
        return self._window[offset - self._window_start : end - self._window_start]
