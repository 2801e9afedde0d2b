"""A synthetic three-year plan that is small enough to work out by hand."""


def depot_plan(**fields):
    """Cyber is mandatory at either level. Buses wait for the depot, and alone may use the grant."""
    return {
        "name": "Depot plan",
        "criteria": [
            {"id": "safety", "name": "Safety", "worst": 0, "best": 100},
            {"id": "speed", "name": "Speed", "worst": 0, "best": 100},
            {"id": "comfort", "name": "Comfort", "worst": 0, "best": 100},
        ],
        "objectives": [{"id": "service", "name": "Service", "members": ["speed", "comfort"]}],
        "periods": ["2027", "2028", "2029"],
        "delay_loss": 0.1,
        "resources": [
            {
                "id": "cost",
                "unit": "EUR",
                "pots": [
                    {"id": "first", "name": "2027 money", "budget": 90, "periods": ["2027"]},
                    {
                        "id": "later",
                        "name": "Later money",
                        "budget": 80,
                        "periods": ["2028", "2029"],
                    },
                    {"id": "grant", "name": "Green grant", "budget": 30, "tags": {"Area": "urban"}},
                ],
            }
        ],
        "projects": [
            {
                "id": "cyber",
                "name": "Cyber",
                "tags": {"Area": "rural"},
                "options": [
                    {"id": "bronze", "name": "Bronze", **_figures(20, 30, 0, 0)},
                    {"id": "gold", "name": "Gold", **_figures(50, [70, 90], 0, 0)},
                ],
            },
            {
                "id": "depot",
                "name": "Depot",
                "tags": {"Area": "rural"},
                "starts": ["2027", "2028"],
                **_figures({"profile": [40, 30]}, 10, 40, 10),
            },
            {
                "id": "buses",
                "name": "Buses",
                "tags": {"Area": "urban"},
                "starts": ["2028", "2029"],
                **_figures(70, 20, 60, 80),
            },
            {"id": "stops", "name": "Stops", "tags": {"Area": "rural"}, **_figures(30, 0, 20, 50)},
        ],
        "rules": [
            {"kind": "include", "project": "cyber"},
            {"kind": "requires", "project": "buses", "needs": ["depot"], "finished": True},
        ],
    } | fields


def _figures(cost, safety, speed, comfort):
    return {
        "costs": {"cost": cost},
        "scores": {"safety": safety, "speed": speed, "comfort": comfort},
    }
