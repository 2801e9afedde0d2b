"""Schemathesis makes requests from the OpenAPI document, valid and not. None may be a 500.

The run is seeded, and so repeats. FUZZ_EXAMPLES=100 makes it longer, and FUZZ_SEED=1 different.
"""

import logging
import os
import random
from collections import defaultdict

import pytest
import requests
import schemathesis
from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis.errors import Unsatisfiable

from tests.support.furnished import REVEALED_ROUND, SCORES_ROUND, WEIGHTS_ROUND, Furnished
from tests.support.processes import wait_until

EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", "3"))
SEED = int(os.environ.get("FUZZ_SEED", "0"))

PROJECTS, CRITERIA = ["A", "B", "C", "D"], ["people", "nature"]
ROUNDS = [REVEALED_ROUND, WEIGHTS_ROUND, SCORES_ROUND]
REAL_VALUES = {
    **dict.fromkeys(["project", "projects", "including", "excluding", "reasons"], PROJECTS),
    **dict.fromkeys(["criterion", "criteria", "to", "order"], CRITERIA),
    **dict.fromkeys(["parent", "phase", "number", "base", "before", "after"], (1, 2)),
    "resource": ["cost"],
    "round": ROUNDS,
    "revision": [0],
}


def with_real_ids(value, chance, field=None):
    """Most made-up ids become real ones, or little would get past the first check."""
    if isinstance(value, dict):
        return {key: with_real_ids(each, chance, key) for key, each in value.items()}
    if isinstance(value, list):
        return [with_real_ids(each, chance, field) for each in value]
    real = REAL_VALUES.get(field)
    if real and type(value) is type(real[0]) and chance.random() < 0.8:
        return chance.choice(real)
    return value


def harm(operation):
    """Reads come first, and last whatever removes most."""
    method = operation.method.upper()
    return (method != "GET", method == "DELETE", -len(operation.path))


class Fuzzer:
    def __init__(self, url, furnished, web):
        self.url, self.furnished, self.web = url, furnished, web
        self.chance = random.Random(SEED)
        self.statuses = defaultdict(set)
        self.failures = []

    def try_out(self, operation, mode):
        @seed(SEED)
        @settings(
            max_examples=EXAMPLES,
            database=None,
            deadline=None,
            phases=[Phase.generate],
            suppress_health_check=list(HealthCheck),
        )
        @given(operation.as_strategy(generation_mode=mode))
        def draw(case):
            cases.append(case)

        cases = []
        try:
            draw()
        except (Unsatisfiable, pytest.skip.Exception):
            assert mode is schemathesis.GenerationMode.NEGATIVE  # Nothing there can be wrong.
        for place, case in enumerate(cases):
            self.send(case, real_path=place % 5 != 4, round_id=ROUNDS[place % len(ROUNDS)])

    def send(self, case, real_path, round_id):
        name = case.operation.definition.raw["operationId"]
        if real_path:
            ids = self.furnished.ids | {"round": round_id}
            case.path_parameters = {key: ids[key] for key in case.path_parameters}
        case.query = with_real_ids(case.query, self.chance)
        case.body = with_real_ids(case.body, self.chance)
        request = case.as_transport_kwargs(base_url=self.url)
        key = self.furnished.client_for(name).headers["Authorization"]
        request["headers"] = {**request["headers"], "Authorization": key}
        with self.web.request(**request, stream=True, timeout=120) as response:
            self.statuses[name].add(response.status_code)
            # A 503 only says that a busy machine's worker was late.
            if response.status_code >= 500 and response.status_code != 503:
                self.failures.append(request)


@pytest.fixture
def database_url(postgres_url):
    """It refuses more than SQLite does, such as null characters and large integers."""
    return postgres_url


def test_no_request_gets_a_server_error(app, app_url, service, api, caplog):
    service.start_worker()
    furnished = Furnished(service, api)
    schema = schemathesis.openapi.from_dict(app.openapi())
    operations = sorted((each.ok() for each in schema.get_all_operations()), key=harm)
    with requests.Session() as web:
        web.trust_env = False
        fuzzer = Fuzzer(app_url, furnished, web)
        for operation in operations:
            if operation.method.upper() == "DELETE":
                wait_until(lambda: is_idle(furnished.workshop), "the phases that were made")
            for mode in schemathesis.GenerationMode:
                fuzzer.try_out(operation, mode)

    assert fuzzer.failures == []
    assert [each.message for each in caplog.records if each.levelno >= logging.ERROR] == []
    assert len(fuzzer.statuses) == len(operations)
    never_in = {name for name, seen in fuzzer.statuses.items() if seen <= {401, 403, 404}}
    assert never_in <= {"sign_in", "sign_in_by_link", "accept_invitation", "join"}
    succeeded = [name for name, seen in fuzzer.statuses.items() if min(seen) < 300]
    assert len(succeeded) > len(operations) * 2 / 3


def is_idle(workshop):
    """A session that has been deleted has no phases."""
    phases = workshop.get("").json().get("phases", [])
    return all(phase["state"] not in {"queued", "running"} for phase in phases)
