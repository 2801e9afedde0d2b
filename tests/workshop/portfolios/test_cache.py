"""A web process keeps the sets that it last paged through."""

from coreband.workshop.phases.tree import PhaseTree
from coreband.workshop.portfolios import service as portfolios
from tests.support.exports import on_sqlite
from tests.support.models import too_hard
from tests.support.sessions import PEOPLE_FIRST, Workshop, ok, refused

pytestmark = on_sqlite


def test_a_set_is_read_once_until_others_crowd_it_out(app, workshop, monkeypatch):
    workshop.solve(PEOPLE_FIRST)
    read, solution = [], PhaseTree.solution

    def noting(tree, phase):
        read.append(phase.number)
        return solution(tree, phase)

    def totals(*numbers):
        return [workshop.read(f"/phases/{number}/portfolios")["total"] for number in numbers]

    monkeypatch.setattr(PhaseTree, "solution", noting)
    assert (totals(1, 2, 1, 2), read) == ([2, 1, 2, 1], [1, 2])
    monkeypatch.setattr(portfolios, "MOST_BYTES", 1)
    app.state.services.portfolio_cache = portfolios.PortfolioCache()
    assert (totals(2, 2, 1, 2), read) == ([1, 1, 2, 1], [1, 2, 2, 1, 2])


def test_a_kept_set_gives_way_to_a_newer_result(api, workshop):
    large = Workshop.start(api, too_hard(), time_limit=600)
    large.when(1, lambda phase: phase["result"])
    first = large.read("/phases/1/portfolios")["total"]
    large.when(1, lambda phase: phase["result"]["portfolio_count"] != first)
    last = ok(large.post("/phases/1/cancel"))["result"]["portfolio_count"]
    assert large.read("/phases/1/portfolios")["total"] == last


def test_a_kept_set_is_not_served_once_its_session_is_gone(workshop):
    workshop.read("/phases/1/portfolios")
    ok(workshop.delete())
    refused(workshop.get("/phases/1/portfolios"), 404, "not_found")
