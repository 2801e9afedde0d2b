from tests.support.exports import on_sqlite
from tests.support.sessions import Workshop, fields, ok, parks, refused


def by_side(api):
    model = parks()
    for project, side in zip(model["projects"], ["east", "west", "east", "west"], strict=True):
        project["tags"] = {"side": side}
    workshop = Workshop.start(api, model)
    workshop.done(1)
    return workshop


def rows(workshop, *columns, phase=1, **body):
    groups = ok(workshop.post(f"/phases/{phase}/grouping", **body))["groups"]
    return {each["value"]: [each[column] for column in columns] for each in groups}


@on_sqlite
def test_a_grouping_follows_the_list_the_plan_and_a_floor(service, api):
    service.start_worker()
    workshop = by_side(api)
    assert workshop.read("/bands")["tags"] == ["side"]
    assert rows(workshop, "requested", "sure_to_get", "may_get", "recommended", "change") == {
        "east": [180, 100, 180, 180, None],
        "west": [160, 0, 90, 0, None],
    }
    ok(workshop.put("/list", source={"kind": "names", "text": "A\nD"}, revision=0))
    assert rows(workshop, "listed", "change") == {"east": [100, 80], "west": [70, -70]}
    assert rows(workshop, "change", plan={"B": {}}) == {"east": [-100], "west": [20]}

    floor = {"kind": "spend", "resource": "cost", "tags": {"side": "west"}, "min": 70}
    gone = {"kind": "remove_project", "id": "D"}
    workshop.solve({"kind": "add_rule", "rule": floor}, gone)
    sure, listed, limit = rows(workshop, "sure_to_get", "listed", "limit", phase=2)["west"]
    assert (sure, listed, limit["floor"]) == (90, 0, 70)


@on_sqlite
def test_what_cannot_be_grouped_or_ranked_is_refused_by_name(service, api, workshop):
    def flawed(response):
        return fields(refused(response, 422, "invalid"))

    assert flawed(workshop.post("/phases/1/grouping")) == ["tag"]
    assert flawed(by_side(api).post("/phases/1/grouping", resource="staff")) == ["resource"]
    assert flawed(workshop.get("/phases/1/value-for-money", resource="staff")) == ["resource"]
    refused(workshop.post("/phases/2/grouping"), 404, "not_found")


@on_sqlite
def test_value_for_money_names_the_projects_in_order(service, workshop):
    found = workshop.read("/phases/1/value-for-money")
    assert [each["project"] for each in found["projects"]] == ["A", "C", "B", "D"]
    assert (found["above_line"], found["unspent"]) == (2, 20)
