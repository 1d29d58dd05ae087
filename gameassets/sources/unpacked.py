"""The content of an archive's member, decoded only as far as it is read."""

from collections.abc import Iterator
from contextlib import suppress

from formats import limits
from formats.archives import members, spans
from formats.archives.members import Member
from formats.archives.probe import USUAL_STUB
from formats.archives.spans import Span
from gameassets.errors import FormatError, reason
from gameassets.sources import cache
from gameassets.sources.allowance import Allowance
from gameassets.sources.model import HEAD_SIZE


class Unpacked:
    def __init__(self, member: Member, allowance: Allowance) -> None:
        self._member = member
        self._allowance = allowance
        self._is_stored = not (member.decode or member.rest or member.fault)
        self._size = members.stated_size(member)
        self._head: bytes | None = None
        self._checked = False
        self._damage: FormatError | None = None

    @property
    def size(self) -> int:
        if self._size is None:
            self._size = self._whole().size
        return self._size

    @property
    def head(self) -> bytes:
        if self._head is None:
            self._head = b""
            with suppress(FormatError, OSError):
                self._head = self.read(0, HEAD_SIZE)
        return self._head

    def read(self, offset: int, size: int) -> bytes:
        data = self._span_up_to(offset + size).read(offset, size)
        if not offset and size >= HEAD_SIZE:
            self._head = data[:HEAD_SIZE]
        return data

    def _span_up_to(self, end: int) -> Span:
        member = self._member
        if self._is_stored:
            return spans.window(member.packed, 0, self.size)
        if not self._checked and end <= USUAL_STUB and (member.size is None or end < member.size):
            with suppress(FormatError):  # then the whole gives what comes before the damage
                return spans.Held(members.start_of(member, end))
        return self._whole()

    def _whole(self) -> Span:
        span = cache.recall(self)
        if span is None:
            collector = cache.Collector()
            self._check(collector)
            cache.keep(self, span := collector.span())
        return span

    def _check(self, collector: cache.Collector | None) -> None:
        """Decode all of it, and note the damage. A member that states no size is paid for now."""
        unpaid = self._size is None
        most = self._allowance.bytes_left + 1 if self._size is None else self._size + 1
        count = 0
        try:
            try:
                for piece in members.unpack(self._member, most):
                    count += len(piece)
                    if collector:
                        limits.SPOOLED_SIZE.check(count)
                        collector.add(piece)
            finally:
                if unpaid:
                    self._size = count
                    self._allowance.take(count, spent=True)
        except FormatError as error:
            self._damage = type(error)(str(error))  # without its traceback, which holds the pieces
        except OSError as error:
            self._damage = FormatError(f"it cannot be unpacked ({reason(error)})")
        self._checked = True

    def damage(self) -> FormatError | None:
        if not self._checked:
            member = self._member
            if not self._is_stored:
                self._whole()
            elif member.checksum or member.packed.size < self.size:
                self._check(None)
        return self._damage and type(self._damage)(str(self._damage))

    def pieces(self) -> Iterator[bytes]:
        if self._size is not None and self._member.size is not None and not self._checked:
            return members.unpack(self._member, self._size)  # needs no room, whatever the size
        return self._checked_pieces()

    def _checked_pieces(self) -> Iterator[bytes]:
        if damage := self.damage():
            raise damage
        yield from spans.pieces(self)
