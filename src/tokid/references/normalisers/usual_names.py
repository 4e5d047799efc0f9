"""The commonest forms of name list, read in one step. This is for speed: `split_names` gives the same."""

from __future__ import annotations

import re

from tokid.references.normalisers.name_words import GIVEN_NAMES, ORGANISATION_ENDINGS, ORGANISATION_WORDS
from tokid.references.normalisers.person import CAPITAL
from tokid.references.record import Name

_FAMILY = rf"{CAPITAL}[^\W\d]+(?:['’-][^\W\d]+)?"
_WORD = rf"{CAPITAL}[a-zß-öø-ÿа-яё]{{2,}}(?:-{CAPITAL}[a-zß-öø-ÿ]+)?"
_INITIALS = rf"{CAPITAL}\.(?:[ -]?{CAPITAL}\.){{0,3}}"
_GIVEN = rf"{_WORD}(?: {_INITIALS})?"
_AND = r",? (?:and|&) "
_THEN = rf"(?:{_AND}|[,;] |[.,:;]?$)"
# In each, the last branch swallows a rest that does not fit, and leaves the groups empty.
_FAMILY_COMMA_INITIALS = re.compile(rf"({_FAMILY}), ({_INITIALS}){_THEN}|.+")
_FAMILY_INITIALS = re.compile(rf"({_FAMILY}) ({_INITIALS}|[A-Z]{{1,3}}){_THEN}|.+")
_GIVEN_FAMILY = re.compile(rf"({_INITIALS}|{_GIVEN}) ({_WORD}){_THEN}|.+")
_FIRST_INVERTED = re.compile(rf"({_FAMILY}), ({_INITIALS}|{_GIVEN})(?:{_AND}|, |[.,:;]?$)")
_ROLE_WORDS = "Eds Ed EDS Hrsg Editor Editors Edited Trans Director Dans In IN Ders Dies Idem III Coauthors"
_NOT_NAMES = frozenset(
    [*map(str.capitalize, ORGANISATION_WORDS), *map(str.upper, ORGANISATION_WORDS), *_ROLE_WORDS.split()]
)


def usual_names(text: str) -> list[Name] | None:
    first, _, rest = text.partition(" ")
    if not rest or first in _NOT_NAMES:
        return None
    if first[-1:] == ",":
        found = _FAMILY_COMMA_INITIALS.findall(text) if rest[1:2] == "." else None
        if found and found[-1][0]:
            return [{"family": family, "given": given} for family, given in found]
        opening = _FIRST_INVERTED.match(text)
        if not opening or opening[2] in _NOT_NAMES or first[:-1] in _NOT_NAMES:
            return None
        names = [{"family": opening[1], "given": opening[2]}]
        if opening.end() == len(text):
            return names
        others = _given_first(text, opening.end())
        return names + others if others else None
    if first[1:2] != "." and rest[:2].isupper():
        found = _FAMILY_INITIALS.findall(text)
        if found[-1][0] and found[-1][1] not in _NOT_NAMES:
            names = [{"family": family, "given": given} for family, given in found]
            # After Vancouver initials, a last full stop closes the list.
            if (
                text[-3:-2] == " "
                and text[-1] == "."
                and (len(found) == 1 or "." not in found[0][1])
                and text[-2] < "Ā"
            ):
                names[-1]["given"] = text[-2]
            return names
    # García Márquez, Gabriel José would fit too.
    if (
        first[1:2] == "."
        or first in GIVEN_NAMES
        or (text.count(",") != 1 and not first.endswith(ORGANISATION_ENDINGS))
    ):
        return _given_first(text, 0)
    return None


def _given_first(text: str, start: int) -> list[Name] | None:
    names = []
    for given, family in _GIVEN_FAMILY.findall(text, start):
        if not family or family in _NOT_NAMES or given in _NOT_NAMES:
            return None
        names.append({"family": family, "given": given})
    return names
