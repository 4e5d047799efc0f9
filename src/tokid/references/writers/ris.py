"""RIS, with the tags that Zotero and EndNote read."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from tokid.references.record import Date, Name, Record
from tokid.references.writers.keys import unique_keys
from tokid.references.writers.remarks import full_note, season_of

_TYPES = {
    "article": "UNPB", "article-journal": "JOUR", "article-magazine": "MGZN", "article-newspaper": "NEWS",
    "book": "BOOK", "chapter": "CHAP", "dataset": "DATA", "graphic": "ART", "manuscript": "MANSCPT",
    "map": "MAP", "motion_picture": "MPCT", "paper-conference": "CPAPER", "patent": "PAT",
    "personal_communication": "PCOMM", "post-weblog": "BLOG", "report": "RPRT", "software": "COMP",
    "song": "SOUND", "speech": "SLIDE", "standard": "STAND", "thesis": "THES", "webpage": "ELEC",
    "post": "ELEC",
}  # fmt: skip
_ROLES = {"author": "AU", "editor": "A2", "translator": "A4", "director": "AU", "producer": "A3"}
_TAGS = {
    "title": "TI", "container-title": "T2", "collection-title": "T3", "volume": "VL", "issue": "IS",
    "number-of-volumes": "NV", "edition": "ET", "publisher": "PB", "publisher-place": "CY", "genre": "M3",
    "number": "M1", "ISBN": "SN", "DOI": "DO", "URL": "UR", "source": "DB",
}  # fmt: skip


def write_ris(records: Sequence[Record], source: bool = False, confidence: bool = False) -> str:
    entries = []
    for record, key in zip(records, unique_keys(records), strict=True):
        tags = [("TY", _TYPES.get(record.type, "GEN")), ("ID", key), *_tags(record)]
        if source:
            tags.append(("N1", f"Source: {record.source}"))
        if confidence and record.confidence is not None:
            tags.append(("N1", f"Confidence: {record.confidence:.3f}"))
        # A line break in a value would start a tag of its own.
        entries.append("".join(f"{tag}  - {' '.join(value.split())}\n" for tag, value in tags) + "ER  - \n")
    return "\n".join(entries)


def _tags(record: Record) -> Iterator[tuple[str, str]]:
    for role, names in record.names.items():
        # In a book, A2 is the editor of the series.
        tag = "A3" if role == "editor" and record.type == "book" else _ROLES[role]
        yield from ((tag, _name(name)) for name in names)
    notes = []
    for variable, value in record.fields.items():
        if variable in _TAGS:
            yield _TAGS[variable], value
        elif variable == "ISSN" and "ISBN" not in record.fields:
            yield "SN", value
        elif variable == "page":
            ends = value.split("-")
            yield from zip(
                ("SP", "EP"), ends if len(ends) == 2 and "," not in value else [value], strict=False
            )
        elif variable != "note":
            notes.append(f"{variable}: {value}")
    if record.year:
        yield "PY", str(record.year)
    for variable, date in record.dates.items():
        if variable == "original-date":
            notes.append(f"{variable}: {_date(date).rstrip('/')}")
        else:
            yield "DA" if variable == "issued" else "Y2", _date(date)
    yield from (("N1", note) for note in [*full_note(record).splitlines(), *notes])


def _date(date: Date) -> str:
    if "literal" in date:
        return f"///{date['literal']}"
    parts = [f"{part:02}" for part in date["date-parts"][0]]
    return "/".join(parts) + "/" * (4 - len(parts)) + season_of(date)


def _name(name: Name) -> str:
    if "literal" in name:
        return name["literal"]
    family = " ".join(name[part] for part in ("non-dropping-particle", "family") if part in name)
    given = " ".join(name[part] for part in ("given", "dropping-particle") if part in name)
    return ", ".join(
        [family, given, name["suffix"]] if "suffix" in name else [family, given] if given else [family]
    )
