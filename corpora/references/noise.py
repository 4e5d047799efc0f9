"""What lists, typesetting and PDF extraction do to a reference."""

from __future__ import annotations

import re
from collections.abc import Callable
from random import Random

from corpora.references.fields import Field, Reference

LIST_MARKS = ("[{}] ", "[{}] ", "[{}] ", "{}. ", "{}. ", "({}) ", "{}) ", "{} ")
LONG_WORD = re.compile(r"\b([^\W\d_]{3,5})([a-zа-я]{3,})\b")
PLACE_TO_WRAP_ADDRESS = re.compile(r"(?<=\w[/.-])(?=\w)")
DETACHED_ACCENTS = str.maketrans({"ü": "¨u", "ö": "¨o", "ä": "¨a", "é": "´e", "á": "´a", "è": "`e"})
STRAIGHT_QUOTES = str.maketrans("“”‘’–", "\"\"''-")


def sometimes(rng: Random, chance: float, pattern: re.Pattern[str] | str, template: str, text: str) -> str:
    return re.sub(pattern, lambda match: match.expand(template) if rng.random() < chance else match[0], text)


def wrap_lines(rng: Random, field: Field) -> str:
    if field.label in ("url", "doi"):
        return sometimes(rng, 0.2, PLACE_TO_WRAP_ADDRESS, " ", field.text)
    return sometimes(rng, 0.08, LONG_WORD, r"\1- \2", field.text)


def keep_line_breaks(rng: Random, field: Field) -> str:
    return sometimes(rng, 0.1, " ", rng.choice(("\n", "\n   ")), field.text)


def loosen_punctuation(rng: Random, field: Field) -> str:
    if field.label == "pages":
        return re.sub("[-–]", rng.choice((" – ", "– ", " - ", "--", "‑", "−", "—")), field.text)
    return sometimes(rng, 0.15, r"(?<=\w)[,:;.](?= )", r" \g<0>", field.text)


def lose_spaces(rng: Random, field: Field) -> str:
    return sometimes(rng, 0.25, r"([.,:;]) ", r"\1", field.text)


def extract_glyphs(_: Random, field: Field) -> str:
    return field.text.replace("fi", "ﬁ").replace("fl", "ﬂ").translate(DETACHED_ACCENTS)


def straighten_quotes(_: Random, field: Field) -> str:
    return field.text.translate(STRAIGHT_QUOTES)


def capitalise_authors(_: Random, field: Field) -> str:
    return field.text.upper() if field.label == "author" else field.text


FAULTS: dict[Callable[[Random, Field], str], float] = {
    wrap_lines: 0.15,
    keep_line_breaks: 0.04,
    loosen_punctuation: 0.06,
    lose_spaces: 0.01,
    extract_glyphs: 0.04,
    straighten_quotes: 0.3,
    capitalise_authors: 0.02,
}


def add_noise(rng: Random, reference: Reference) -> Reference:
    for fault, chance in FAULTS.items():
        if rng.random() < chance:
            reference = [Field(field.label, fault(rng, field)) for field in reference]
    if rng.random() < 0.1 and (unstopped := reference[-1].text.rstrip(". \n")):
        reference = [*reference[:-1], Field(reference[-1].label, unstopped)]
    if reference[0].label != "citation-number" and rng.random() < 0.2:
        number = rng.choice((rng.randint(1, 30), rng.randint(1, 200)))
        reference = [Field("citation-number", rng.choice(LIST_MARKS).format(number)), *reference]
    return reference
