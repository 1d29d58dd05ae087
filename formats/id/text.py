"""Names and titles in the encoding of a translation."""

DOS_CODEC = "cp437"


def recoded(text: str, codec: str) -> str:
    """Schemas read text as code page 437, which keeps every byte."""
    return text.encode(DOS_CODEC).decode(codec, "replace")
