"""Message resources: lines of text, each under an address."""

from typing import NamedTuple

from construct import Bytes, Int8ul, Int16ul, Int32ul, PrefixedArray, Struct

from formats import limits
from formats.errors import FormatError
from formats.schema import parse
from formats.sci.texts import string_at
from formats.sci.types import check_size

FIELDS = ("noun", "verb", "condition", "sequence", "talker")
REFERENCE_FIELDS = FIELDS[:3]
NO_REFERENCE = (0, 0, 0)
LENGTH_END = 6  # the header's `length` counts from here

_FIELDS = [name / Int8ul for name in FIELDS]
Record2 = Struct(*_FIELDS[:2], "text" / Int16ul)
Record3 = Struct(*_FIELDS, "text" / Int16ul, "spare" / Bytes(3))
Record4 = Struct(*_FIELDS, "text" / Int16ul, "reference" / Int8ul[3], "spare" / Bytes(1))

File2 = Struct("version" / Int32ul, "records" / PrefixedArray(Int16ul, Record2))
File3 = Struct("version" / Int32ul, "length" / Int16ul, "records" / PrefixedArray(Int16ul, Record3))
File4 = Struct(
    "version" / Int32ul,
    "length" / Int16ul,  # up to the authors' comments, which follow the strings
    "last_id" / Int16ul,
    "records" / PrefixedArray(Int16ul, Record4),
)


class Layout(NamedTuple):
    file: Struct
    header_size: int
    record_size: int
    fields: tuple[str, ...]
    spare_size: int = 0
    has_references: bool = False


_LATEST = Layout(File4, 10, Record4.sizeof(), FIELDS, 1, has_references=True)
LAYOUTS = {
    2: Layout(File2, 6, Record2.sizeof(), FIELDS[:2]),
    3: Layout(File3, 8, Record3.sizeof(), FIELDS, 3),
    4: _LATEST,
    5: _LATEST,
}


class Message(NamedTuple):
    values: tuple[int, ...]  # of the layout's fields
    text: bytes
    reference: tuple[int, ...] = NO_REFERENCE  # other messages, which the game says in its place
    spare: bytes = b""


class MessageFile(NamedTuple):
    version: int
    messages: list[Message]
    lost: tuple[int, ...] = ()  # the places of records whose text lies outside the resource
    last_id: int = 0
    comments: bytes = b""

    @property
    def layout(self) -> Layout:
        return LAYOUTS[self.version // 1000]


def version_of(data: bytes) -> int | None:
    """None if these are no messages that can be read."""
    version = int.from_bytes(data[:4], "little")
    return version if len(data) >= 4 and version // 1000 in LAYOUTS else None


def read_messages(data: bytes) -> MessageFile:
    version = version_of(data)
    if version is None:
        raise FormatError(f"message version {parse(Int32ul, data, 'the version')} is unknown")
    layout = LAYOUTS[version // 1000]
    file = parse(layout.file, data, "the list of messages")
    messages, lost, total = [], [], 0
    end = layout.header_size + layout.record_size * len(file.records)
    for place, record in enumerate(file.records):
        if record.text > len(data):
            lost.append(place)
            continue
        text = string_at(data, record.text)
        total = limits.DECODED_SIZE.check(total + len(text))
        end = max(end, record.text + len(text) + 1)
        values = tuple(record[name] for name in layout.fields)
        messages.append(Message(values, text, tuple(record.get("reference", NO_REFERENCE)), record.get("spare", b"")))
    return MessageFile(version, messages, tuple(lost), file.get("last_id", 0), data[end:])


def write_messages(file: MessageFile) -> bytes:
    layout, records = file.layout, []
    end = layout.header_size + layout.record_size * len(file.messages)
    for message in file.messages:
        rest = {"text": end, "reference": message.reference, "spare": message.spare.ljust(layout.spare_size, b"\0")}
        records.append(dict(zip(layout.fields, message.values, strict=True)) | rest)
        end += len(message.text) + 1
    check_size(end + len(file.comments))
    header = {"version": file.version, "length": end - LENGTH_END, "last_id": file.last_id, "records": records}
    return bytes(layout.file.build(header)) + b"".join(one.text + b"\0" for one in file.messages) + file.comments
