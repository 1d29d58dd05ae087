"""The limits that one file on disk shares with all that is inside it, whatever the kinds of archive."""

from collections.abc import Iterable

from formats import limits


class Allowance:
    def __init__(self, size: int) -> None:
        self._own_size = self._packed_size = size
        self._sharing: list[Allowance] = []
        self._members = self._bytes = 0

    def share(self, others: Iterable["Allowance"]) -> None:
        """Count the files that hold the other parts of an archive too, each once."""
        for other in others:
            if other is not self and other not in self._sharing:
                self._sharing.append(other)
                self._packed_size += other._own_size

    @property
    def bytes_left(self) -> int:
        return max(0, max(limits.EXPANSION_FREE, limits.EXPANSION.value * self._packed_size) - self._bytes)

    def count_member(self) -> None:
        self._members = limits.MEMBERS.check(self._members + 1)

    def take(self, size: int, *, spent: bool = False) -> None:
        """What is refused takes nothing, unless it has been decoded already."""
        refused, total = size > self.bytes_left, self._bytes + size
        if spent or not refused:
            self._bytes = total
        if refused:
            limits.EXPANSION.check(-(-total // max(1, self._packed_size)))
