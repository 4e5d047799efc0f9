"""Citation keys: first author, year and first word of the title, in ASCII."""

from __future__ import annotations

import re
import unicodedata
import zlib
from collections.abc import Iterable

from tokid.references.record import Record

_LATIN = """ss o ae oe l d d th i
    a b v g d e zh z i k l m n o p r s t u f kh ts ch sh shch y e yu ya a g q n o u u h i"""
_SPELLINGS = str.maketrans(
    dict(zip("ßøæœłđðþıабвгдежзиклмнопрстуфхцчшщыэюяәғқңөұүһі", _LATIN.split(), strict=True))
)
_NOT_KEY = re.compile(r"[^a-z0-9]+")
_ARTICLES = frozenset(
    [
        "a",
        "an",
        "the",
        "on",
        "of",
        "in",
        "der",
        "die",
        "das",
        "ein",
        "eine",
        "le",
        "la",
        "les",
        "el",
        "los",
        "o",
    ]
)


def citation_key(record: Record) -> str:
    names = record.names.get("author") or record.names.get("editor")
    author = _ascii(names[0].get("family") or names[0]["literal"].partition(" ")[0]) if names else ""
    words = record.fields.get("title", "").split(" ", 2)
    word = _ascii(words[1] if len(words) > 1 and words[0].lower() in _ARTICLES else words[0])
    if not author and not word:
        return f"ref{record.year or ''}-{_digest(record)}"
    return f"{author}{record.year or ''}{word}"


def unique_keys(records: Iterable[Record]) -> list[str]:
    """A key that is taken gains a digest of its own reference, so that adding entries changes no key."""
    keys = []
    uses: dict[str, int] = {}
    for record in records:
        key = citation_key(record)
        if key in uses:
            key = f"{key}-{_digest(record)}"
        uses[key] = count = uses.get(key, 0) + 1
        keys.append(key if count == 1 else f"{key}-{count}")
    return keys


def _ascii(word: str) -> str:
    word = word[:24].lower()
    if word.isascii():
        return word if word.isalnum() else _NOT_KEY.sub("", word)
    return _NOT_KEY.sub("", unicodedata.normalize("NFKD", word).translate(_SPELLINGS))


def _digest(record: Record) -> str:
    return f"{zlib.crc32(record.source.encode(errors='replace')) & 0xFFFFFF:06x}"
