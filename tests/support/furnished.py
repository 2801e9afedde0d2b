"""A session that has one of everything, so that a request gets past 404 on every route."""

import re

from tests.support.room import PEOPLE_TWICE, Room
from tests.support.sessions import PEOPLE_FIRST, Workshop, ok, parks

REVEALED_ROUND, WEIGHTS_ROUND, SCORES_ROUND = 1, 2, 3
FOR_PARTICIPANTS = {"get_seat", "watch_seat", "get_answer", "save_answer", "take_share"}


class Furnished:
    """It needs a running worker, and the colleague `kim`, whom the first one invites."""

    def __init__(self, service, api):
        self.api = api
        self.workshop = workshop = Workshop.start(api, parks())
        workshop.solve(PEOPLE_FIRST)
        workshop.done(1)
        if not workshop.post("/facilitators", username="kim").is_success:
            service.colleague(workshop)
        room = Room(service, workshop)
        room.ask("weights", [PEOPLE_TWICE]).then("reveal")
        room.open("weights")
        room.open("scores")
        self.phone = room.join()
        advice = workshop.post("/phases/1/advice", kind="explanation", project="B")
        self.ids = {
            "session": workshop.id,
            "number": 1,
            "index": 0,
            "round": REVEALED_ROUND,
            "participant": room.invite("Bo")["id"],
            "username": "kim",
            "table": "projects",
            "extension": "csv",
            "job": ok(advice)["id"],
            "key": ok(api.post("/account/keys", json={}))["id"],
            "invitation": ok(workshop.post("/invitations"))["id"],
            "projector": ok(workshop.post("/projectors"))["id"],
        }

    def client_for(self, operation_id):
        return self.phone.client if operation_id in FOR_PARTICIPANTS else self.api

    def path(self, template, **replaced):
        """Relative to /api/v1. A route with a new kind of id needs a line in `ids`."""
        ids = self.ids | replaced
        filled = re.sub(r"{(\w+)}", lambda found: str(ids[found[1]]), template)
        return filled.removeprefix("/api/v1")
