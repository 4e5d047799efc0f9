"""The reference view: the one place where review uses another application."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from tokid._spans import Span
from tokid.document import Document
from tokid.formats.text import InputFile
from tokid.references.assemble import assemble
from tokid.references.parse import parse_references, shipped_model, split_references
from tokid.references.read import read_references
from tokid.references.record import Record
from tokid.references.writers import write_records
from tokid.references.writers.csl import csl_items

if TYPE_CHECKING:
    from tokid import Model

SUFFIXES = {"csl": ".json", "bibtex": ".bib", "ris": ".ris"}


def entries_of_file(file: InputFile) -> list[Document]:
    entries = read_references(file, shipped_model().knows)
    return [Document(entry.text, source=file.name, line=entry.line) for entry in entries]


def entries_of_text(text: str, source: str | None) -> list[Document]:
    return [Document(entry, source=source) for entry in split_references(text, shipped_model())]


def parse_list(text: str, model: Model | None) -> list[dict[str, Any]]:
    return parse_references(text, model=model)


def preview(text: str, spans: Iterable[Span]) -> dict[str, Any]:
    """One entry's fields, its text in each format, and what could not be normalised."""
    records = [assemble(text, sorted(spans, key=lambda span: span.start))]
    return {
        "item": csl_items(records)[0],
        "formats": {name: write_records(records, name) for name in SUFFIXES},
        "notes": records[0].problems,
    }


def export(entries: Iterable[tuple[str, Sequence[Span]]], format: str) -> str:
    """The entries in order, so that a dash for the authors finds those of the entry before."""
    records: list[Record] = []
    for text, spans in entries:
        records.append(assemble(text, spans, records[-1] if records else None))
    return write_records(records, format)
