"""An archive holds shapes of the API, which will grow. Format 1 must stay readable all the same.

The database stores the same shapes, so this guards its rows too.
"""

import json
from pathlib import Path

from pydantic import TypeAdapter

from coreband.workshop.archive.schemas import Line

FORMAT_1 = json.loads(Path(__file__).with_name("format-1.json").read_text())
"""The fields of each shape as first released. One with a question mark may be left out."""


def shapes() -> dict[str, dict]:
    return TypeAdapter(Line).json_schema()["$defs"]


def test_no_field_of_format_1_is_dropped():
    present = shapes()
    dropped = [
        f"{shape}.{field}"
        for shape, fields in FORMAT_1.items()
        for field in fields.replace("?", "").split()
        if field not in present[shape]["properties"]
    ]
    assert dropped == []


def test_a_field_that_format_1_may_lack_has_a_default():
    present = shapes()
    without_default = [
        f"{shape}.{field}"
        for shape, fields in FORMAT_1.items()
        for field in present[shape].get("required", [])
        if field not in fields.split()
    ]
    assert without_default == []
