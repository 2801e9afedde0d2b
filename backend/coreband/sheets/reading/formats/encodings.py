"""Which encoding a text file has."""

import codecs
import re

from charset_normalizer import from_bytes

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_LATIN_PAGES = ["cp1252", "cp1250", "mac_roman", "cp850"]
_OTHER_PAGES = ["cp1251", "cp1253", "cp932", "gb18030"]
_SAMPLE_BYTES = 1024 * 1024
_SAMPLE_WORDS = 2_000
_WORDS_QUOTED = 3

_LATIN = "A-Za-zÀ-ÖØ-öø-ž"
_OTHER_SCRIPTS = "\u0370-\u04ff\u3040-\u9fff"
# What letters turn into in the wrong code page.
_ODDITY = re.compile(
    "|".join(
        [
            # Signs that a sheet seldom has at all.
            "[ƒ¤¦¨¬¯\u00b8\u02c6-\u02dd\u2200-\u25ff\ue000-\uf8ff\uff61-\uff9f]",
            # Signs and capitals inside a word.
            f"(?<=[{_LATIN}])[¡-¥§©«®±¶¹»-¿÷†‡‰“”„\u201a\u2039\u203a](?=[{_LATIN}])",
            "(?<=[a-z])[À-ÖØ-ÞŒŠŸŽ\u201a]|(?<=[a-z]{2})³(?=[a-z])",
            # Two scripts in a word.
            f"(?<=[A-Za-z])[{_OTHER_SCRIPTS}]|[{_OTHER_SCRIPTS}](?=[A-Za-z])",
            # A word of nothing but accented letters.
            "(?<![A-Za-z])[\u00ac-\u00ba\u00bc-\u017e]{3}(?![A-Za-z])",
        ]
    )
)


def unicode_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    start = content[:200]
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > len(high_bytes) / 2:
            return encoding
    try:
        content.decode()
    except UnicodeDecodeError:
        return None
    return "utf-8"


def guess_code_page(content: bytes) -> str:
    """A few accents fit many code pages, so the commonest wins unless another reads better."""
    words = b" ".join(_telling_words(content))
    readings = {page: words.decode(page, errors="replace") for page in _LATIN_PAGES + _OTHER_PAGES}
    oddities = {
        page: len(_ODDITY.findall(text)) for page, text in readings.items() if "\ufffd" not in text
    }
    likeliest = [page for page, count in oddities.items() if count == min(oddities.values())]
    if likeliest[0] in _LATIN_PAGES:
        return likeliest[0]
    best = from_bytes(words, cp_isolation=likeliest, threshold=0.5).best()
    return best.encoding if best else likeliest[0]


def doubt_about(content: bytes, code_page: str) -> str:
    """Quotes some words, since a wrong guess shows in them at once."""
    words = [word.decode(code_page, errors="replace") for word in _telling_words(content)]
    words = [word.replace("\0", "") for word in words]
    words.sort(key=lambda word: not any(map(str.isalpha, word)))
    quoted = ", ".join(f"“{word[:30]}”" for word in words[:_WORDS_QUOTED])
    return (
        f"The file is not Unicode, and was read as {code_page}, which gives {quoted}. "
        "If that looks wrong, choose another encoding."
    )


def _telling_words(content: bytes) -> list[bytes]:
    """The first words that are not plain ASCII, each once."""
    lead = re.search(rb"[\x80-\xff]", content)
    start = max(lead.start() - 100, 0) if lead else 0
    words = re.split(rb'[ ,;"\t\r\n]', content[start : start + _SAMPLE_BYTES])
    if start + _SAMPLE_BYTES < len(content) and len(words) > 1:
        words.pop()  # It may end in half a character.
    return list(dict.fromkeys(word for word in words if not word.isascii()))[:_SAMPLE_WORDS]
