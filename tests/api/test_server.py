"""`coreband serve` on a machine that is short of something, or already serves that folder."""

import socket
from contextlib import ExitStack

import pytest

from tests.support.coreband import Server, run_coreband
from tests.support.processes import wait_until

SOFT_LIMIT, HARD_LIMIT = 64, 256


class LimitedServer(Server):
    def command(self):
        limits = f"ulimit -Sn {SOFT_LIMIT} && ulimit -Hn {HARD_LIMIT}"
        return ["sh", "-c", f'{limits} && exec "$@"', "sh", *super().command()]


@pytest.fixture(scope="module")
def server():
    with LimitedServer() as server:
        yield server


def test_the_limit_on_open_files_is_raised_and_reaching_it_is_logged(server):
    with ExitStack() as phones:

        def connect(count):
            for _ in range(count):
                phones.enter_context(socket.create_connection(("127.0.0.1", server.port)))

        connect(2 * SOFT_LIMIT)
        assert server.is_ready()
        assert "open files" not in server.log
        connect(HARD_LIMIT - SOFT_LIMIT)
        wait_until(lambda: f"limit of {HARD_LIMIT} open files" in server.log, "the warning")
    wait_until(server.is_ready, "the server to take connections again")


def test_a_second_server_on_one_folder_is_refused_and_changes_no_link(server):
    second = run_coreband("serve", "--port", "0", "--data", server.data)
    assert (second.returncode, "Another Coreband server" in second.stderr) == (2, True)
    assert f"{server.url}/sign-in#" in run_coreband("sign-in-link", "--data", server.data).stdout
