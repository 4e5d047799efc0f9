"""Invent CSL-JSON records of every common type."""

from __future__ import annotations

import re
from random import Random
from typing import Any

from corpora.references.vocabulary import Vocabulary

Record = dict[str, Any]

TYPE_WEIGHTS = {
    "article-journal": 32,
    "book": 17,
    "chapter": 15,
    "paper-conference": 12,
    "thesis": 5,
    "report": 5,
    "webpage": 7,
    "article-newspaper": 3,
    "dataset": 2,
}
THESES = {
    "en": ("PhD thesis", "Doctoral dissertation", "Master's thesis", "Ph.D. dissertation", "MSc thesis"),
    "de": ("Dissertation", "Masterarbeit", "Diplomarbeit", "Habilitationsschrift"),
    "fr": ("Thèse de doctorat", "Mémoire de master"),
    "es": ("Tesis doctoral", "Tesis de maestría"),
    "pt": ("Tese de doutorado", "Dissertação de mestrado"),
}
REPORTS = ("Technical Report", "Working Paper", "Research Report", "Discussion Paper", "Policy Brief")
PARTICLES = ("van", "van der", "de", "von", "de la", "van den", "di", "dos", "ter", "le", "al")


def person(rng: Random, vocabulary: Vocabulary, language: str) -> dict[str, str]:
    name = {"family": vocabulary.surname(rng, language), "given": vocabulary.given_name(rng, language)}
    if rng.random() < (0.4 if language == "es" else 0.06):
        name["family"] += rng.choice(" -") + vocabulary.surname(rng, language)
    if rng.random() < 0.35:
        name["given"] += f" {vocabulary.given_name(rng, language)[0]}."
    elif rng.random() < 0.06:
        name["given"] += "-" + vocabulary.given_name(rng, language)
    if rng.random() < 0.04:
        name["non-dropping-particle"] = rng.choice(PARTICLES)
    elif rng.random() < 0.01:
        name["suffix"] = rng.choice(("Jr.", "III"))
    return name


def url(rng: Random, vocabulary: Vocabulary) -> str:
    words = re.findall("[a-z]{3,}", " ".join(vocabulary.title(rng, "en") for _ in range(3)).lower()) or [
        "home"
    ]
    host = rng.choice(("www.", "www.", "", "docs.")) + rng.choice(words)
    domain = rng.choice(("org", "com", "edu", "gov", "net", "ac.uk", "de", "fr", "io", "org.br", "ru", "cn"))
    folders = [rng.choice([*words, str(rng.randint(1, 2030))]) for _ in range(rng.randint(0, 3))]
    page = rng.choice("-_").join(rng.choices(words, k=rng.randint(1, 4)))
    ending = rng.choice(("", "", "/", ".html", ".pdf", f".php?id={rng.randint(1, 9999)}"))
    return f"{rng.choice(('http', 'https', 'https'))}://{host}.{domain}/{'/'.join([*folders, page])}{ending}"


def doi(rng: Random) -> str:
    letters = "".join(rng.choices("abcdeghijlmnoprstv", k=rng.randint(3, 6)))
    year, serial = rng.randint(1995, 2025), rng.randint(100, 99999)
    suffixes = (
        f"j.{letters}.{year}.{rng.randint(1, 12):02}.{serial % 1000:03}",
        f"s{serial:05}-{year % 100:03}-{serial % 7919:04}-{serial % 10}",
        f"{letters.upper()}.{year}.{serial}",
        f"{letters}{serial}",
        f"{letters}/{letters[:3]}{serial % 1000}",
        f"{serial * 37}.{serial * 41}",
        f"S{serial % 9973:04}-{serial % 7919:04}({year % 100:02}){serial:05}-X",
    )
    registrant = rng.choice((1016, 1007, 1109, 1038, 1145, 1080, rng.randint(1000, 59999)))
    return f"10.{registrant}/{rng.choice(suffixes)}"


def invent(rng: Random, vocabulary: Vocabulary, language: str) -> Record:
    """No two numbers of a record are equal, so that each can be recognised in the rendered text."""

    def people(*counts: int) -> list[dict[str, str]]:
        return [person(rng, vocabulary, language) for _ in range(rng.choice(counts))]

    def pick(kind: str, made_up: float = 0.05) -> str:
        return vocabulary.coin(rng, language, kind, made_up)

    def sometimes(chance: float, key: str, value: object) -> None:
        if rng.random() < chance:
            record[key] = value

    kind = rng.choices(list(TYPE_WEIGHTS), list(TYPE_WEIGHTS.values()))[0]
    month, accessed_month, issue, edition = rng.sample(range(2, 13), 4)
    day, accessed_day, low_volume = rng.sample(range(13, 29), 3)
    volume = rng.choice((1, low_volume, rng.randint(29, 99), rng.randint(29, 400)))
    year = rng.choice((rng.randint(1890, 2000), rng.randint(1985, 2024), rng.randint(2005, 2024)))
    first_page = rng.choice((rng.randint(29, 400), rng.randint(29, 1700)))
    pages = f"{first_page}-{first_page + rng.randint(2, 35)}"
    record: Record = {
        "id": "item",
        "type": kind,
        "title": vocabulary.title(rng, language),
        "author": people(1, 1, 1, 2, 2, 3, 3, 4, 7),
        "issued": {"date-parts": [[year]]},
    }
    corporate = 0.45 if kind in ("report", "webpage", "dataset") else 0.03
    sometimes(corporate, "author", [{"literal": pick("organisation")}])
    if kind in ("book", "chapter", "paper-conference"):
        sometimes(0.6 if kind == "paper-conference" else 0.95, "publisher", pick("publisher"))
        sometimes(0.8, "publisher-place", pick("place"))
        if rng.random() < 0.08:
            record.update({"collection-title": pick("series"), "volume": str(volume)})
    if kind in ("chapter", "paper-conference"):
        sometimes(0.85, "page", pages)
        sometimes(0.85 if kind == "chapter" else 0.15, "editor", people(1, 1, 2, 2, 3))
        record["container-title"] = pick("book" if kind == "chapter" else "conference")
        sometimes(0.7 * (kind == "chapter"), "container-title", vocabulary.title(rng, language))
        sometimes(0.15, "DOI", doi(rng))
    elif kind == "article-journal":
        abbreviated = language == "en" and rng.random() < 0.35
        record["container-title"] = pick("abbreviated journal" if abbreviated else "journal", 0.25)
        sometimes(0.95, "volume", str(volume))
        sometimes(0.6, "issue", str(issue))
        sometimes(0.95, "page", rng.choice((*[pages] * 6, str(first_page), f"e{rng.randint(10000, 999999)}")))
        sometimes(0.25, "DOI", doi(rng))
        sometimes(0.15, "issued", {"date-parts": [[year, month]]})
    elif kind == "book":
        record["author"] = record["author"][:2]
        sometimes(0.2, "edition", str(edition))
        sometimes(0.08, "translator", people(1, 1, 2))
        sometimes(
            0.2,
            "ISBN",
            f"978-{rng.randint(0, 4)}-{rng.randint(100, 999)}-{rng.randint(10000, 99999)}-{issue % 10}",
        )
        if rng.random() < 0.12:
            del record["author"]
            record["editor"] = people(1, 2, 3)
    elif kind == "thesis":
        record.update(author=people(1), genre=rng.choice(THESES[language]), publisher=pick("university"))
        sometimes(0.4, "publisher-place", pick("place"))
    elif kind == "report":
        record["publisher"] = pick(rng.choice(("organisation", "university")))
        sometimes(0.6, "publisher-place", pick("place"))
        if rng.random() < 0.6:
            record.update(genre=rng.choice(REPORTS), number=rng.choice(("", "TR-", "WP/")) + str(first_page))
    elif kind == "dataset":
        record.update(publisher=pick("repository"), DOI=doi(rng))
    else:
        sometimes(
            0.6 if kind == "webpage" else 1,
            "container-title",
            pick("website" if kind == "webpage" else "newspaper"),
        )
        sometimes(0.4 if kind == "webpage" else 1, "issued", {"date-parts": [[year, month, day]]})
    if rng.random() < {"webpage": 1, "report": 0.4, "article-newspaper": 0.4}.get(kind, 0.04):
        record["URL"] = url(rng, vocabulary)
        accessed = [rng.randint(max(year + 1, 2004), 2026), accessed_month, accessed_day]
        sometimes(0.8, "accessed", {"date-parts": [accessed]})
    return record
