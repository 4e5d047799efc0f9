"""The output formats. Each writer converts records and parses nothing."""

from __future__ import annotations

from collections.abc import Sequence

from tokid.errors import UsageError
from tokid.references.record import Record
from tokid.references.writers.bibtex import write_bibtex
from tokid.references.writers.csl import write_csl
from tokid.references.writers.ris import write_ris

WRITERS = {"csl": write_csl, "bibtex": write_bibtex, "ris": write_ris}


def write_records(
    records: Sequence[Record], to: str, *, source: bool = False, confidence: bool = False
) -> str:
    """The records as one file's text, each with its source string and its confidence if asked."""
    if to not in WRITERS:
        raise UsageError(f"unknown reference format {to!r}: choose from {', '.join(WRITERS)}")
    return WRITERS[to](records, source, confidence)
