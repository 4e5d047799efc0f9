"""Make a new reference from a labelled one: its layout and cue words stay, its values change."""

from __future__ import annotations

import re
from functools import cache
from random import Random

from corpora.references.fields import Field, Reference
from corpora.references.omission import omit_fields
from corpora.references.records import doi, url
from corpora.references.vocabulary import (
    CONFERENCE,
    KIND_OF_LABEL,
    NAME_LOCALES,
    UNSPACED,
    Vocabulary,
    faker_names,
    swap_ideographs,
    value_bounds,
)

PEOPLE = ("author", "editor", "translator", "director", "producer")
NAME_PART = re.compile(r"[^\W\d_]+")
LISTS_PERSONS = re.compile(r"\b[^\W\d_a-z]{1,3}\b|, \w")
NOT_A_NAME = re.compile(
    r"and|eds?|edit\w+|hrsg|hgg?|ders|dies|idem|trans\w*|trad\w*|übers\w*|dir\w*|prod\w*|dans|orgs?|coords?"
    r"|aus|französischen|host|iii|van|von|der|под|ред|пер|filho|júnior|inc|coauthors|team|group|collaboration",
    re.I,
)
ORGANISATION = re.compile(r"\b(of|for)\b|Department|Minist|Institut|Universit|Associa|Society|Council")
UNSPACED_NAME = re.compile(r"(?<!\w)(?!主编)[\u4e00-\u9fff]{2,5}?(?<![局省会心])(?=[編訳]?(?!\w))")
YEAR = re.compile(r"(?<!\d)(?:1[89]|20)\d\d(?!\d)")
NUMBER_OR_RANGE = re.compile(r"(?<!\d)([1-9]\d{0,2})(?:([-–‑—])(\d{1,3}))?(?!\d)")
ADDRESS = re.compile(r"https?://(?!(?:dx\.)?doi)\S*[\w/]|(10\.\d{4,}/\S*\w)")
INITIALS = ("AABCCDDEFGHIJJJKLMMMNOPPRRSSTVWYZ", "ААБВВГДЕИКЛМННОПРССТЮ")


@cache
def given_names() -> frozenset[str]:
    locales = {locale for locales in NAME_LOCALES.values() for locale in locales}
    return frozenset(name for locale in locales for name in faker_names(locale, "first_names"))


def unspaced_name(rng: Random, vocabulary: Vocabulary, language: str) -> str:
    surname = swap_ideographs(rng, language, vocabulary.surname(rng, language), 0.25)
    return surname + swap_ideographs(rng, language, vocabulary.given_name(rng, language), 0.5)


def other_people(rng: Random, vocabulary: Vocabulary, language: str, text: str) -> str:
    def other_part(match: re.Match[str]) -> str:
        word = match[0]
        if len(word) == 1:
            return next((rng.choice(letters) for letters in INITIALS if word in letters), word)
        if len(word) < 4 or not word[0].isupper() or NOT_A_NAME.fullmatch(word):
            return word
        pick = vocabulary.given_name if word in given_names() else vocabulary.surname
        return pick(rng, language).upper() if word.isupper() else pick(rng, language)

    if language in UNSPACED:
        return UNSPACED_NAME.sub(lambda _: unspaced_name(rng, vocabulary, language), text)
    is_personal = LISTS_PERSONS.search(text) and not ORGANISATION.search(text)
    return NAME_PART.sub(other_part, text) if is_personal else text


def other_value(rng: Random, vocabulary: Vocabulary, language: str, field: Field) -> str:
    start, end = value_bounds(field.text)
    old, kind = field.text[start:end], KIND_OF_LABEL[field.label]
    if old.count("(") != old.count(")") or re.search(r"[][<>“”\"«»]", old):
        return field.text
    if kind == "book" and (CONFERENCE.search(old) or len(old.split()) < 3):
        return field.text
    if kind == "publisher" and re.search("Univ|Dep|Inst|大学$", old):
        return field.text
    if kind == "title" or (kind == "book" and (language != "en" or rng.random() < 0.7)):
        new = vocabulary.title(rng, language)
        if language not in UNSPACED and len(new) < 40 and new[-1].isalpha() and rng.random() < 0.15:
            new += ". " + vocabulary.title(rng, language)
        new = new.rstrip("? ") + "?" if old.endswith("?") else new
    elif kind == "place" and language == "en":
        new = vocabulary.place(rng)
    elif kind == "journal" and language == "en" and "." in old:
        new = vocabulary.coin(rng, language, "abbreviated journal", 0.2)
    else:
        new = vocabulary.coin(rng, language, kind, 0.2)
    closing = field.text[end:]
    return field.text[:start] + new + (closing.removeprefix(".") if new[-1] in ".?" else closing)


def other_numbers(rng: Random, text: str) -> str:
    def other(match: re.Match[str]) -> str:
        first = rng.randint(10 ** (len(match[1]) - 1), 10 ** len(match[1]) - 1)
        return f"{first}{match[2]}{first + rng.randint(1, 25)}" if match[2] else str(first)

    return NUMBER_OR_RANGE.sub(other, text)


def vary(rng: Random, vocabulary: Vocabulary, language: str, reference: Reference) -> Reference:
    year = str(rng.randint(1950, 2025))
    varied = []
    for field in omit_fields(rng, reference):
        label, text = field
        if label in PEOPLE:
            text = other_people(rng, vocabulary, language, text)
        elif label in KIND_OF_LABEL and rng.random() < (0.95 if label == "title" else 0.7):
            text = other_value(rng, vocabulary, language, field)
        elif label in ("volume", "pages", "citation-number"):
            text = other_numbers(rng, text)
        elif label == "date":
            text = YEAR.sub(year, text, count=1)
        elif label in ("url", "doi"):
            text = ADDRESS.sub(lambda match: doi(rng) if match[1] else url(rng, vocabulary), text)
        varied.append(Field(label, text))
    return varied
