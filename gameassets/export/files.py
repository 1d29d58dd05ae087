"""Which files each type of asset becomes."""

from collections.abc import Iterator

from gameassets import opl
from gameassets.assets import Animation, Asset, Blob, Font, Level, Music, Palette, Picture, Sheet, Sound, Text, TileSet
from gameassets.export import level_files, levels, names, png, texts
from gameassets.export.atlas import atlas
from gameassets.export.bmfont import bmfont
from gameassets.export.gpl import gpl
from gameassets.export.midi import midi
from gameassets.export.vgm import vgm
from gameassets.export.wav import wav


def files(asset: Asset, render_music: bool) -> Iterator[tuple[str, bytes]]:
    """Each file's path within the game's folder, and its bytes."""
    stem = names.stem(asset)
    base = stem.rpartition("/")[2]
    match asset:
        case Picture():
            yield f"{stem}.png", png.still(asset.image)
            for plane, image in asset.planes.items():
                yield f"{stem}.{plane}.png", png.still(image)
        case Animation():
            yield f"{stem}.png", png.animated(asset)
        case Sheet():
            yield f"{stem}.png", png.still(asset.image)
            yield f"{stem}.json", atlas(asset, f"{base}.png")
        case TileSet():
            yield f"{stem}.png", png.still(asset.image)
        case Font():
            yield f"{stem}.png", png.still(asset.image)
            yield f"{stem}.fnt", bmfont(asset, base, f"{base}.png")
        case Level():
            yield from level_files.files(asset, stem)
        case Palette():
            yield f"{stem}.gpl", gpl(asset.colours, base)
        case Sound():
            yield f"{stem}.wav", wav(asset.samples, asset.rate, asset.sample_width, asset.channels)
        case Music(writes=[]):
            yield f"{stem}.mid", midi(asset)
            for name, variant in asset.variants.items():
                yield f"{stem}.{name}.mid", midi(variant)
        case Music():
            if asset.original:
                yield f"{stem}.{asset.suffix}", asset.original
            yield f"{stem}.vgm", vgm(asset)
            if render_music and opl.available():
                yield f"{stem}.wav", wav(opl.render(asset.writes, asset.rate), opl.SAMPLE_RATE, 2)
        case Text():
            yield from texts.files(asset, stem)
        case Blob(file_name=""):
            yield f"{stem}.{asset.suffix}".removesuffix("."), asset.data
        case Blob():
            yield f"{names.folder(asset)}/{names.safe_name(asset.file_name)}", asset.data


def pixels(asset: Asset) -> int:
    """How many pixels its files hold. A blank picture takes little disk but as much time as any other."""
    match asset:
        case Picture() | Sheet() | TileSet() | Font():
            return asset.image.width * asset.image.height
        case Animation():
            return sum(frame.width * frame.height for frame in asset.frames)
        case Level() if sheet := levels.first_sheet(asset):
            return asset.width * asset.height * sheet.side**2
    return 0
