"""Ways into a test's server."""

import httpx

from tests.support.coreband import run_coreband


def sign_in_token(server) -> str:
    """The secret of a fresh one-time link, for `/sign-in#token`."""
    printed = run_coreband("sign-in-link", "--data", server.data, **server.settings)
    assert printed.returncode == 0, printed.stderr
    return printed.stdout.partition("#")[2].split()[0]


def sign_in_cookie(server) -> str:
    """Signs a browser in as the first facilitator, whose sessions the admin key shares."""
    body = {"token": sign_in_token(server)}
    answer = httpx.post(f"{server.url}/api/v1/sign-in/link", json=body, trust_env=False)
    return answer.raise_for_status().cookies["coreband"]
