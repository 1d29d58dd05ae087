"""Texts, messages and scripts with some of their strings edited."""

from collections.abc import Iterable

from formats.sci import messages, texts
from formats.sci.messages import Message
from gameassets.assets import Asset, Text
from gameassets.engines.base import LeftOut, encoded
from gameassets.engines.sci import tables
from gameassets.engines.sci.library import Library
from gameassets.engines.sci.words import strings_of_script
from gameassets.errors import FormatError


def _entries(shape: tables.Shape, after: Asset) -> list[tables.Entry]:
    assert isinstance(after, Text)
    return tables.from_json(shape, after.text)


def _stored(entries: list[tables.Entry], originals: Iterable[bytes], codec: str) -> list[bytes]:
    """A string that reads as it did keeps its bytes, even those that the encoding has no character for."""
    known = {string.decode(codec, "replace"): string for string in originals}
    strings = []
    for index, entry in enumerate(entries):
        try:
            string = known[entry.text] if entry.text in known else encoded(entry.text, codec)
        except FormatError as error:
            raise FormatError(f"entry {index}: {error}") from None
        if 0 in string:
            raise FormatError(f"entry {index} holds a NUL, at which the game would end it")
        strings.append(string)
    return strings


def edited_text(data: bytes, after: Asset, codec: str) -> bytes:
    entries, originals = _entries(tables.TEXT, after), texts.read_strings(data)
    if len(entries) < len(originals):
        raise FormatError(f"it has {len(entries)} strings, and the game's scripts may ask for all {len(originals)}")
    return texts.write_strings(_stored(entries, originals, codec))


def edited_messages(data: bytes, after: Asset, codec: str) -> bytes:
    file = messages.read_messages(data)
    entries = _entries(tables.of_messages(file), after)
    strings = _stored(entries, (message.text for message in file.messages), codec)
    spare = {message.values: message.spare for message in file.messages}
    edited = [
        Message(entry.address, string, entry.reference, spare.get(entry.address, b""))
        for entry, string in zip(entries, strings, strict=True)
    ]
    # The authors' comments go by position, and no interpreter reads them.
    same_order = [one.values for one in edited] == [one.values for one in file.messages]
    return messages.write_messages(file._replace(messages=edited, comments=file.comments if same_order else b""))


def edited_script(library: Library, data: bytes, after: Asset, codec: str) -> bytes:
    """Code points at each string, so none can move or grow."""
    entries, originals = _entries(tables.SCRIPT, after), strings_of_script(library, data)
    if [entry.address for entry in entries] != [(original.offset,) for original in originals]:
        raise FormatError("a script's strings must keep their number and their offsets")
    out = bytearray(data)
    for (offset, was), string in zip(originals, _stored(entries, (one.text for one in originals), codec), strict=True):
        if not 0 < len(string) <= len(was):
            raise LeftOut(f"the string at offset {offset} has room for 1 to {len(was)} bytes, not {len(string)}")
        out[offset : offset + len(was)] = string.ljust(len(was), b"\0")
    return bytes(out)
