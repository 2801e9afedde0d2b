from coreband.model import advise, parse_model, solve


def test_a_score_on_named_levels_is_asked_about_by_their_names():
    levels = [
        {"name": name, "score": 25 * place}
        for place, name in enumerate(["None", "Some", "Clear", "Major"])
    ]
    model = parse_model(
        {
            "criteria": [{"id": "Safety", "worst": 0, "best": 75, "levels": levels}],
            "projects": [
                {"id": "Weir", "scores": {"Safety": ["Some", "Major"]}},
                {"id": "Lane", "scores": {"Safety": 40}},
            ],
            "rules": [{"kind": "count", "max": 1}],
        }
    )
    (question,) = advise(solve(model)).questions
    assert question.text == "Does Weir score better or worse than Clear on Safety?"
    answers = {each.label: each.change.score for each in question.answers}
    assert answers == {"Clear or better": (50, 75), "Clear or worse": (25, 50)}
