"""A background program that a test starts, stops and starts again."""

import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from contextlib import suppress
from pathlib import Path

PATIENCE = 120


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_until(condition, what="the condition", timeout=PATIENCE):
    """Polls until `condition()` is true, and returns its value."""
    deadline = time.monotonic() + timeout
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"waited {timeout} s for {what}")
        time.sleep(0.05)
    return value


class Process:
    """Runs in a scratch folder and a process group of its own. Use it as a context manager."""

    stop_signal = signal.SIGTERM

    def __init__(self):
        self.folder = Path(tempfile.mkdtemp(prefix="coreband-test-"))
        self.popen = None
        self._log_path = self.folder / "log"
        self._log_start = 0

    def command(self) -> list:
        raise NotImplementedError

    def is_ready(self) -> bool:
        raise NotImplementedError

    def options(self) -> dict:
        """More arguments for `subprocess.Popen`."""
        return {}

    @property
    def log(self) -> str:
        """Standard output and error since the last start."""
        return self._log_path.read_bytes()[self._log_start :].decode(errors="replace")

    def start(self):
        with self._log_path.open("ab") as log:
            self._log_start = log.tell()
            self.popen = subprocess.Popen(
                self.command(),
                cwd=self.folder,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=subprocess.STDOUT,
                start_new_session=True,
                **self.options(),
            )
        try:
            wait_until(self._is_up, f"{type(self).__name__} to start")
        except BaseException as error:
            error.add_note(self.log)
            self.kill()
            raise

    def stop(self):
        """Asks the program to end, then kills whatever is left of its group."""
        if self.popen is not None:
            self.popen.send_signal(self.stop_signal)
            with suppress(subprocess.TimeoutExpired):
                self.popen.wait(15)
            self.kill()

    def kill(self):
        """Ends the program and its children at once, as a power cut would."""
        if self.popen is not None:
            self.signal_group(signal.SIGKILL)
            self.popen.wait()
            self.popen = None

    def restart(self):
        self.stop()
        self.start()

    def remove(self):
        self.stop()
        shutil.rmtree(self.folder, ignore_errors=True)

    def signal_group(self, number):
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self.popen.pid, number)

    def _is_up(self) -> bool:
        if self.popen.poll() is not None:
            raise RuntimeError(f"{type(self).__name__} exited with {self.popen.returncode}")
        return self.is_ready()

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.remove()
