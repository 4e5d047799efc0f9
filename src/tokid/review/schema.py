"""The project file: one SQLite database, marked as tokid's and versioned."""

from __future__ import annotations

import sqlite3
from pathlib import Path

from tokid.errors import InputError

APPLICATION_ID = int.from_bytes(b"tokr", "big")
FORMAT_VERSION = 1

_TABLES = (
    # `edition` counts changes to what training would see; a model records the edition it was trained on.
    "CREATE TABLE project (edition INTEGER NOT NULL, origin TEXT)",
    "INSERT INTO project VALUES (0, NULL)",
    "CREATE TABLE labels (position INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE)",
    "CREATE TABLE models (role TEXT PRIMARY KEY, edition INTEGER NOT NULL, content BLOB NOT NULL)",
    # Texts never change. They lie apart from the reviews so that an edit rewrites only a short row.
    """CREATE TABLE texts (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        digest BLOB NOT NULL UNIQUE,
        name TEXT NOT NULL,
        preview TEXT NOT NULL,
        extra TEXT NOT NULL,
        text TEXT NOT NULL
    )""",
    """CREATE TABLE reviews (
        id INTEGER PRIMARY KEY REFERENCES texts ON DELETE CASCADE,
        revision INTEGER NOT NULL DEFAULT 0,
        state TEXT NOT NULL CHECK (state IN ('open', 'accepted', 'skipped')),
        spans TEXT,          -- JSON [[start, end, label]]; NULL until someone sets them
        suggested TEXT,      -- what the model had offered when the first correction was made
        looked_for TEXT,     -- JSON list of the labels that existed when it was accepted
        accepted_at INTEGER, -- the edition that accepting it made
        confidence REAL,
        ranked_at INTEGER NOT NULL DEFAULT -1 -- the edition of the model that gave the confidence
    )""",
    "CREATE INDEX queue ON reviews (state, confidence)",
    "CREATE INDEX staleness ON reviews (state, ranked_at)",
    "CREATE INDEX history ON reviews (state, accepted_at)",
    f"PRAGMA application_id = {APPLICATION_ID}",
    f"PRAGMA user_version = {FORMAT_VERSION}",
)


def connect(path: Path) -> sqlite3.Connection:
    """Open a project, making it if the file is new or empty. Any other file is left untouched."""
    if path.is_dir():
        raise InputError("this is a folder; a project is one file, such as news.review", str(path))
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        database = sqlite3.connect(path, timeout=30, isolation_level=None, check_same_thread=False)
    except (OSError, sqlite3.Error) as error:
        raise InputError(f"cannot open the project: {error}", str(path)) from error
    try:
        _prepare(database, path)
    except BaseException:
        database.close()
        raise
    return database


def _prepare(database: sqlite3.Connection, path: Path) -> None:
    foreign = InputError(
        "not a tokid review project; name the project first and the files to add after it", str(path)
    )
    try:
        # The rollback journal, unlike a write-ahead log, leaves every commit in the one file.
        database.execute("PRAGMA synchronous = FULL")
        database.execute("PRAGMA foreign_keys = ON")
        database.execute("BEGIN IMMEDIATE")
        if path.stat().st_size == 0:
            for statement in _TABLES:
                database.execute(statement)
        (application,) = database.execute("PRAGMA application_id").fetchone()
        (version,) = database.execute("PRAGMA user_version").fetchone()
        if application != APPLICATION_ID:
            raise foreign
        if version != FORMAT_VERSION:
            raise InputError(
                f"the project has format version {version}, and this tokid reads version "
                f"{FORMAT_VERSION}: upgrade tokid",
                str(path),
            )
        database.execute("COMMIT")
    except sqlite3.Error as error:
        if "not a database" in str(error):
            raise foreign from error
        raise InputError(f"cannot open the project: {error}", str(path)) from error
