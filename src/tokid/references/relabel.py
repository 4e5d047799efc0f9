"""Putting right the labellings that no reference could have, such as two titles or a volume with no journal."""

from __future__ import annotations

import re

from tokid.references.normalisers.name_words import GIVEN_NAMES
from tokid.references.normalisers.person import CAPITAL

Piece = tuple[str, str]

_GIVEN_NAMES = re.compile(rf"((?:{CAPITAL}[\w.-]{{0,20}} ?){{1,3}}[:.]) (.+)")
_SENTENCE_END = re.compile(rf"(.{{8,}}(?:[?!]|[a-z]{{4}}\.|[”\"],?)) ({CAPITAL}[^?!“\"]{{2,90}})")
_ABBREVIATED = re.compile(rf"(?:{CAPITAL}\w{{0,9}}\. ){{1,6}}{CAPITAL}[\w ]{{0,16}}\.?,?")
_VOLUME_LAST = re.compile(r"(.*[^\W\d][.,]?) (\d{1,3}(?: ?\(\d{1,2}\))?[,:]?)")
_SECTION_FIRST = re.compile(r"([A-H]) (\d.*)")
_DAY_FIRST = re.compile(r"(\d\d?;) ?(\d.*)")
_PLAIN_WORDS = re.compile(rf"{CAPITAL}[a-z]+(?: {CAPITAL}[a-z]+){{1,5}}\.?")
_NOUN_ENDINGS = (
    "ers",
    "ies",
    "ics",
    "ts",
    "ks",
    "ion",
    "ment",
    "ity",
    "land",
    "ing",
    "age",
    "ure",
    "ces",
    "ogy",
)


def relabel(pieces: list[Piece], labels: set[str]) -> None:
    """Change the pieces, and the set of their labels, in place."""
    hosted = "journal" in labels or "container-title" in labels
    for at in range(len(pieces) - 1):
        label, text = pieces[at]
        following, rest = pieces[at + 1]
        mended: list[Piece] | None = None
        if following == "volume":
            if label != "journal" or rest[1:2] == " ":
                mended = _before_volume(
                    label, text, rest, hosted or "publisher" in labels or "location" in labels
                )
        elif label == "author":
            if (
                following == "title"
                and text[-1] == ","
                and " " not in text
                and (given := _GIVEN_NAMES.fullmatch(rest))
            ):
                mended = (
                    [(label, f"{text} {given[1]}"), (following, given[2])] if given[1][-1] == ":" else None
                )
            elif following == "date" and rest[0] == "(" and "," not in text and _is_corporate(text):
                mended = [("organisation", text), (following, rest)]
            elif (
                following == "container-title"
                and "title" not in labels
                and "publisher" in labels
                and rest[:3].lower() not in ("in ", "in:")
            ):
                mended = [(label, text), ("title", rest)]
        elif label == "editor":
            if following == "title" and not hosted and any(other == "title" for other, _ in pieces[:at]):
                mended = [(label, text), ("container-title", rest)]
        elif (
            label == "journal"
            and following == "pages"
            and "volume" not in labels
            and (last := _VOLUME_LAST.fullmatch(text))
        ):
            mended = [(label, last[1]), ("volume", last[2]), (following, rest)]
        if mended:
            pieces[at : at + 2] = mended
            labels.update(label for label, _ in mended)


def _before_volume(label: str, text: str, volume: str, has_home: bool) -> list[Piece] | None:
    if label == "journal" and (section := _SECTION_FIRST.fullmatch(volume)):
        return [(label, f"{text} {section[1]}"), ("volume", section[2])]
    if label == "date" and text[-1].isalpha() and (day := _DAY_FIRST.fullmatch(volume)):
        return [(label, f"{text} {day[1]}"), ("volume", day[2])]
    if label == "title" and not has_home and volume[0].isdigit() and "vols" not in volume:
        if _ABBREVIATED.fullmatch(text):
            return [("journal", text), ("volume", volume)]
        if both := _SENTENCE_END.fullmatch(text[:500]):
            return [(label, both[1]), ("journal", both[2] + text[500:]), ("volume", volume)]
    return None


def _is_corporate(text: str) -> bool:
    """Styles with the year in brackets invert a person's name, so plain words there are likely a body's."""
    if not _PLAIN_WORDS.fullmatch(text):
        return False
    words = text.rstrip(".").split()
    return GIVEN_NAMES.isdisjoint(words) and (
        len(words) > 3 or any(word.endswith(_NOUN_ENDINGS) for word in words)
    )
