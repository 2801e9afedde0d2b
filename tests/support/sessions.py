"""A session driven through the API, and a model small enough to solve in one's head."""

import json
from contextlib import contextmanager

from tests.support.processes import wait_until

# The very first job waits for the kernels to compile.
COMPILE_PATIENCE = 600

PEOPLE_FIRST = {
    "kind": "add_weight",
    "statement": {"kind": "ratio", "criterion": "people", "to": "nature", "min": 2},
}
NATURE_FIRST = {
    "kind": "add_weight",
    "statement": {"kind": "ratio", "criterion": "nature", "to": "people", "min": 2},
}


def parks(**replaced) -> dict:
    """Two of four parks fit. A is core and D exterior.

    {A, B} is worth 1.1 to 1.7 and has regret 0.5; {A, C} is worth 1.3 to 1.6 and has regret 0.4.
    PEOPLE_FIRST leaves only the first, and NATURE_FIRST only the second.
    """
    scores = {"A": (90, 90), "B": (80, 20), "C": (40, 70), "D": (10, 10)}
    costs = {"A": 100, "B": 90, "C": 80, "D": 70}
    return {
        "name": "Parks",
        "criteria": [{"id": key, "worst": 0, "best": 100} for key in ("people", "nature")],
        "resources": [{"id": "cost", "unit": "EUR", "budget": 200}],
        "projects": [
            {
                "id": key,
                "costs": {"cost": costs[key]},
                "scores": {"people": people, "nature": nature},
            }
            for key, (people, nature) in scores.items()
        ],
        **replaced,
    }


def force(project: str) -> dict:
    return {"kind": "add_rule", "rule": {"kind": "include", "project": project}}


def set_budget(budget: float) -> dict:
    return {"kind": "set_budget", "resource": "cost", "budget": budget}


def set_score(project: str, criterion: str, score) -> dict:
    return {"kind": "set_score", "project": project, "criterion": criterion, "score": score}


def ok(response):
    assert response.is_success, response.text
    return response.json() if response.content else None


def refused(response, status: int, code: str) -> dict:
    assert response.status_code == status, response.text
    assert response.headers["content-type"] == "application/problem+json"
    problem = response.json()
    assert (problem["status"], problem["code"]) == (status, code), problem
    return problem


def fields(problem: dict) -> list[str]:
    return [flaw["field"] for flaw in problem["errors"]]


def statuses(phase: dict) -> dict[str, str]:
    return {project["id"]: project["status"] for project in phase["result"]["projects"]}


class Workshop:
    """One session. Paths are relative to its URL."""

    def __init__(self, client, session_id):
        self.client = client
        self.id = session_id
        self.url = f"/sessions/{session_id}"

    @classmethod
    def start(cls, client, model=None, **body):
        return cls(client, ok(client.post("/sessions", json={"model": model, **body}))["id"])

    def seen_by(self, client):
        return Workshop(client, self.id)

    def get(self, path="", **query):
        return self.client.get(self.url + path, params=query)

    def post(self, path, **body):
        return self.client.post(self.url + path, json=body)

    def put(self, path, **body):
        return self.client.put(self.url + path, json=body)

    def patch(self, **body):
        return self.client.patch(self.url, json=body)

    def delete(self, path="", **query):
        return self.client.delete(self.url + path, params=query)

    def read(self, path="", **query):
        return ok(self.get(path, **query))

    def add(self, *changes, **body) -> int:
        return ok(self.post("/phases", changes=changes, **body))["number"]

    def post_keyed(self, key, *changes, **body):
        """Asks for a phase with an idempotency key."""
        body, headers = {"changes": changes, **body}, {"Idempotency-Key": key}
        return self.client.post(f"{self.url}/phases", json=body, headers=headers)

    def phase(self, number: int) -> dict:
        return self.read(f"/phases/{number}")

    def when(self, number: int, condition) -> dict:
        def met():
            phase = self.phase(number)
            return condition(phase) and phase

        return wait_until(met, f"phase {number}", COMPILE_PATIENCE)

    def ended(self, number: int) -> dict:
        return self.when(number, lambda phase: phase["state"] not in ("queued", "running"))

    def done(self, number: int) -> dict:
        phase = self.ended(number)
        assert phase["state"] == "done", phase["failure"]
        return phase

    def solve(self, *changes, **body) -> dict:
        return self.done(self.add(*changes, **body))

    @contextmanager
    def events(self):
        """The data of each event in the stream. Needs a real server."""
        with self.client.stream("GET", f"{self.url}/events") as stream:
            assert stream.headers["content-type"].startswith("text/event-stream")
            lines = stream.iter_lines()
            yield (json.loads(line[5:]) for line in lines if line.startswith("data:"))


def seconds_to_wait(response):
    problem, seconds = refused(response, 429, "too_many"), int(response.headers["retry-after"])
    assert f"Try again in {seconds} second" in problem["detail"]
    return seconds
