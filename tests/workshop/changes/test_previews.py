import pytest
from sqlalchemy import select

from coreband.api import services
from coreband.store.tables import JobRow
from tests.support.models import too_hard
from tests.support.sessions import NATURE_FIRST, PEOPLE_FIRST, Workshop, force, ok, refused


def test_a_preview_filters_and_stores_nothing(service, workshop):
    before = workshop.read()
    preview = ok(workshop.post("/preview", changes=[PEOPLE_FIRST]))
    assert (preview["method"], preview["exact"], preview["portfolio_count"]) == ("filter", True, 1)
    assert preview["settled"]["now_core"] == ["B"]
    assert [weight["min"] for weight in preview["weights"]] == pytest.approx([2 / 3, 0])
    assert workshop.read() == before
    with service.database.reading() as db:
        assert db.scalars(select(JobRow)).all() == []


def test_a_preview_prices_a_forced_project(workshop):
    preview = ok(workshop.post("/preview", changes=[force("D")]))
    assert (preview["method"], preview["settled"]["reopened"]) == ("dp", ["D"])
    assert preview["trade_off"]["value_lost"] == pytest.approx(0.3)


def test_a_preview_names_either_kind_of_conflict(workshop):
    for changes in ([PEOPLE_FIRST, NATURE_FIRST], [force("A"), force("B"), force("C")]):
        assert refused(workshop.post("/preview", changes=changes), 422, "conflict")["culprits"]


def test_a_preview_of_a_large_model_is_a_labelled_estimate(api, workshop):
    large = Workshop.start(api, too_hard(), method="exact", time_limit=600)
    preview = ok(large.post("/preview", changes=[force("P0")]))
    assert (preview["method"], preview["exact"], preview["trade_off"]) == ("estimate", False, None)


def test_a_preview_with_no_worker_says_why_it_waited(unsolved, monkeypatch):
    monkeypatch.setattr(services, "LONGEST_WAIT_SECONDS", 0.1)
    problem = refused(unsolved.post("/preview", changes=[]), 503, "unavailable")
    assert "Waiting its turn" in problem["detail"]
