"""Our own writer of indexed PNG, against Pillow's."""

import io

from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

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
