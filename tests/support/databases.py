"""Throwaway PostgreSQL and Redis servers on loopback."""

import itertools
import os
import pwd
import signal
import subprocess

import psycopg
import redis

from tests.support.processes import Process, free_port
from tests.support.programs import find_postgres, find_redis

REDIS_DATABASES = 1024


class Postgres(Process):
    stop_signal = signal.SIGINT  # SIGTERM would wait for every client to leave.

    def __init__(self, *, durable=False):
        """A benchmark needs it `durable`, waiting for the disk as a real server does."""
        self.programs = find_postgres()
        self._flags = [] if durable else ["-F"]
        super().__init__()
        self.port = free_port()
        self._numbers = itertools.count(1)
        if owner := self.options():
            os.chown(self.folder, owner["user"], owner["group"])
        arguments = ["-D", "data", "-U", "coreband", "-A", "trust", "-E", "UTF8"]
        subprocess.run(
            [self.programs / "initdb", *arguments, "--no-locale", "--no-sync"],
            cwd=self.folder,
            check=True,
            stdout=subprocess.DEVNULL,
            **owner,
        )

    def options(self):
        """PostgreSQL refuses to run as root."""
        if os.geteuid() != 0:
            return {}
        nobody = pwd.getpwnam("nobody")
        return {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}

    def command(self):
        address = ["-h", "127.0.0.1", "-p", str(self.port), "-k", ""]
        return [self.programs / "postgres", "-D", "data", *self._flags, *address]

    def is_ready(self):
        try:
            psycopg.connect(self._url("postgres"), connect_timeout=5).close()
        except psycopg.OperationalError:
            return False
        return True

    def new_database(self, name=None) -> str:
        """The URL of an empty database, for COREBAND_DATABASE_URL."""
        name = name or f"test_{next(self._numbers)}"
        with psycopg.connect(self._url("postgres"), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return self._url(name).replace("postgresql:", "postgresql+psycopg:")

    def drop_database(self, url):
        with psycopg.connect(self._url("postgres"), autocommit=True) as connection:
            connection.execute(f"DROP DATABASE IF EXISTS {url.rpartition('/')[2]} WITH (FORCE)")

    def _url(self, database):
        return f"postgresql://coreband@127.0.0.1:{self.port}/{database}"


class Redis(Process):
    def __init__(self, *arguments):
        self._arguments = arguments
        self.program = find_redis()
        super().__init__()
        self.port = free_port()
        self._numbers = itertools.count(1)

    def command(self):
        address = ["--bind", "127.0.0.1", "--port", str(self.port)]
        storage = ["--save", "", "--databases", str(REDIS_DATABASES)]
        return [self.program, *address, *storage, *self._arguments]

    def is_ready(self):
        try:
            with redis.Redis.from_url(f"redis://127.0.0.1:{self.port}") as client:
                return client.ping()
        except redis.RedisError:
            return False

    def new_database(self) -> str:
        """The URL of an empty database, for COREBAND_REDIS_URL. Pub/sub channels are shared."""
        return f"redis://127.0.0.1:{self.port}/{next(self._numbers)}"
