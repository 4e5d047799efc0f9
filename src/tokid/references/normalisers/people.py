"""A list of authors, editors or translators."""

from __future__ import annotations

import re

from tokid.references.normalisers.name_words import (
    GIVEN_NAMES,
    ORGANISATION_ENDINGS,
    ORGANISATION_WORDS,
    PARTICLES,
    SUFFIXES,
)
from tokid.references.normalisers.person import CAPITAL, inverted, is_initials, undivided
from tokid.references.normalisers.punctuation import trim, trim_phrase
from tokid.references.normalisers.roles import take_et_al, take_roles
from tokid.references.record import Name, Record

_FAMILY = rf"{CAPITAL}[^\W\d]+(?:['’-][^\W\d]+)?"
_INITIALS = rf"{CAPITAL}\.(?:[ -]?{CAPITAL}\.){{0,3}}"
_THEN = r"(?:,? (?:and|&) |[,;] |[.,:;]?$)"
# The three commonest forms, for speed alone: the general way gives the same names.
_FAMILY_COMMA_INITIALS = re.compile(rf"({_FAMILY}), ({_INITIALS}){_THEN}|.+")
_FAMILY_INITIALS = re.compile(rf"({_FAMILY}) ({_INITIALS}|[A-Z]{{1,3}}){_THEN}|.+")
_INITIALS_FAMILY = re.compile(rf"({_INITIALS}) ({_FAMILY}){_THEN}|.+")

_SAME_AS_BEFORE = re.compile(
    r"(?:[-‐‑‒–—―−_─⸺⸻]+(?: [-–—_]+){0,5}(?![\w])|[—―⸺⸻]+|(?:ders|dies|idem|eadem|id|ead|iidem|ibid|ibidem|ebd|"
    r"derselbe|dieselben?|он же|она же|его же|её же|ее же|同上)(?:\.|$|(?=[,:;/ ])))[ .,:;/]*",
    re.I,
)
_CONJUNCTION = re.compile(
    r" ?(?:[;&/·•…|]|\. \. \.|\.\.\.)(?: ?(?:and|&) )? ?| (?:and|AND|und|u\.|et|e|y|en|och|og|a|и|және|with|avec|–|—) "
)
_DOUBLE_FAMILY = re.compile(r"(?<=[^\W\d]{3}) ([ye]) (?=[^\W\d]{3,30},)")
_GLUED = re.compile(rf"(?<=\.)(?={CAPITAL}[^\W\d]{{2}}|and )|(?<=[a-zа-я]{{2}})(?={CAPITAL}\.)")
_BRACKETED = re.compile(r" ?\(([^()]{1,60})\)")
_STRAY_STOP = re.compile(rf"(?<=[a-zа-я]{{3}})\.(?=,| {CAPITAL}\.)")
# A full stop between people: "Hollander, E. Bartz, J."
_FULL_STOP = re.compile(
    rf"(?<=[^\W\d]{{4}})\. |(?:(?<=\w, {CAPITAL}\.)|(?<=\w, {CAPITAL}{{2}}\.)) (?={CAPITAL}[a-z]\w{{1,20}}, {CAPITAL}{{1,2}}\.(?:$|,| \w+,))"
)
_EAST_ASIAN = re.compile("[぀-ヿ㐀-鿿가-힣]")
_EAST_ASIAN_SEPARATOR = re.compile(r"[,，、;；/／&＆]|(?<![ァ-ヿA-Z.．])[・･·]|[・･·](?![ァ-ヿA-Z])| and ")
_NAMED_TWICE = re.compile("[a-z] [㐀-鿿]")
_WORD = re.compile(r"[^\W\d]+")
_UNDOTTED_INITIAL = re.compile(rf"\b{CAPITAL}{{1,3}}[ ,;]")
_ANY_INITIAL = re.compile(rf", {CAPITAL}\.(?![^\W\d]\. \w{{4}})|\w {CAPITAL}{{1,2}}\.?[,;]|^{CAPITAL}\. ")


def normalise_people(record: Record, text: str, role: str, previous: Record | None = None) -> None:
    names = _common_form(text)
    roles = [role]
    if not names:
        text, shortened = take_et_al(text)
        text, stated = take_roles(text)
        roles = stated or roles
        if shortened:
            record.shortened += tuple(roles)
        names = _common_form(text) or _with_repeats(record, text, previous, shortened)
    if names:
        for role in roles:
            known = record.names.get(role)
            record.names[role] = (
                known + [name for name in names if _is_new(name, known)] if known else names[:]
            )


def _is_new(name: Name, known: list[Name]) -> bool:
    """GOST names the first author again after the title."""
    first = known[0]
    return (
        name.get("family", name) != first.get("family", first)
        or name.get("given", "")[:1] != first.get("given", "")[:1]
    )


def _common_form(text: str) -> list[Name] | None:
    if text[1:2] == ".":
        found = _INITIALS_FAMILY.findall(text)
        if found[-1][0] and (len(found) > 1 or found[0][1].lower() not in ORGANISATION_WORDS):
            return [{"family": family, "given": given} for given, family in found]
    elif text:
        found = (_FAMILY_COMMA_INITIALS if text.partition(" ")[0][-1:] == "," else _FAMILY_INITIALS).findall(
            text
        )
        if found and found[-1][0] and found[-1][0].lower() not in ORGANISATION_WORDS:
            return [{"family": family, "given": given} for family, given in found]
    return None


def _with_repeats(record: Record, text: str, previous: Record | None, shortened: bool) -> list[Name]:
    repeat = _SAME_AS_BEFORE.match(text)
    # One dash before a name is a bullet.
    if not repeat or (len(repeat[0].strip()) == 1 and text[repeat.end() :][:1].isupper()):
        return _split(text, shortened)
    source = record if "author" in record.names else previous
    before = source and (source.names.get("author") or source.names.get("editor"))
    if not source or not before:
        record.report(
            f"{repeat[0].strip(' ,:;')!r} stands for the authors of an entry before, and there is none"
        )
        before = []
    elif source is previous and "author" in source.shortened:
        record.shortened += ("author",)
    rest = text[repeat.end() :]
    if _SAME_AS_BEFORE.match(rest.removeprefix("and ").removeprefix("& ")):
        # A dash for each author: ———, ———, and C. Third.
        parts = [part for part in re.split(r",? (?:and|&) |, ", text) if part]
        count = next((at for at, part in enumerate(parts) if not _SAME_AS_BEFORE.match(part)), len(parts))
        before, rest = before[:count], ", ".join(parts[count:])
    return [dict(name) for name in before] + _split(rest, True)


def _split(text: str, more_follow: bool) -> list[Name]:
    if not text.isascii() and _EAST_ASIAN.search(text):
        # Yanagida Seizan 柳田聖山 is one person, named twice.
        if not _NAMED_TWICE.search(text):
            return _east_asian(text)
        text = _EAST_ASIAN.sub("", text)
    phrase = trim(text)
    if not _WORD.search(phrase):
        return []
    if _is_organisation(phrase) and not _ANY_INITIAL.search(text):
        return [name for part in text.split(";") for name in _organisation_or_people(part)]
    if (
        ";" in phrase
        and _is_organisation(last := phrase.rpartition(";")[2])
        and not _ANY_INITIAL.search(last)
    ):
        return _people(phrase.rpartition(";")[0]) + _organisation_or_people(last)
    if " " not in phrase and "," not in phrase and "." not in phrase and "/" not in phrase:
        return [{"family" if more_follow else "literal": phrase}]
    return _people(phrase + "." if _ends_in_dotted_initial(phrase, text) else phrase)


def _ends_in_dotted_initial(phrase: str, text: str) -> bool:
    """Whether the last full stop is an initial's own: it is in "Lee, K." but not in "Lee K, Wu M."."""
    last = phrase.rpartition(" ")[2].rpartition(",")[2]
    if (
        phrase + "." not in text
        or not is_initials(last + ".")
        or (len(last) > 1 and last.isalpha() and last.isupper())
    ):
        return False
    if "." in phrase or not last.isascii() or phrase + ".," in text:
        return True
    if _UNDOTTED_INITIAL.search(phrase):
        return False
    return "," in phrase


def _organisation_or_people(text: str) -> list[Name]:
    phrase = trim_phrase(text)
    return [{"literal": phrase}] if _is_organisation(phrase) else _people(phrase)


def _is_organisation(text: str) -> bool:
    words = _WORD.findall(text.lower())
    if ORGANISATION_WORDS.isdisjoint(words):
        return bool(words) and words[0].endswith(ORGANISATION_ENDINGS)
    # Bank, Anna is a person.
    family, comma, given = text.partition(", ")
    return not (comma and " " not in family and given.partition(" ")[0] in GIVEN_NAMES)


def _east_asian(text: str) -> list[Name]:
    """Without a space, nothing shows where the family name ends, so the name stays whole."""
    names: list[Name] = []
    for part in _EAST_ASIAN_SEPARATOR.split(text):
        words = trim(part).split()
        if not _EAST_ASIAN.search(part):
            names += [undivided(words)] if words else []
        elif len(words) == 2 and min(map(len, words)) < 3 and len(words[0]) < 4:
            names.append({"family": words[0], "given": words[1]})
        else:
            names += [{"literal": word} for word in words]
    return names


def _people(text: str) -> list[Name]:
    if "(" in text:
        text = _BRACKETED.sub(lambda found: f" {found[1]}" if _opens_given_name(found[1]) else "", text)
    if "." in text:
        text = _FULL_STOP.sub("; ", _GLUED.sub(" ", _STRAY_STOP.sub("", text)))
    if (" y " in text or " e " in text) and "," not in text.partition(" y " if " y " in text else " e ")[0]:
        # Ortega y Gasset, José is one person.
        text = _DOUBLE_FAMILY.sub("\0\\1\0", text, count=1) if text.split(" ", 2)[1] in ("y", "e") else text
    names: list[Name] = []
    groups = _CONJUNCTION.split(" " + text)
    for group in groups:
        parts = [
            words for part in group.replace("\0", " ").split(",") if (words := part.strip(" :()[]").split())
        ]
        _pair_up(parts, names, ";" in text or "/" in text)
    return names


def _opens_given_name(text: str) -> bool:
    """French styles put the given names in brackets: Monnier (J.), MONNIER (Jean)."""
    return "." in text or " " not in text


def _pair_up(parts: list[list[str]], names: list[Name], delimited: bool) -> None:
    """Read comma-separated parts, each a whole name or half of an inverted one."""
    at = 0
    while at < len(parts):
        words = parts[at]
        at += 1
        if names and len(words) == 1 and words[0] in SUFFIXES:
            names[-1]["suffix"] = SUFFIXES[words[0]]
            continue
        suffix = []
        if (
            at + 1 < len(parts)
            and len(parts[at]) == 1
            and parts[at][0] in SUFFIXES
            and _is_given(parts[at + 1])
        ):
            suffix = parts[at]
            at += 1
        if at < len(parts) and _is_inverted(words, parts[at], len(parts) == 2 and delimited):
            names.append(inverted(" ".join(words + suffix), " ".join(parts[at])))
            at += 1
        elif (
            len(words) > 1
            and "." not in words[0] + words[-1]
            and len(words[-1]) > 2
            and _is_organisation(whole := " ".join(words))
        ):
            names.append({"literal": whole})
        elif any(map(_WORD.search, words)):
            names.append(undivided(words + suffix))


def _is_given(words: list[str]) -> bool:
    """Initials alone, perhaps with a particle or suffix after them."""
    return is_initials(words[0]) and all(
        is_initials(word) or word in PARTICLES or word in SUFFIXES for word in words[1:]
    )


def _is_inverted(first: list[str], second: list[str], alone: bool) -> bool:
    if len(second) == 1 and second[0] in SUFFIXES:
        return False
    if "." in first[0] and is_initials(first[0]):
        return False
    if len(first) == 1:
        return True
    if _is_given(second):
        # In "Smith J, LI X" the second part is a whole name.
        return not is_initials(first[-1]) or len(second) == 1 or "." in second[0]
    if any(map(is_initials, first)) and not (first[0].lower() in PARTICLES and len(first[-1]) > 2):
        return False
    if (
        is_initials(second[-1])
        and "." not in second[-1]
        and len(second) == 2
        and second[0] not in GIVEN_NAMES
    ):
        return False
    if (
        len(second) == 1
        or first[0].lower() in PARTICLES
        or is_initials(second[-1])
        or second[-1] in PARTICLES
    ):
        return True
    if first[0] in GIVEN_NAMES:
        return False
    return (
        alone
        or second[-1] in GIVEN_NAMES
        or (first[-1].isupper() and first[0].isupper() and not second[-1].isupper())
    )
