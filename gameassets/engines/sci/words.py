"""A game's text: texts, messages, the strings of scripts and the parser's words, as JSON and as tables."""

import json
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property, partial

from formats.sci import messages, scripts, texts, vocabulary
from formats.sci.messages import Message
from gameassets.assets import Grid, Text
from gameassets.engines.base import Items, Options, json_text, problem
from gameassets.engines.encodings import encoding_notes
from gameassets.engines.sci import languages, tables
from gameassets.engines.sci.library import Library, Resource
from gameassets.engines.sci.tables import Entry
from gameassets.engines.sci.versions import NEW_WORDS
from gameassets.errors import FormatError

OLD_WORDS = 0
ASCII = bytes(range(128))


class Words:
    def __init__(self, library: Library, options: Options) -> None:
        self._library, self._options = library, options
        self._lines: dict[int, dict[tuple[int, ...], Message]] = {}

    def _decoded(self, text: bytes) -> str:
        return text.decode(self._options.codec, "replace")

    def _stored(self, type: str) -> Iterator[tuple[Resource, list[bytes]]]:
        """The strings of each text or message resource that can be read."""
        for resource in self._library.of_type(type):
            data = self._library.read(type, resource.key.number)
            with suppress(FormatError):  # its own task reports it
                if type == "text":
                    yield resource, texts.read_strings(data)
                else:
                    yield resource, [message.text for message in messages.read_messages(data).messages]

    @cached_property
    def _all(self) -> list[tuple[Resource, list[bytes]]]:
        return [*self._stored("text"), *self._stored("message")]

    @cached_property
    def _usual_mark(self) -> str | None:
        strings = [self._decoded(string) for _, strings in self._all for string in strings]
        return languages.mark_in(strings, languages.SHARE_OF_A_GAME)

    def _mark(self, strings: list[str]) -> str | None:
        if not any(map(languages.MARK.search, strings)):
            return None
        return languages.mark_in(strings, languages.SHARE_OF_A_RESOURCE) or self._usual_mark

    def notes(self) -> Items:
        """On the encoding, for the file with the most letters outside ASCII."""
        found = self._all + [
            (resource, [string.text for string in self._script_strings(resource)])
            for resource in self._library.of_type(self._library.home_of_strings)
        ]
        joined = [(b"\n".join(strings), resource.source.file) for resource, strings in found]
        if joined:
            _, file = max(joined, key=lambda pair: len(pair[0].translate(None, ASCII)))
            yield from encoding_notes(file, (text for text, _ in joined), self._options)

    def _script_strings(self, resource: Resource) -> list[scripts.String]:
        try:
            return strings_of_script(self._library, self._library.read(resource.type, resource.key.number))
        except FormatError:
            return []

    def _line(self, module: int, address: tuple[int, ...]) -> Message | None:
        if module not in self._lines:
            self._lines[module] = {}
            with suppress(FormatError):
                found = messages.read_messages(self._library.read("message", module)).messages
                self._lines[module] = {(*one.values, 0, 1)[:4]: one for one in reversed(found)}
        return self._lines[module].get(address)

    def line(self, module: int, noun: int, verb: int, condition: int, sequence: int) -> str | None:
        """The text of one message."""
        message = self._line(module, (noun, verb, condition, sequence))
        return self._decoded(message.text) if message else None

    def _table(self, resource: Resource, group: str, shape: tables.Shape, entries: list[Entry], **fields: bool) -> Text:
        mark = self._mark([entry.text for entry in entries])
        table = tables.Table(shape, mark)
        return json_text(
            tables.to_json(shape, entries),
            number=resource.key.number,
            group=group,
            source=resource.source,
            grid=table.grid(entries),
            from_grid=partial(_text_of_grid, table, entries),
            details={"second_language": languages.name_of(mark)} if mark else {},
            **fields,
        )

    def text_assets(self, resource: Resource, data: bytes) -> Items:
        entries = [Entry((index,), self._decoded(string)) for index, string in enumerate(texts.read_strings(data))]
        yield self._table(resource, "text", tables.TEXT, entries)

    def message_assets(self, resource: Resource, data: bytes) -> Items:
        file = messages.read_messages(data)
        for place in file.lost:
            yield problem(resource.source, f"message {place} is lost: its text lies outside the resource")
        entries = [Entry(one.values, self._decoded(one.text), one.reference) for one in file.messages]
        yield self._table(resource, "messages", tables.of_messages(file), entries, damaged=bool(file.lost))

    def script_assets(self, resource: Resource, data: bytes) -> Items:
        if strings := strings_of_script(self._library, data):
            entries = [Entry((string.offset,), self._decoded(string.text)) for string in strings]
            yield self._table(resource, "scripts", tables.SCRIPT, entries)

    def vocabulary_assets(self, resource: Resource, data: bytes) -> Items:
        number = resource.key.number
        if number != OLD_WORDS and not (number == NEW_WORDS and vocabulary.is_word_list(data)):
            return
        found = vocabulary.read_words(data, newer=number == NEW_WORDS)
        if not found.whole:
            yield problem(resource.source, "the word list ends in the middle of a word")
        if not found.whole and not found.words:
            return
        words = [(self._decoded(word.spelling), word.classes, word.group) for word in found.words]
        rows: list[tables.Row] = [(spelling, ", ".join(classes), group) for spelling, classes, group in words]
        yield json_text(
            [{"word": spelling, "classes": classes, "group": group} for spelling, classes, group in words],
            number=number,
            group="vocabulary",
            source=resource.source,
            grid=Grid(("word", "classes", "group"), rows),
            damaged=not found.whole,
        )


def strings_of_script(library: Library, data: bytes) -> list[scripts.String]:
    if library.home_of_strings == "heap":
        return scripts.heap_strings(data)
    return scripts.sci3_strings(data) if library.version == "SCI3" else scripts.script_strings(data)


def _text_of_grid(table: tables.Table, before: list[Entry], grid: Grid) -> str:
    return json.dumps(tables.to_json(table.shape, table.entries(grid, before)), ensure_ascii=False, indent=1) + "\n"
