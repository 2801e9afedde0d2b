"""Reads a logo. Only its pixels are kept, so nothing else in the file reaches a reader."""

import struct
from io import BytesIO

from PIL import Image, ImageOps, UnidentifiedImageError

from coreband.errors import Flaw, InvalidInputError

MOST_BYTES = 2 * 1024**2
MOST_PIXELS = 16_000_000
_FORMATS = ("PNG", "JPEG", "GIF", "WEBP")
_KEPT_WITHIN = (720, 240)
_PRINTED_WITHIN = (48.0, 16.0)
"""In millimetres."""
_TOO_MANY_PIXELS = f"has more than {MOST_PIXELS // 10**6} million pixels; save a smaller copy"


def read_logo(content: bytes) -> bytes:
    """A PNG that is just large enough to print. Raises InvalidInputError with the cause."""
    if not content:
        raise _refusal("is an empty file")
    if len(content) > MOST_BYTES:
        raise _refusal(f"is over the limit of {MOST_BYTES // 1024**2} MiB; save a smaller copy")
    try:
        with Image.open(BytesIO(content), formats=_FORMATS) as picture:
            if picture.width * picture.height > MOST_PIXELS:
                raise _refusal(_TOO_MANY_PIXELS)
            logo = _in_colour(ImageOps.exif_transpose(picture))
    except UnidentifiedImageError:
        raise _refusal("is not a PNG, JPEG, GIF or WebP picture; save it as a PNG") from None
    except (Image.DecompressionBombError, Image.DecompressionBombWarning):
        raise _refusal(_TOO_MANY_PIXELS) from None
    except (OSError, SyntaxError, TypeError, ValueError, struct.error):
        raise _refusal("is damaged or cut short; save it again") from None
    logo.thumbnail(_KEPT_WITHIN, Image.Resampling.LANCZOS)
    logo.info.clear()
    logo.save(file := BytesIO(), "PNG")
    return file.getvalue()


def printed_size(logo: bytes) -> tuple[float, float]:
    """The width and the height, in millimetres."""
    with Image.open(BytesIO(logo), formats=["PNG"]) as picture:
        scale = min(most / size for most, size in zip(_PRINTED_WITHIN, picture.size, strict=True))
        return picture.width * scale, picture.height * scale


def _in_colour(picture: Image.Image) -> Image.Image:
    if picture.mode == "I;16":  # Converting would clip its greys to white.
        picture = picture.point(lambda grey: grey / 256)
    return picture.convert("RGBA")


def _refusal(cause: str) -> InvalidInputError:
    return InvalidInputError(Flaw("logo", cause))
