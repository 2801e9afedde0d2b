"""Reading what Coreband exports."""

import csv
import gzip
import io
import json
from html.parser import HTMLParser

import docx
import openpyxl
import pytest
from PIL import Image

from tests.support.sessions import ok

# For what the database has no part in.
on_sqlite = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)


def downloaded(workshop, path, **query) -> bytes:
    response = workshop.get(path, **query)
    assert response.status_code == 200, response.text
    return response.content


def csv_rows(content: bytes) -> list[list[str]]:
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"), newline="")))


def workbook_of(content: bytes):
    return openpyxl.load_workbook(io.BytesIO(content))


def archive_lines(content: bytes) -> list[dict]:
    return [json.loads(line) for line in gzip.decompress(content).splitlines()]


def archive_of(lines: list[dict]) -> bytes:
    return gzip.compress("\n".join(map(json.dumps, lines)).encode())


def decide(workshop, projects=None, *, sign=True, **more) -> dict:
    revision = workshop.read("/decision")["revision"]
    choice = {"rule": "minimax_regret", "projects": projects, **more}
    decision = ok(workshop.put("/decision", revision=revision, **choice))
    return ok(workshop.post("/decision/sign-off", revision=revision + 1)) if sign else decision


def word_text(content: bytes) -> str:
    """All that a Word file says, in the order of reading."""
    paragraphs = docx.Document(io.BytesIO(content)).element.body.xpath("//w:p")
    return " ".join(" ".join(each.text for each in paragraphs).split())


def picture(size=(60, 20), file_format="PNG", mode="RGB", colour="navy", **options) -> bytes:
    Image.new(mode, size, colour).save(file := io.BytesIO(), file_format, **options)
    return file.getvalue()


class Page(HTMLParser):
    """`text` is what a reader sees, and `rows` has the cells of every table."""

    def __init__(self, html):
        super().__init__()
        self.html = html
        self.tags, self.rows, self._words, self._cell = [], [], [], None
        self.feed(self.html[self.html.index("<body>") :])
        self.text = " ".join("".join(self._words).split())

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))
        if tag == "tr":
            self.rows.append([])
        elif tag == "td":
            self._cell = len(self._words)

    def handle_endtag(self, tag):
        if tag == "td":
            self.rows[-1].append(" ".join("".join(self._words[self._cell :]).split()))
        if tag in {"td", "th", "p", "li", "h1", "h2", "h3", "h4"}:
            self._words.append(" ")

    def handle_data(self, data):
        self._words.append(data)


class Report(Page):
    def __init__(self, workshop, **query):
        super().__init__(downloaded(workshop, "/report", **query).decode())
