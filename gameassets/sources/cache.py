"""The members that were decoded last. The old codecs are slow, and an archive within an archive is read many times."""

import tempfile
import threading
import weakref

from formats.archives.spans import Held, Span
from formats.limits import MIB

LARGEST_IN_MEMORY, ALL_IN_MEMORY = 16 * MIB, 48 * MIB
MOST_ON_DISK, MOST = 6, 256


class _Spooled:
    """A temporary file without a name, which goes when nothing refers to it."""

    def __init__(self) -> None:
        self._file = tempfile.TemporaryFile()  # noqa: SIM115
        self._lock = threading.Lock()
        self.size = 0
        weakref.finalize(self, self._file.close)

    def add(self, piece: bytes) -> None:
        self.size += self._file.write(piece)

    def read(self, offset: int, size: int) -> bytes:
        with self._lock:
            self._file.seek(min(offset, self.size))
            return self._file.read(min(size, self.size))


class Collector:
    """Gathers pieces in memory, and moves them to disk when they grow large."""

    def __init__(self) -> None:
        self.size = 0
        self._pieces: list[bytes] = []
        self._spooled: _Spooled | None = None

    def add(self, piece: bytes) -> None:
        self._pieces.append(piece)
        self.size += len(piece)
        if self.size > LARGEST_IN_MEMORY:
            self._spooled = self._spooled or _Spooled()
            while self._pieces:
                self._spooled.add(self._pieces.pop(0))

    def span(self) -> Span:
        return self._spooled or Held(b"".join(self._pieces))


_kept: weakref.WeakKeyDictionary[object, Span] = weakref.WeakKeyDictionary()  # the least recently used first
_lock = threading.RLock()


def recall(key: object) -> Span | None:
    with _lock:
        span = _kept.pop(key, None)
        if span is not None:
            _kept[key] = span
        return span


def keep(key: object, span: Span) -> None:
    with _lock:
        _kept[key] = span
        in_memory = on_disk = 0
        for count, (older, kept) in enumerate(reversed(list(_kept.items()))):
            if isinstance(kept, Held):
                in_memory += kept.size
                surplus = in_memory > ALL_IN_MEMORY or count >= MOST
            else:
                on_disk += 1
                surplus = on_disk > MOST_ON_DISK
            if surplus:
                del _kept[older]
