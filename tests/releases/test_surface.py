"""A program that was written against a release keeps working."""

import copy
from importlib.metadata import version

import pytest

from coreband.api.app import create_app
from tests.releases.surface import SURFACES, api_surface, breaks, current_surface

PHASES = "/api/v1/sessions/{session}/phases"


@pytest.fixture(scope="module")
def document():
    return create_app(None).openapi()


def test_nothing_that_a_release_offered_is_gone_or_needs_more():
    now, kept = current_surface(), {path.stem: path for path in SURFACES.glob("*.txt")}
    assert version("coreband") in kept, "run `python -m scripts.keep_release`"
    for release, path in kept.items():
        assert breaks(set(path.read_text().splitlines()), now) == [], release


def schema(document, name):
    return document["components"]["schemas"][name]


def require(document, name, field):
    schema(document, name)["properties"][field] = {"type": "string"}
    schema(document, name)["required"].append(field)


@pytest.mark.parametrize(
    ("edit", "broken"),
    [
        (lambda api: api["paths"].pop(PHASES), f"route POST {PHASES}"),
        (
            lambda api: api["paths"][PHASES]["post"]["parameters"].pop(0),
            f"route POST {PHASES} | path session: string",
        ),
        (
            lambda api: schema(api, "Sizes")["properties"].pop("core"),
            "schema Sizes | core: integer",
        ),
        (lambda api: require(api, "SetBudget", "pot"), "needs schema SetBudget | pot"),
    ],
)
def test_a_break_is_noticed(document, edit, broken):
    edited = copy.deepcopy(document)
    edit(edited)
    assert broken in breaks(set(api_surface(document)), set(api_surface(edited)))


def test_a_response_may_gain_a_field(document):
    edited = copy.deepcopy(document)
    require(edited, "Sizes", "more")
    assert breaks(set(api_surface(document)), set(api_surface(edited))) == []
