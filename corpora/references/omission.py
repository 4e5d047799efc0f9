"""Leave out fields that writers often leave out, which gives each labelled layout some relatives."""

from __future__ import annotations

import re
from random import Random

from corpora.references.fields import Field, Reference

IN = re.compile(r"(?:[Ii]n|[Dd]ans|[Ee]n)(?: ?:)? ")
ROLE = re.compile(r"\b(?:[Eeé]d(?:itor)?s?|Hr?s?gg?|dir|[Oo]rg)\b")
CHANCE = 0.25


def find_pair(reference: Reference, first: str, second: str) -> int | None:
    labels = [field.label for field in reference]
    return next((at for at in range(len(labels) - 1) if labels[at : at + 2] == [first, second]), None)


def without_editor(reference: Reference) -> Reference:
    """`in Lee (ed.), Tides` becomes `in Tides`."""
    at = find_pair(reference, "editor", "container-title")
    if at is None or not (cue := IN.match(reference[at].text)):
        return reference
    return [*reference[:at], Field("container-title", cue[0] + reference[at + 1].text), *reference[at + 2 :]]


def without_chapter(reference: Reference) -> Reference:
    """`Kim, Waves, in Lee (ed.), Tides` becomes `Lee (ed.), Tides`, where the book is the title."""
    at = find_pair(reference, "editor", "container-title")
    if at is None or not (cue := IN.match(reference[at].text)) or not ROLE.search(reference[at].text):
        return reference
    return [
        Field("editor", reference[at].text[cue.end() :]),
        *(field for field in reference[:at] if field.label == "date"),
        Field("title", reference[at + 1].text),
        *(field for field in reference[at + 2 :] if field.label != "pages"),
    ]


def without_publisher(rng: Random, reference: Reference) -> Reference:
    """`Leiden: Brill, 1990` becomes `Leiden, 1990` or `Leiden 1990`."""
    at = find_pair(reference, "location", "publisher")
    if at is None or find_pair(reference, "publisher", "date") != at + 1:
        return reference
    place = reference[at].text.rstrip(" :,") + rng.choice((", ", " "))
    return [*reference[:at], Field("location", place), *reference[at + 2 :]]


def without_place(reference: Reference) -> Reference:
    at = find_pair(reference, "location", "publisher")
    if at is None or not reference[at].text[0].isalpha():
        return reference
    return [*reference[:at], *reference[at + 1 :]]


def omit_fields(rng: Random, reference: Reference) -> Reference:
    if rng.random() < CHANCE:
        reference = without_editor(reference)
    elif rng.random() < CHANCE:
        reference = without_chapter(reference)
    if rng.random() < CHANCE:
        reference = without_publisher(rng, reference) if rng.random() < 0.6 else without_place(reference)
    return reference
