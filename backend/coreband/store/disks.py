"""What the disk under an SQLite file allows, and the lock that keeps it to one server."""

import errno
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path, PurePath

import psutil

from coreband.errors import CorebandError

LEAST_FREE_BYTES = 1024 * 1024
_POSTGRESQL_DISK_FULL = "53100"
_NETWORK_FILE_SYSTEMS = {
    *("nfs", "nfs4", "cifs", "smb3", "smbfs", "afpfs", "afs", "webdav", "davfs", "ceph", "lustre"),
    *("glusterfs", "sshfs", "rclone", "gvfsd-fuse", "9p", "vboxsf"),
}


def is_on_network_drive(file: PurePath) -> bool:
    """`file` is resolved, which on Windows turns a mapped drive's letter into its share."""
    if file.drive:
        return not file.drive.endswith(":")
    mounts = {
        PurePath(each.mountpoint): each.fstype.removeprefix("fuse.")
        for each in psutil.disk_partitions(all=True)
    }
    nearest = next((mounts[folder] for folder in file.parents if folder in mounts), None)
    return nearest in _NETWORK_FILE_SYSTEMS


def has_room(file: Path) -> bool:
    disk = shutil.disk_usage(file.parent)
    return disk.free >= LEAST_FREE_BYTES or disk.total == 0  # Some drives give no figures.


def means_disk_full(error: BaseException) -> bool:
    """Whether an error from the system, SQLite or PostgreSQL says that the disk is full."""
    error = getattr(error, "orig", None) or error  # SQLAlchemy wraps the driver's.
    return (
        getattr(error, "errno", None) in {errno.ENOSPC, errno.EDQUOT}
        or getattr(error, "sqlite_errorname", None) in {"SQLITE_FULL", "SQLITE_IOERR_SHMSIZE"}
        or getattr(error, "sqlstate", None) == _POSTGRESQL_DISK_FULL
    )


@contextmanager
def only_server_of(file: Path) -> Iterator[None]:
    """Holds a lock that keeps other servers off an SQLite file.

    A second server would store its own address, which would then appear in the first one's links.
    The lock is SQLite's own, on an empty file beside the database, so it works on every system and
    ends with the process.
    """
    with ExitStack() as held:
        try:
            file.parent.mkdir(0o700, parents=True, exist_ok=True)
            lock = held.enter_context(closing(sqlite3.connect(f"{file}-lock", timeout=1)))
            lock.execute("PRAGMA journal_mode = OFF")
            lock.execute("BEGIN EXCLUSIVE")
        except (OSError, sqlite3.Error) as error:
            if getattr(error, "sqlite_errorname", None) != "SQLITE_BUSY":
                raise CorebandError(f"The folder {file.parent} cannot be used: {error}") from error
            raise CorebandError(
                f"Another Coreband server is using {file.parent}. "
                "Stop it, or give this one a folder of its own with `serve --data`."
            ) from error
        yield
