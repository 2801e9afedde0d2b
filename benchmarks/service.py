"""The service under load, on a laptop's deployment and on a cluster's. The data is synthetic.

Name deployments or scenarios to run only those. The load comes from this machine too.
"""

import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from functools import partial
from statistics import median, quantiles

from httpx import Client

from benchmarks._crowd import many_phones
from benchmarks._growth import long_session, many_portfolios
from benchmarks._installation import Installation, finished, seconds_for, typical
from benchmarks._limits import time_limits
from benchmarks._scorecard import Scorecard
from benchmarks._stalls import heavy_requests, many_ratios, pooling
from tests.support.models import too_hard
from tests.support.sessions import Workshop, force, ok

SESSIONS = 20
PREVIEW_SECONDS, STATEMENT_SECONDS, CTRL_C_SECONDS, MOST_SLOWDOWN = 0.3, 1.5, 3, 2
TITLES = {
    "laptop": "SQLite, one web process and its worker",
    "cluster": "PostgreSQL, Redis, two web processes and two workers",
}
ORDER = ["damage", "driving", "durability", "urgency"]
RANKING = {"kind": "add_weight", "statement": {"kind": "rank", "order": ORDER}}
CENTROID = {"kind": "add_weight", "statement": {"kind": "centroid", "order": ORDER, "percent": 10}}


def demo(api: Client) -> Workshop:
    workshop = Workshop.start(api, example="pavement")
    finished(workshop, 1, pause=0.1)
    return workshop


def previews(card: Scorecard, installation: Installation) -> None:
    """A forced project is a new rule, which no earlier set can be filtered for."""
    workshop = demo(installation.api)
    projects = workshop.phase(1)["result"]["projects"]
    forcing = force(next(each["id"] for each in projects if each["status"] == "borderline"))
    for name, change, method in (("filters", RANKING, "filter"), ("searches", forcing, "dp")):
        ask = partial(workshop.post, "/preview", changes=[change], parent=1)
        found = ok(ask())["method"]
        card.require(f"Method of a preview that {name}", found == method, found)
        seconds = typical(lambda ask=ask: ok(ask()), 9)
        card.at_most(f"The demo's preview, when it {name}", seconds, PREVIEW_SECONDS, " s")


def beside_a_search(card: Scorecard, installation: Installation) -> None:
    """Each side gets a session of its own, since a session's reads grow with its phases."""

    def others_work(workshop: Workshop) -> tuple[float, float]:
        reading = typical(lambda: (workshop.read(), workshop.read("/bands")), 30)
        return reading, typical(lambda: finished(workshop, workshop.add(RANKING, parent=1)), 11)

    first, second = demo(installation.api), demo(installation.api)
    alone = others_work(first)
    search = long_search(installation)
    beside = others_work(second)
    card.require("The long search", (state := search.phase(1)["state"]) == "running", state)
    ok(search.delete())
    for name, quiet, busy in zip(("Reading", "Filtering"), alone, beside, strict=True):
        card.note(f"{name} alone, and beside it", f"{1000 * quiet:.0f} ms, {1000 * busy:.0f} ms")
        card.at_most(f"{name} slows", busy / quiet, MOST_SLOWDOWN, " times")


def long_search(installation: Installation) -> Workshop:
    search = Workshop.start(installation.api, too_hard(), method="exact", time_limit=120)
    search.when(1, lambda phase: phase["state"] != "queued")
    return search


def one_workshop(api: Client) -> tuple[list[int], list[float], list[float], list[float]]:
    """Works as the app does: it follows the stream, and reads again at each new revision."""
    workshop = Workshop.start(api, example="pavement")
    counts, reads, previewed, statements = [], [], [], []
    with workshop.events() as events:

        def follow(number: int) -> None:
            seen = None
            for event in events:
                if event["revision"] != seen:
                    seen, phase = event["revision"], workshop.read()["phases"][number - 1]
                    reads.append(seconds_for(partial(workshop.read, "/bands")))
                    if phase["state"] not in ("queued", "running"):
                        counts.append(phase["outline"]["portfolio_count"])
                        return

        follow(1)
        for change in (RANKING, CENTROID):
            ask = partial(workshop.post, "/preview", changes=[change])
            previewed.append(seconds_for(lambda ask=ask: ok(ask())))
            statements.append(seconds_for(lambda change=change: follow(workshop.add(change))))
    return counts, reads, previewed, statements


def many_sessions(card: Scorecard, installation: Installation) -> str:
    expected, servers, outcomes = one_workshop(installation.api)[0], installation.servers, []
    with ExitStack() as stack, ThreadPoolExecutor(SESSIONS) as pool:
        doors = [servers[place % len(servers)] for place in range(SESSIONS)]
        clients = [stack.enter_context(server.client()) for server in doors]
        seconds = seconds_for(lambda: outcomes.extend(pool.map(one_workshop, clients)))
    counts, reads, previewed, statements = zip(*outcomes, strict=True)
    right = counts.count(expected)
    card.require("Sessions that got a lone one's results", right == SESSIONS, f"{right}")
    card.note("A search, 2 previews and 2 statements each", f"{seconds:.3g} s in all")
    for name, lists in (
        ("Reading the bands", reads),
        ("A preview", previewed),
        ("A statement, until on screen", statements),
    ):
        times = [each for session in lists for each in session]
        card.note(name, f"median {median(times):.2f} s, p95 {quantiles(times, n=20)[-1]:.2f} s")
    slow = quantiles([each for session in statements for each in session], n=20)[-1]
    card.at_most("A statement to its band, 95th percentile", slow, STATEMENT_SECONDS, " s")
    return f"With {SESSIONS} sessions at once, a statement reaches its band in {slow:.2f} s (p95)"


def ctrl_c(card: Scorecard, installation: Installation) -> None:
    with long_search(installation).events() as events:
        next(events)
        seconds = seconds_for(installation.press_ctrl_c)
    card.at_most("Ctrl-C, with a search and a stream open", seconds, CTRL_C_SECONDS, " s")


SCENARIOS = {
    "previews": ("previews", previews),
    "search": ("one long search", beside_a_search),
    "sessions": (f"{SESSIONS} sessions at once", many_sessions),
    "ratios": ("a save beside 1,000 ratios", many_ratios),
    "stalls": ("a save beside heavy requests", heavy_requests),
    "pooling": ("30 rankings of 13 bounded criteria", pooling),
    "phones": ("1,000 phones with shares of 20 in 500 projects", many_phones),
    "phases": ("100 phases of 500 projects", long_session),
    "portfolios": ("half a million portfolios", many_portfolios),
    "limits": ("time limits and cancels at the largest sizes", time_limits),
    "stopping": ("stopping", ctrl_c),  # It ends the deployment, so it comes last.
}


def main(names: list[str]) -> None:
    if not set(names) <= {*TITLES, *SCENARIOS}:
        print(f"{__doc__}The names are {', '.join([*TITLES, *SCENARIOS])}.", file=sys.stderr)
        sys.exit(2)
    card, headlines = Scorecard(), []
    for name in [each for each in TITLES if each in names] or TITLES:
        with Installation(cluster=name == "cluster") as installation:
            demo(installation.api)  # Waits for the kernels.
            for key in [each for each in SCENARIOS if each in names] or SCENARIOS:
                title, scenario = SCENARIOS[key]
                card.section(f"{TITLES[name]}: {title}")
                if headline := scenario(card, installation):
                    headlines.append(f"{headline} on a {name}.")
    card.finish("\n".join(headlines) or card.last_figure)


if __name__ == "__main__":
    main(sys.argv[1:])
