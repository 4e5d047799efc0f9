"""The peer for newsletters: spaCy's `en_core_web_sm`, with regular expressions for the classes it lacks.

Its spans are brought to the guideline where a rule can do that: no leading "the" or possessive, no
relative dates, and the parts of one place joined.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import Any

from tokid import Span

_CLASSES = {
    "PERSON": "name",
    "ORG": "organization",
    "GPE": "location",
    "LOC": "location",
    "FAC": "location",
    "DATE": "date",
}
_PATTERNS = re.compile(
    r"(?P<email>\b[\w.+%-]{1,64}@[\w-]+(?:\.[\w-]+)*)"
    r"|(?P<url>\b(?:(?:https?|ftp|gopher)://|www\.|ftp\.)[^\s<>\"\])]*[^\s<>\"\]).,;:!?'])"
    r"|(?P<money>(?:US)?[$€£¥] ?\d+(?:[.,]\d+)*(?:\s(?:million|billion|trillion)\b|[kKmM]\b|bn\b)?"
    r"|\b\d{1,9}(?:[.,]\d+){0,4}\s(?:(?:million|billion)\s)?(?:dollars|euros|cents|USD|EUR|GBP|DM)\b)"
    r"|(?P<phone>\+\d{1,3}(?:[ .-]?\(?\d{1,4}\)?){2,5}\d"
    r"|(?:\b1[ -])?(?:\(\d{3}\) ?|\b\d{3}[-./ ])\d{3}[-. ]\d{4}\b)"
)
_FAX_BEFORE = re.compile(r"(?i)fax[^\d\n]{0,12}$")
_FAX_AFTER = re.compile(r"(?i) ?\(fax\)")
_CALENDAR = re.compile(
    r"\b(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec|"
    r"[A-Z][a-z]+day\b|(?:1[89]|20)\d\d|\d\d?/\d\d?/\d\d)"
)
_CORE = re.compile(r"(?is)(?:(?:the|early|late|next|last|this)\s+|\W+)*(.*?)(?:\s?['’]s)?\s*")


class SpacyPeer:
    def __init__(self, join_places: bool = True) -> None:
        import spacy

        # Its entity recogniser needs no other component, so the peer is timed without them.
        self._pipeline = spacy.load("en_core_web_sm", enable=["ner"])
        self._join_places = join_places

    def tag_many(self, texts: Iterable[str]) -> Iterator[list[Span]]:
        for parsed in self._pipeline.pipe(texts, batch_size=32):
            text = parsed.text
            matched = list(_matched(text))
            taken = {position for span in matched for position in range(span.start, span.end)}
            named = [
                span
                for span in self._entities(text, parsed.ents)
                if taken.isdisjoint(range(span.start, span.end))
            ]
            yield sorted(matched + named, key=lambda span: span.start)

    def _entities(self, text: str, entities: Iterable[Any]) -> list[Span]:
        spans: list[Span] = []
        for entity in entities:
            label = _CLASSES.get(entity.label_)
            core = _CORE.fullmatch(text, entity.start_char, entity.end_char)
            if not label or not core or not core[1] or (label == "date" and not _CALENDAR.search(core[1])):
                continue
            start, end = core.span(1)
            if (
                self._join_places
                and spans
                and label == spans[-1].label == "location"
                and text[spans[-1].end : start] == ", "
            ):
                start = spans.pop().start
            spans.append(Span(start, end, label, text[start:end]))
        return spans


def _matched(text: str) -> Iterator[Span]:
    for match in _PATTERNS.finditer(text):
        start, end = match.span()
        label = str(match.lastgroup)
        if label == "phone" and (
            _FAX_BEFORE.search(text[max(0, start - 20) : start]) or _FAX_AFTER.match(text, end)
        ):
            label = "fax"
        yield Span(start, end, label, match[0])
