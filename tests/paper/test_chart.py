"""The bands of a solution, in a notebook and as a file."""

from dataclasses import replace
from xml.etree import ElementTree

import pytest

from coreband.errors import InvalidInputError
from coreband.model import parse_model, solve
from coreband.paper import save_bands
from coreband.paper.bands import BandLayout
from coreband.paper.document import COLOURS
from tests.support.models import roads

SVG = "{http://www.w3.org/2000/svg}"


def texts(svg):
    found = ElementTree.fromstring(svg).iter(f"{SVG}text")
    return [" ".join("".join(each.itertext()).split()) for each in found]


def bars(svg, status):
    """For each band that has any, how many bars are in that status's colour."""
    paths = ElementTree.fromstring(svg).iter(f"{SVG}path")
    return [each.get("d").count("z") for each in paths if each.get("fill") == COLOURS[status]]


def estimated(solution, **fields):
    projects = [each.model_copy(update={"proven": False}) for each in solution.result.projects]
    changed = {"exact": False, "projects": projects} | fields
    return replace(solution, result=solution.result.model_copy(update=changed))


def test_a_solution_shows_its_band_in_a_notebook():
    solution = solve(parse_model(roads()))
    svg = solution._repr_svg_()

    assert texts(svg)[:2] == ["Roads", "Drop 0 · Discuss 2 · Fund 1 · exact, 2 portfolios"]
    assert texts(svg)[4:7] == ["Bridge", "Bypass", "Ring road"]
    assert (bars(svg, "core"), bars(svg, "borderline")) == ([1], [2])
    assert "Hatched" not in svg
    assert repr(solution) == "<Solution, exact: fund 1, discuss 2, drop 0>"


def test_several_solutions_are_saved_with_a_band_each(tmp_path):
    wide = solve(parse_model(roads()))
    narrow = solve(
        parse_model(roads(weights=[{"kind": "range", "criterion": "damage", "min": 0.9}]))
    )

    save_bands({"Any weights": wide, "Damage first": narrow}, path := tmp_path / "bands.svg")
    svg = path.read_text("utf-8")
    assert {"Any weights", "Damage first"} <= set(texts(svg))
    assert (bars(svg, "core"), bars(svg, "exterior")) == ([1, 2], [1])

    save_bands([wide, narrow], path)
    assert {"Phase 1", "Phase 2"} <= set(texts(path.read_text("utf-8")))


def test_an_estimate_says_so_and_one_that_is_too_early_has_no_bars():
    solution = solve(parse_model(roads()))
    estimate, early = estimated(solution), estimated(solution, too_early=True)

    assert "Drop 0 · Discuss 2 · Fund 1 · an estimate from 2 portfolios" in texts(
        estimate._repr_svg_()
    )
    assert "Hatched: not proven" in estimate._repr_svg_()
    assert bars(estimate._repr_svg_(), "core") == []
    title, summary, advice = texts(early._repr_svg_())
    assert (title, summary) == ("Roads", "Too early to say: an estimate from 2 portfolios")
    assert "longer time_limit" in advice
    assert repr(early) == "<Solution, estimate: too early to say>"


def test_what_looks_like_a_slip_stands_once_under_the_bands(tmp_path):
    weightless = {"kind": "range", "criterion": "damage", "min": 1}
    solution = solve(parse_model(roads(weights=[weightless])))

    save_bands([solution, solution], path := tmp_path / "bands.svg")

    notes = [each for each in texts(path.read_text("utf-8")) if each.startswith("Note")]
    assert notes == ["Note: The statements leave Delay and Safety no weight at all."]


def test_names_stay_text(tmp_path):
    model = roads()
    model["projects"][0]["name"] = "<script>&</script>"

    save_bands({"</text>\x0b\ud800": solve(parse_model(model))}, path := tmp_path / "bands.svg")

    assert {"</text>", "<script>&</script>"} <= set(texts(path.read_text("utf-8")))


@pytest.mark.parametrize("given", [[], {}, "first", [parse_model(roads())], parse_model(roads())])
def test_only_solutions_are_drawn(tmp_path, given):
    with pytest.raises(InvalidInputError, match="solutions: must be one or more results of solve"):
        save_bands(given, tmp_path / "bands.svg")


def test_the_file_must_be_an_svg(tmp_path):
    with pytest.raises(InvalidInputError, match=r"path: must end in \.svg"):
        save_bands(solve(parse_model(roads())), tmp_path / "bands.png")


@pytest.mark.parametrize("wide", ["WATER MAIN WORKS", "上水道本管の更新工事と浄水場改修"])
def test_names_in_capitals_or_a_wide_script_get_more_room(wide):
    result = solve(parse_model(roads())).result
    layout, key = BandLayout([result]), result.projects[0].id
    ordinary, wider = (layout.axis({key: name}) for name in ("water main works", wide))

    assert wider.least_width > 1.15 * ordinary.least_width
