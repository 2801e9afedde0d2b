import json

import pytest

from coreband.errors import InvalidInputError
from coreband.model import files
from coreband.model.files import parse_model, read_model
from tests.support.models import roads


@pytest.fixture
def read(tmp_path):
    def write_and_read(content: bytes):
        (tmp_path / "model.json").write_bytes(content)
        return read_model(tmp_path / "model.json")

    return write_and_read


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_a_file_reads_the_same_however_it_was_saved(read, encoding, newline):
    data = roads(name='Töölö {"a": NaN, "a": 1} \\')
    text = json.dumps(data, indent=2, ensure_ascii=False).replace("\n", newline)
    assert read(text.encode(encoding)) == parse_model(data)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b'{\n  "name": "x",\n}', "is a comma left over?"),
        (b'{\r\n  "name": "x"\r\n  "format": 1}', "line 3, column 3: expected a comma"),
        (b'{"name": "x", "projects": [', "line 1, column 28: the JSON breaks off"),
        (b'{"a": {"b": 1},\n "b": 2, "\\u0061": 3}', "line 2, column 10: 'a' appears twice"),
        (b'{"a": [NaN,\n -Infinity]}', "line 2, column 2: -Infinity is not a finite number"),
        ('{\n"name": "Töölö"}'.encode("cp1252"), "line 2, column 11: this character is not"),
        (b"id,cost\nA,3\n", "line 1, column 1: expected JSON"),
        (b"{'a': 1}", "line 1, column 2: JSON takes double quotes"),
        (b"{} {}", "line 1, column 4: there is more after the end"),
        (b"PK\x03\x04\xff", "workbook"),
        (b" \n", "found nothing"),
        (b"[]", "A model must be an object"),
        pytest.param(b"[" * 100_000, "nested too deeply", id="deep"),
        pytest.param(b'{"format": ' + b"9" * 5000 + b"}", "format: must be 1", id="long"),
    ],
)
def test_a_broken_file_is_explained(read, content, message):
    with pytest.raises(InvalidInputError) as raised:
        read(content)
    assert message in str(raised.value)


@pytest.mark.parametrize(("name", "cause"), [("absent.json", "No such file"), (".", "directory")])
def test_an_unreadable_file_is_explained(tmp_path, name, cause):
    with pytest.raises(InvalidInputError, match=f"cannot be read: .*{cause}"):
        read_model(tmp_path / name)


def test_an_oversized_file_is_refused(read, monkeypatch):
    monkeypatch.setattr(files, "LARGEST_FILE", 1024**2)
    with pytest.raises(InvalidInputError, match="over the limit of 1 MiB"):
        read(b" " * 2 * 1024**2)


def test_a_model_survives_being_written(read):
    model = parse_model(roads(weights=[{"kind": "rank", "order": ["delay", ["damage"]]}]))
    assert read(model.model_dump_json().encode()) == model
