"""Our own writer of PNG, against Pillow's."""

import io

from hypothesis import given
from hypothesis import strategies as st
from PIL import Image
from PIL.ImageSequence import Iterator

from gameassets.assets import Animation, Source
from gameassets.export import png


def read(data):
    with Image.open(io.BytesIO(data)) as image:
        return image.mode, image.size, image.tobytes(), image.getpalette(), image.info.get("transparency")


@given(st.sampled_from([1, 2, 3, 4, 5, 16, 17, 256]), st.integers(1, 19), st.integers(1, 5), st.randoms())
def test_it_opens_as_pillows_does(colours, width, height, chance):
    image = Image.frombytes("P", (width, height), bytes(chance.choices(range(colours), k=width * height)))
    image.putpalette(chance.randbytes(3 * colours))
    if chance.random() < 0.5:
        image.info["transparency"] = chance.randrange(colours)
    pillows = io.BytesIO()
    image.save(pillows, "PNG")
    assert read(png.still(image)) == read(pillows.getvalue())


def test_true_colour():
    image = Image.new("RGBA", (3, 2), (1, 2, 3, 4))
    assert read(png.still(image))[:3] == ("RGBA", (3, 2), image.tobytes())


def shown(data):
    with Image.open(io.BytesIO(data)) as image:
        frames = [(frame.convert("RGBA").tobytes(), frame.info.get("duration")) for frame in Iterator(image)]
        return image.mode, image.info.get("loop"), frames


@given(st.sampled_from(["P", "RGB", "RGBA"]), st.integers(1, 6), st.booleans(), st.randoms())
def test_an_animation_plays_as_pillows_does(mode, count, loops, chance):
    frames = [Image.new("P", (7, 5))]
    frames[0].putpalette(bytes(range(48)))
    for _ in range(count - 1):
        frames.append(frames[-1].copy())
        for _ in range(chance.randrange(3)):
            frames[-1].putpixel((chance.randrange(7), chance.randrange(5)), chance.randrange(16))
    frames, durations = [frame.convert(mode) for frame in frames], [chance.choice([50, 125, 1000]) for _ in frames]
    pillows = io.BytesIO()
    frames[0].save(pillows, "PNG", save_all=True, append_images=frames[1:], duration=durations, loop=int(not loops))
    animation = Animation(number=0, source=Source("a"), frames=frames, durations=durations, loops=loops)
    assert shown(png.animated(animation)) == shown(pillows.getvalue())


def test_frames_with_palettes_of_their_own_keep_their_colours():
    frames = [Image.new("P", (1, 1), colour) for colour in ((1, 2, 3), (4, 5, 6))]
    animation = Animation(number=0, source=Source("a"), frames=frames, durations=[10, 20])
    assert shown(png.animated(animation))[2] == [(b"\1\2\3\xff", 10), (b"\4\5\6\xff", 20)]
