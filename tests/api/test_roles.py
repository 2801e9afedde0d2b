"""What every role may do on every route. A new route needs a line in MAY."""

import re

from tests.support.room import Room
from tests.support.sessions import Workshop, ok, parks

FACILITATORS = {"owner", "colleague"}
ACCOUNTS = FACILITATORS | {"another facilitator"}
SCREENS = FACILITATORS | {"projector"}
PHONES = {"participant", "observer"}
STRANGERS = {"stranger", "removed participant", "unopened link"}
ANYONE = ACCOUNTS | SCREENS | PHONES | STRANGERS | {"another projector", "another participant"}

MAY = [
    (ANYONE, "health readiness sign_in sign_in_by_link accept_invitation join"),
    (ANYONE, "check_invitation"),
    (ACCOUNTS, "list_examples list_sessions create_session"),
    (ACCOUNTS, "read_sheet preview_import get_template open_archive"),
    (ACCOUNTS, "get_account update_account set_password list_keys create_key revoke_key"),
    (SCREENS, "get_bands watch_session get_room get_coverage group_result get_motion"),
    (SCREENS | PHONES, "get_round get_disagreement get_consensus get_compromise"),
    (PHONES, "get_seat watch_seat get_answer take_share"),
    ({"participant"}, "save_answer"),
    (FACILITATORS, "get_session update_session copy_session"),
    (FACILITATORS, "add_phase get_phase cancel_phase retry_phase get_history move_current"),
    (FACILITATORS, "stop_phase"),
    (FACILITATORS, "undo redo get_adoption preview compare_phases"),
    (FACILITATORS, "get_draft save_draft discard_draft commit_draft preview_update"),
    (FACILITATORS, "save_choices recall_choices"),
    (FACILITATORS, "get_set_aside_draft delete_set_aside_draft"),
    (FACILITATORS, "list_portfolios sample_portfolios get_portfolio assess_portfolio"),
    (FACILITATORS, "get_value_for_money"),
    (FACILITATORS, "ask_advice get_advice cancel_advice get_phase_checks"),
    (FACILITATORS, "get_list preview_list save_list remove_list"),
    (FACILITATORS, "get_decision save_decision sign_off reopen_decision"),
    (FACILITATORS, "plan_again get_replanning preview_status report_status"),
    (FACILITATORS, "get_model_file get_table save_archive"),
    (FACILITATORS, "get_report get_word_report get_cover save_cover"),
    (FACILITATORS, "open_round enter_answer get_entered_answer"),
    (FACILITATORS, "close_round reveal_round list_answers compare_poolings reopen_round"),
    (FACILITATORS, "ask_compromise"),
    (FACILITATORS, "update_room change_join_code list_participants invite_participant"),
    (FACILITATORS, "update_participant renew_personal_link remove_participant"),
    (FACILITATORS, "add_facilitator list_invitations create_invitation revoke_invitation"),
    (FACILITATORS, "list_projectors create_projector revoke_projector"),
    (FACILITATORS, "delete_round"),
    (ACCOUNTS, "sign_out"),
    ({"owner"}, "remove_facilitator delete_session"),
]
"""They are called in this order, so those that end something come last."""

# A body has to be sound, or its 422 would hide whether the caller is refused.
BODIES = {
    "add_phase": {"changes": []},
    "preview": {"changes": [{"kind": "remove_rule", "id": "none"}]},
    "preview_update": {"sheet": {"rows": [["Id"]]}},
    "save_choices": {"sheet": {"rows": [["Id"]]}},
    "recall_choices": {"sheet": {"rows": [["Id"]]}},
    "move_current": {"number": 1},
    "save_draft": {"model": {}, "base": 1, "revision": 0},
    "commit_draft": {"revision": 0},
    "assess_portfolio": {"projects": []},
    "ask_advice": {"kind": "cost_fits"},
    "preview_list": {"source": {"kind": "names", "text": "A"}},
    "save_list": {"source": {"kind": "names", "text": "A"}, "revision": 0},
    "save_decision": {"revision": 0, "rule": "maximin"},
    "save_cover": {"revision": 0},
    "sign_off": {"revision": 0},
    "plan_again": {"revision": 0},
    "reopen_decision": {"revision": 0, "reason": "Because"},
    "add_facilitator": {"username": "kim"},
    "open_round": {"kind": "scores"},
    "invite_participant": {"name": "Bo"},
}
QUERIES = {
    "get_history": {"project": "A"},
    "compare_phases": {"before": 1, "after": 1},
    "discard_draft": {"revision": 0},
    "remove_list": {"revision": 0},
}


def routes(app):
    return {
        operation["operationId"]: (method, path)
        for path, operations in app.openapi()["paths"].items()
        for method, operation in operations.items()
    }


def cast(service, api, workshop):
    room, other = Room(service, workshop), Room(service, Workshop.start(api, parks()))
    removed = room.join()
    ok(workshop.delete(f"/participants/{removed.participant}"))
    kim, sam = service.colleague(workshop), service.colleague(other.workshop, "sam")
    return {
        "owner": api,
        "colleague": service.client(ok(kim.post("/account/keys", json={}))["token"]),
        "another facilitator": service.client(ok(sam.post("/account/keys", json={}))["token"]),
        "projector": service.client(ok(workshop.post("/projectors"))["token"]),
        "another projector": service.client(ok(other.workshop.post("/projectors"))["token"]),
        "participant": room.join().client,
        "observer": room.join(observer=True).client,
        "another participant": other.join().client,
        "removed participant": removed.client,
        "unopened link": service.client(room.invite("Bo")["invitation"]),
        "stranger": service.client(),
    }


def call(client, method, url, name):
    """The status, and whether it says that the session is not the caller's."""
    with client.stream(
        method, url, params=QUERIES.get(name), json=BODIES.get(name, {})
    ) as response:
        text = b"" if url.endswith("/events") and response.is_success else response.read()
    unknown = response.status_code == 404 and re.search(b"no session|not joined", text)
    return response.status_code, bool(unknown)


def test_the_table_lists_every_route_once(app):
    listed = [name for _, names in MAY for name in names.split()]
    assert set(listed) == set(routes(app))
    assert len(listed) == len(set(listed))


def test_each_role_is_let_through_exactly_where_the_table_says(
    app, app_url, service, api, unsolved
):
    clients, room = cast(service, api, unsolved), Room(service, unsolved)
    room.open("weights")
    values = {"session": unsolved.id, "participant": room.invite("Cy")["id"], "extension": "csv"}
    values |= {"table": "projects", "username": "lee"}
    service.colleague(unsolved, "lee")
    known, wrong = routes(app), []
    for allowed, name in ((allowed, name) for allowed, names in MAY for name in names.split()):
        method, path = known[name]
        url = app_url + re.sub(r"{(\w+)}", lambda found: values.get(found[1], "1"), path)
        for role in sorted(ANYONE, key=lambda role: (role in allowed, role)):
            status, unknown = call(clients[role], method, url, name)
            if role in allowed:
                right = status not in (401, 403) and status < 500 and not unknown
            elif role in STRANGERS:
                right = status == 401
            elif role.startswith("another"):
                right = status == 403 or unknown
            else:
                right = status == 403
            if not right:
                wrong.append(f"{role} got {status} from {name}")
    assert wrong == []
