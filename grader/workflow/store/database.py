"""The SQLite file in which the portal keeps an assignment's records (see docs/stored-formats.md)."""

import sqlite3
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

from grader.errors import InputError

_APPLICATION, _VERSION = int.from_bytes(b"vibg"), 1
_TABLES = (
    "visits (student TEXT PRIMARY KEY, time TEXT NOT NULL)",
    "drafts (student TEXT, label TEXT, boxes TEXT NOT NULL, time TEXT NOT NULL, PRIMARY KEY (student, label))",
    "scans (number INTEGER PRIMARY KEY AUTOINCREMENT, student TEXT NOT NULL, time TEXT NOT NULL, name TEXT NOT NULL,"
    " data BLOB NOT NULL)",
    "hand_ins (number INTEGER PRIMARY KEY, student TEXT NOT NULL, time TEXT NOT NULL, receipt TEXT NOT NULL,"
    " answers TEXT NOT NULL, scans TEXT NOT NULL, variants TEXT NOT NULL, after_submission INTEGER NOT NULL)",
    "queries (number INTEGER PRIMARY KEY, student TEXT NOT NULL, time TEXT NOT NULL, problem TEXT NOT NULL,"
    " part TEXT NOT NULL, text TEXT NOT NULL)",
    "releases (number INTEGER PRIMARY KEY, time TEXT NOT NULL, released INTEGER NOT NULL)",
)
_SECONDS_TO_WAIT = 10


class StorageError(InputError):
    """The database cannot be read or written. What was being written is not in it."""


class Database:
    """One connection, which threads take in turn. The file is made by the first write."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._lock = threading.RLock()
        self._connection: sqlite3.Connection | None = None

    def rows(self, query: str, *values: object) -> list[Any]:
        with self._turn():
            if self._connection is None and not _has_content(self.path):
                return []
            try:
                connection = self._connected()
            except sqlite3.OperationalError:
                if _has_content(self.path.with_name(f"{self.path.name}-wal")):
                    raise
                # Opening needs room for the log's index. With an empty log, a full disk can be read without one.
                with closing(sqlite3.connect(f"{self.path.absolute().as_uri()}?immutable=1", uri=True)) as connection:
                    return connection.execute(query, values).fetchall() if self._version(connection) else []
            return connection.execute(query, values).fetchall()

    @contextmanager
    def writing(self, *, durable: bool = True) -> Iterator[sqlite3.Connection]:
        """One transaction, on disk when the block ends. A power cut may lose one that is not `durable`."""
        with self._turn():
            connection = self._connected()
            connection.execute(f"PRAGMA synchronous = {'FULL' if durable else 'NORMAL'}")
            with _transaction(connection):
                yield connection

    def close(self) -> None:
        with self._lock:
            if self._connection:
                self._connection.close()
                self._connection = None

    @contextmanager
    def _turn(self) -> Iterator[None]:
        with self._lock:
            try:
                yield
            except sqlite3.DatabaseError as error:
                remedy = "Check the free space and permissions. If it is damaged, restore it from a backup."
                raise StorageError(str(self.path), f"it cannot be used ({error})", remedy) from error

    def _connected(self) -> sqlite3.Connection:
        if self._connection is None:
            connection = sqlite3.connect(self.path, _SECONDS_TO_WAIT, isolation_level=None, check_same_thread=False)
            try:
                self._prepare(connection)
            except BaseException:
                connection.close()
                raise
            self._connection = connection
        return self._connection

    def _version(self, connection: sqlite3.Connection) -> int:
        """0 until the tables are made."""
        application, version = (
            connection.execute(f"PRAGMA {n}").fetchone()[0] for n in ("application_id", "user_version")
        )
        if application not in (0, _APPLICATION):
            raise StorageError(str(self.path), "it is another program's database", "Restore it from a backup.")
        if version > _VERSION:
            raise StorageError(str(self.path), "it was written by a later release of vibgrade", "Upgrade vibgrade.")
        return int(version)

    def _prepare(self, connection: sqlite3.Connection) -> None:
        connection.execute("PRAGMA fullfsync = ON")  # macOS otherwise leaves the data in the drive's cache
        if not self._version(connection):
            connection.execute("PRAGMA journal_mode = WAL")
            with _transaction(connection):
                for table in _TABLES:
                    connection.execute(f"CREATE TABLE IF NOT EXISTS {table}")
                for name in ("scans", "hand_ins", "queries"):
                    connection.execute(f"CREATE INDEX IF NOT EXISTS {name}_by_student ON {name} (student)")
                connection.execute(f"PRAGMA application_id = {_APPLICATION}")
                connection.execute(f"PRAGMA user_version = {_VERSION}")


@contextmanager
def _transaction(connection: sqlite3.Connection) -> Iterator[None]:
    connection.execute("BEGIN IMMEDIATE")
    try:
        yield
        connection.execute("COMMIT")
    except BaseException:
        with suppress(sqlite3.Error):  # SQLite itself rolls back after some errors
            connection.execute("ROLLBACK")
        raise


def _has_content(path: Path) -> bool:
    return path.exists() and path.stat().st_size > 0


def opened(path: Path) -> closing[Database]:
    """For a `with` block."""
    return closing(Database(path))
