"""Editions, as bare digits where they have a number."""

from __future__ import annotations

import re
import unicodedata

from tokid.references.normalisers.punctuation import trim
from tokid.references.record import Record

_ORDINAL_WORDS = """
    first second third fourth fifth sixth seventh eighth ninth tenth
    erste zweite dritte vierte fünfte sechste siebte achte neunte zehnte
    première deuxième troisième quatrième cinquième sixième septième huitième neuvième dixième
    primera segunda tercera cuarta quinta sexta séptima octava novena décima
    primeira segunda terceira quarta quinta sexta sétima oitava nona décima
    一 二 三 四 五 六 七 八 九 十
"""
_ORDINALS = {word: str(at % 10 + 1) for at, word in enumerate(_ORDINAL_WORDS.split())}
_ORDINALS |= {"eleventh": "11", "twelfth": "12", "seconde": "2", "初": "1"}
_WORD = re.compile(r"[一二三四五六七八九十初]|[a-zà-ÿ]+")
_DIGITS = re.compile(r"(?<!\d)\d{1,4}(?:\.\d\b)?(?!\d)")
_EDITION_WORD = (
    r"(?:ed|edn|edition|éd|édition|edición|edição|edizione|aufl|auflage|ausg|ausgabe|изд|издание|бас)"
)
_UNNUMBERED = re.compile(
    r"rev|new|neu|nouv|expand|enlarg|updat|abridg|reprint|anniv|internat|kindle|改訂|修订|新", re.I
)
# How an edition looks when it is found inside another field.
EDITION = re.compile(
    rf"(?:\d{{1,2}}(?:st|nd|rd|th|d|e|ème|re|-?[еі]|-ші|\.?[aªº]|\.)?,?|{'|'.join(_ORDINALS)}|rev\.|revised)"
    rf"(?: (?:rev|revised|and|enl|expanded|und|u|überarb\w*|erw\w*|aktual\w*|"
    rf"durchges\w*)\.?,?){{0,4}} ?{_EDITION_WORD}\b\.?"
    r"|第?[\d一二三四五六七八九十]{1,2}版",
    re.I,
)


def normalise_edition(record: Record, text: str) -> None:
    plain = unicodedata.normalize("NFKC", text).lower()
    digits = _DIGITS.search(plain)
    number = (
        digits[0] if digits else next((_ORDINALS[w] for w in _WORD.findall(plain) if w in _ORDINALS), None)
    )
    if number and re.search(r"\bv(?:ersion|\.| ?\d)", plain):
        record.put("version", re.sub(r"^\D+", "", trim(text)))
    elif number:
        record.put("edition", number)
    elif _UNNUMBERED.search(plain):
        record.put("edition", re.sub(rf" {_EDITION_WORD}$", "", trim(text), flags=re.I))
    else:
        record.keep("edition", trim(text))
