"""Solves a model through the API, narrows its weights, and prints what to fund.

COREBAND_KEY=… python examples/integration.py http://127.0.0.1:8000
"""

import json
import os
import sys
import time
from pathlib import Path
from typing import Any

import httpx


def call(api: httpx.Client, method: str, path: str, body: object = None) -> Any:
    while (response := api.request(method, path, json=body)).status_code == 429:
        time.sleep(int(response.headers["Retry-After"]))
    if response.is_error:
        sys.exit(response.json()["detail"])
    return response.json()


def result_of(api: httpx.Client, session: str, number: int) -> Any:
    path = f"{session}/phases/{number}"
    while (phase := call(api, "GET", path))["state"] in {"queued", "running"}:
        time.sleep(0.2)
    if phase["state"] != "done":
        sys.exit(phase["failure"]["detail"] if phase["failure"] else "The phase was cancelled.")
    result = phase["result"]
    certainty = "exact" if result["exact"] else "an estimate"
    print(f"Phase {number}: {result['portfolio_count']} portfolios ({certainty})")
    return result


def main(url: str, key: str) -> None:
    model = json.loads(Path(__file__).with_name("town.json").read_text(encoding="utf-8"))
    headers = {"Authorization": f"Bearer {key}"}
    with httpx.Client(base_url=f"{url}/api/v1", headers=headers, timeout=60) as api:
        session = "/sessions/" + call(api, "POST", "/sessions", {"model": model})["id"]
        result_of(api, session, 1)

        ranking = {"kind": "rank", "order": [criterion["id"] for criterion in model["criteria"]]}
        changes = [{"kind": "add_weight", "statement": ranking}]
        phase = call(api, "POST", f"{session}/phases", {"changes": changes})
        result = result_of(api, session, phase["number"])

    for project in result["projects"]:
        print(f"  {project['id']}: {project['status']}")
    print("Least regret:", ", ".join(result["minimax_regret"]["projects"]))


if __name__ == "__main__":
    if len(sys.argv) != 2 or "COREBAND_KEY" not in os.environ:
        sys.exit(__doc__)
    main(sys.argv[1], os.environ["COREBAND_KEY"])
