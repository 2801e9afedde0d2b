from io import BytesIO

import pytest
from PIL import Image

from coreband.errors import InvalidInputError
from coreband.paper.logo import read_logo
from tests.support.exports import picture


def opened(content):
    return Image.open(BytesIO(read_logo(content)))


@pytest.mark.parametrize(
    ("file_format", "mode", "colour", "pixel"),
    [
        ("PNG", "RGBA", (0, 0, 128, 50), (0, 0, 128, 50)),
        ("PNG", "I;16", 0x8000, (128, 128, 128, 255)),
        ("JPEG", "CMYK", (255, 255, 0, 0), (0, 0, 255, 255)),
        ("GIF", "RGB", "navy", (0, 0, 128, 255)),
        ("WEBP", "RGB", "black", (0, 0, 0, 255)),
    ],
)
def test_a_logo_keeps_its_colours(file_format, mode, colour, pixel):
    assert opened(picture((8, 8), file_format, mode, colour)).getpixel((4, 4)) == pixel


def test_a_picture_with_damaged_notes_is_refused():
    exif = Image.Exif()
    exif.update({0x0112: 6, 0x013B: "The author"})
    sound = picture(file_format="JPEG", exif=exif)

    with pytest.raises(InvalidInputError, match="logo: is damaged"):
        read_logo(sound.replace(b"\x01\x3b\x00\x02", b"\x01\x00\x00\x02"))  # Text as a width.


def test_only_the_upright_pixels_are_kept_at_the_size_that_prints():
    exif = Image.Exif()
    exif.update({0x0112: 6, 0x013B: "The author"})  # Orientation, and artist.
    kept = read_logo(picture((960, 480), "JPEG", exif=exif) + b"A tail")

    assert opened(kept).size == (120, 240)
    assert not any(words in kept for words in (b"author", b"tail"))
    assert read_logo(kept) == kept


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is an empty file"),
        (b'<svg xmlns="http://www.w3.org/2000/svg"/>', "is not a PNG"),
        (picture(file_format="TIFF"), "is not a PNG"),
        (picture((200, 200))[:-80], "damaged or cut short"),
        (picture() + bytes(2 * 1024**2), "over the limit of 2 MiB"),
        (picture((5_000, 4_000), mode="1", colour=1), "more than 16 million pixels"),
        (b"GIF89a\xff\xff\xff\xff" + picture(file_format="GIF")[10:], "more than 16 million"),
    ],
    ids=["empty", "svg", "tiff", "short", "heavy", "large", "vast"],
)
def test_a_bad_logo_is_refused_with_the_cause(content, cause):
    with pytest.raises(InvalidInputError, match=f"logo: .*{cause}"):
        read_logo(content)
