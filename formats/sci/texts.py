"""Text resources. Strings are left as bytes, since no game says what its code page is."""

from collections.abc import Iterable

from formats.sci.types import check_size


def read_strings(data: bytes) -> list[bytes]:
    return data.removesuffix(b"\0").split(b"\0") if data else []


def write_strings(strings: Iterable[bytes]) -> bytes:
    data = b"".join(string + b"\0" for string in strings)
    check_size(len(data))
    return data


def string_at(data: bytes, offset: int) -> bytes:
    end = data.find(0, offset)
    return data[offset : end if end >= 0 else None]
