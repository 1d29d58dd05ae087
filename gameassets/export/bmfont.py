"""A font's metrics in the BMFont text format."""

from gameassets.assets import Font


def bmfont(font: Font, face: str, sheet: str) -> bytes:
    """Character ids are the game's own codes, which is what the OEM character set means."""
    width, height = font.image.size
    lines = [
        f'info face="{face}" size={font.line_height} bold=0 italic=0 charset="OEM" unicode=0 stretchH=100 smooth=0 '
        "aa=1 padding=0,0,0,0 spacing=0,0",
        f"common lineHeight={font.line_height} base={font.line_height} scaleW={width} scaleH={height} pages=1 packed=0",
        f'page id=0 file="{sheet}"',
        f"chars count={len(font.glyphs)}",
    ]
    lines += (
        f"char id={code} x={glyph.x} y={glyph.y} width={glyph.width} height={glyph.height} xoffset=0 yoffset=0 "
        f"xadvance={glyph.width} page=0 chnl=15"
        for code, glyph in font.glyphs.items()
    )
    return "\n".join([*lines, ""]).encode()
