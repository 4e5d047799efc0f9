"""Labels for the classes that other corpora and the teacher lack. For training data, never tagging."""

from __future__ import annotations

import re

from tokid import Span

_MONTH = "(?:January|February|March|April|May|June|July|August|September|October|November|December)"
_SHORT_MONTH = r"(?:Jan|Feb|Mar|Apr|Jun|Jul|Aug|Sept?|Oct|Nov|Dec)\b"
_ANY_MONTH = rf"(?:{_MONTH}\b|{_SHORT_MONTH}(?:\.(?=\s\d))?)"
_WEEKDAY = r"(?:Mon|Tues|Wednes|Thurs|Fri|Satur|Sun)day\b"
_ANY_WEEKDAY = rf"(?:{_WEEKDAY}|(?:Mon|Tues?|Wed|Thu|Thurs?|Fri|Sat|Sun)\b\.?)"
_DAY = r"(?:[0-2]?\d|3[01])(?:st|nd|rd|th)?\b(?![:.,]\d)(?! ?[ap]\.?m\b)"
_YEAR = r"(?:1[6-9]|20)\d\d"
_TO = r"(?:\s?(?:[-–—]|--)\s?|\s(?:to|through)\s)"
_DAYS = rf"{_DAY}(?:{_TO}{_DAY})?"
_CALENDAR_DAY = (
    rf"(?:{_ANY_WEEKDAY},?\s(?:the\s)?)?"
    rf"(?:{_DAYS}\s(?:of\s)?{_ANY_MONTH}|{_ANY_MONTH}\s{_DAYS}(?!\s{_ANY_MONTH}))(?:,?\s{_YEAR}\b)?"
)
_POINT = (
    rf"(?:{_CALENDAR_DAY}|{_YEAR}-\d\d-\d\d\b|\d\d?/\d\d?/(?:{_YEAR}|\d\d)\b"
    rf"|(?:{_ANY_MONTH}|[Ss]pring|[Ss]ummer|[Ff]all|[Aa]utumn|[Ww]inter)(?:,|\sof)?\s{_YEAR}\b"
    rf"|{_WEEKDAY}|(?<=[\w,][\s-])May\b|(?!May){_MONTH}\b)"
)
# A year after a capitalised word is part of a name (PyCon 2014), unless that word opens a phrase.
_BARE_YEAR = rf"(?<![#.:/]){_YEAR}(?:s|[-–/](?:{_YEAR}|\d\d)|\sto\s{_YEAR})?\b(?![.,:/]\d)"
_NAME_BEFORE = re.compile(
    r"\b(?!(?:In|Since|By|From|The|For|Until|Our|Before|After|During|A|As|Between|Copyright)\s)[A-Z]\w*\s$"
)
_COUNTED_AFTER = re.compile(
    r"\s(?:people|learners|words|lines|miles|hours|users|instructors|years|students|km|UTC)"
)

_NUMBER = r"\d+(?:[.,]\d+)*"
_SCALE = r"(?:[\s-](?:[Mm]illion|[Bb]illion|trillion|thousand|crore|lakh)\b|(?:bn|tn|[mMkKB])\b)?"
_SIGN = r"(?:(?:US|AU?|CA?|NZ|HK|USD|AUD|CAD)\s?)?[$€£¥₹]\s?"
_CODE = "(?:USD|EUR|GBP|CAD|AUD|NZD|CHF|INR)"
_SPELLED = "(?:one|two|three|four|five|six|seven|eight|nine|ten|twenty|thirty|forty|fifty|hundred)"
_UNIT = rf"(?:(?:US\s)?dollars?|euros?|cents|pence|yen|yuan|rupees|pesos|francs|kronor|bucks|{_CODE})\b"

_PATTERNS = {
    "url": r"(?:(?:https?|ftp)://|www\.)[^\s<>\"”\])]*[^\s<>\"”\]).,;:!?'’*]",
    "email": r"[\w.+-]{1,64}@[\w-]+(?:\.[\w-]+)*",
    "host": r"(?<![.@/-])(?:[A-Za-z\d-]+\.){1,4}"
    r"(?:com|org|gov|edu|net|io|mil|uk|ca|au)\b(?:/[\w/.#-]*[\w/])?",
    "money": rf"(?:(?<=from )|(?<=by )){_SIGN}{_NUMBER}{_SCALE}(?=\sto\s)"
    rf"|{_SIGN}{_NUMBER}{_SCALE}(?:(?:\s?[-–]\s?(?:{_SIGN})?"
    rf"|\sto\s{_SIGN}){_NUMBER}{_SCALE})?(?:\s{_UNIT})?"
    rf"|{_CODE}\s?{_NUMBER}{_SCALE}|(?:{_NUMBER}|{_SPELLED}){_SCALE}\s{_UNIT}",
    "phone": r"(?:\+?1[ -])?(?:\(\d{3}\)\s?|\d{3}[-./ ])\d{3}[-. ]\d{4}\b"
    r"|\+\d{1,3}(?:[ -]\(?\d{1,4}\)?){3,5}",
    "location": r"\d{1,5}\s(?:[A-Z]\w*\.?\s){1,3}(?:Street|Avenue|Road|Drive|Boulevard|Blvd|St|Ave)\b"
    r"(?:,? [NS][EW]\b)?",
    "date": rf"{_POINT}(?:{_TO}{_POINT})?",
    "year": _BARE_YEAR,
}
_GRAMMAR = re.compile(
    r"(?<!\w)(?:" + "|".join(f"(?P<{name}>{pattern})" for name, pattern in _PATTERNS.items()) + ")"
)
_FAX_BEFORE = re.compile(r"(?i)(?:fax|facsimile)[^\d]{0,12}$")
_FAX_AFTER = re.compile(r"(?i) \(?(?:fax|facsimile)\b(?!\W{0,3}\d)")


def regular_spans(text: str) -> list[Span]:
    """Dates, amounts, streets, telephone numbers, email addresses and URLs."""
    spans = []
    for match in _GRAMMAR.finditer(text):
        start, end = match.span()
        label = str(match.lastgroup)
        before = text[max(0, start - 30) : start]
        if label == "year" and (_NAME_BEFORE.search(before) or _COUNTED_AFTER.match(text, end)):
            continue
        if label == "phone" and (_FAX_BEFORE.search(before) or _FAX_AFTER.match(text, end)):
            label = "fax"
        spans.append(Span(start, end, {"host": "url", "year": "date"}.get(label, label), match[0]))
    return spans
