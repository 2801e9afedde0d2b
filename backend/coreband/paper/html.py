"""Lays a document out as one HTML file, with no script and nothing to fetch."""

from base64 import b64encode
from collections.abc import Iterator
from pathlib import Path

from coreband.paper.document import COLOURS, Document, spans
from coreband.paper.logo import printed_size
from coreband.paper.templating import template

_TYPEFACES = Path(__file__).parents[1] / "static" / "assets"
"""The folder of the built app's font files. Without them, the paper uses the reader's typeface."""
_ALPHABETS = {
    "latin-ext": (0x100, 0x2FF),
    "greek": (0x370, 0x3FF),
    "cyrillic": (0x400, 0x45F),
    "latin": (0x20, 0xFF),
}


def write_html(document: Document) -> bytes:
    logo = document.logo
    body = template("paper.html").render(
        document=document,
        logo=logo and (b64encode(logo).decode(), *printed_size(logo)),
        spans=spans,
        kind=lambda part: type(part).__name__,
    )
    page = template("page.html").render(
        title=document.title,
        footer=_in_css(document.footer),
        body=body,
        colours=COLOURS,
        typefaces=_typefaces(set(body)),
    )
    return page.encode(errors="replace")


def _in_css(text: str) -> str:
    """Every character as an escape, so that none can end the string or the style sheet."""
    return "".join(f"\\{ord(letter):06x}" for letter in text)


def _typefaces(letters: set[str]) -> Iterator[tuple[str, str]]:
    """The range and the file of each alphabet in use. The last serves all other signs."""
    for alphabet, (first, last) in _ALPHABETS.items():
        file = next(_TYPEFACES.glob(f"inter-{alphabet}-wght-normal-*.woff2"), None)
        if file and any(first <= ord(letter) <= last for letter in letters):
            covers = "U+0-FFFF" if alphabet == "latin" else f"U+{first:X}-{last:X}"
            yield covers, b64encode(file.read_bytes()).decode()
