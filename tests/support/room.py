"""A room driven through the API: its rounds, and the phones that answer them."""

import json
from contextlib import ExitStack, contextmanager

import pytest

from tests.support.coreband import api_client
from tests.support.processes import wait_until
from tests.support.sessions import COMPILE_PATIENCE, Workshop, ok


def rank(*order) -> dict:
    return {"kind": "rank", "order": list(order)}


def ratio(criterion, to, **bounds) -> dict:
    return {"kind": "ratio", "criterion": criterion, "to": to, **bounds}


PEOPLE_TWICE = ratio("people", "nature", min=2)
NATURE_TWICE = ratio("nature", "people", min=2)


class Phone(Workshop):
    def __init__(self, service, joined):
        super().__init__(service.client(joined["token"]), joined["session"])
        self.token = joined["token"]
        self.participant = joined["participant"]["id"]

    def share(self):
        return self.read("/seat")["open_rounds"][-1]["share"]

    @contextmanager
    def seats(self, **query):
        with self.client.stream("GET", f"{self.url}/seat/events", params=query) as stream:
            yield (json.loads(line[5:]) for line in stream.iter_lines() if line.startswith("data:"))


class Round(Workshop):
    """Paths are relative to the round's URL."""

    def __init__(self, client, session_id, number):
        super().__init__(client, session_id)
        self.number = number
        self.url += f"/rounds/{number}"

    def seen_by(self, phone):
        return Round(phone.client, self.id, self.number)

    def answer(self, phone, **body):
        return self.seen_by(phone).put("/answer", **body)

    def answer_of(self, phone) -> dict:
        return self.seen_by(phone).read("/answer")

    def enter(self, phone, **body):
        return self.put(f"/answers/{phone.participant}", **body)

    def then(self, *actions):
        for action in actions:
            ok(self.post(f"/{action}"))
        return self

    def change(self, pooling="cover", **more) -> dict:
        return {"kind": "apply_round", "round": self.number, "pooling": pooling, **more}

    def consensus(self) -> dict:
        def ended():
            consensus = self.read("/consensus")
            return consensus["state"] != "computing" and consensus

        return wait_until(ended, "the consensus", COMPILE_PATIENCE)


class Doors(ExitStack):
    """Stands in for a `Service` when the server is a process of its own."""

    def __init__(self, server):
        super().__init__()
        self.server = server

    def client(self, key=None):
        client = self.enter_context(api_client(self.server.url, key))
        if key is None:
            del client.headers["Authorization"]
            client.headers["X-Requested-With"] = "test"
        return client


class Room:
    def __init__(self, service, workshop):
        self.service = service
        self.workshop = workshop
        self._door = service.client()

    def knock(self, **body):
        return self._door.post("/join", json=body)

    def join(self, name="Ada", **more) -> Phone:
        code = self.workshop.read("/room")["join_code"]
        return Phone(self.service, ok(self.knock(code=code, name=name, **more)))

    def invite(self, name, **rights) -> dict:
        return ok(self.workshop.post("/participants", name=name, **rights))

    def open_link(self, invited) -> Phone:
        return Phone(self.service, ok(self.knock(invitation=invited["invitation"])))

    def open(self, kind, **options) -> Round:
        number = ok(self.workshop.post("/rounds", kind=kind, **options))["id"]
        return Round(self.workshop.client, self.workshop.id, number)

    def ask(self, kind, *answers, **options) -> Round:
        """A closed round, with each answer from a new phone."""
        asked = self.open(kind, **options)
        for answer in answers:
            ok(asked.answer(self.join(), **{kind: answer}))
        return asked.then("close")


@pytest.fixture
def room(service, unsolved) -> Room:
    """Around the parks. No job runs unless the test also asks for `workshop`."""
    return Room(service, unsolved)
