import pytest

from gameassets.engines.base import Options
from gameassets.engines.encodings import encoding_notes, is_foreign


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Зажги фонарь.", "cp866"),
        ("Зажги фонарь.", "cp1251"),
        ("הדלק את הפנס", "cp1255"),
        ("הדלק את הפנס", "cp862"),
        ("Zünde die schöne Laterne an.", "cp1252"),
        ("La lumière est éteinte.", "cp1252"),
        ("ランタンに 火をつけて", "shift_jis"),
    ],
)
def test_other_encodings_are_noticed(text, encoding):
    (note,) = encoding_notes("TEXT", [text.encode(encoding)], Options())
    assert "--encoding" in note.message and not note.damage
    assert encoding_notes("TEXT", [text.encode(encoding)], Options(encoding=encoding)) == []


@pytest.mark.parametrize(
    "text",
    [
        "Light it.",
        "Größe, Füße, süß",
        "La lumière a été créée. ¿Qué? ¡Sí!",
        "╔═╤══╗ ║Press║any│key ░▒▓█ ■·■",
        "90° ± 5, 3 µs, ½ of π",
        "word " * 1000 + "αΓπ ΣσΦ",
    ],
)
def test_code_page_437_is_left_alone(text):
    assert not is_foreign(text.encode("cp437"))


def test_bytes_that_the_named_encoding_lacks():
    (note,) = encoding_notes("TEXT", [b"\x81"], Options(encoding="cp1252"))
    assert "not valid cp1252" in note.message
