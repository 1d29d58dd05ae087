"""A palette as GIMP, Aseprite and Krita read it."""

from formats.pixels import split


def gpl(colours: bytes, name: str) -> bytes:
    rows = (f"{red:3} {green:3} {blue:3}\t{index}" for index, (red, green, blue) in enumerate(split(colours, 3)))
    return "\n".join(["GIMP Palette", f"Name: {name}", "Columns: 16", "#", *rows, ""]).encode()
