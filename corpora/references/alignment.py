"""Label a rendered reference by finding its record's values in it, following AnyStyle's conventions.

Cue words and punctuation belong to the field that they introduce or close. A reference with any word that
cannot be accounted for is given up, so a style that renders badly costs examples, not wrong labels.
"""

from __future__ import annotations

import re
from itertools import groupby

from corpora.references.fields import Field, Reference
from corpora.references.records import Record

RUN = re.compile(r"[^\W\d_]+|\d+")
WORD = re.compile(r"\S+\s*")
ROLES = ("author", "editor", "translator")
LABEL_OF_VARIABLE = {
    "URL": "url",
    "DOI": "doi",
    "title": "title",
    "container-title": "container-title",
    "collection-title": "collection-title",
    "publisher": "publisher",
    "publisher-place": "location",
    "genre": "genre",
    "ISBN": "isbn",
    "number": "genre",
}
# Stand-ins for a cue whose label is that of a neighbour.
NEXT, PREVIOUS, MONTH, ROLE, NUMBER = "next", "previous", "month", "role", "number"
CUES = {
    NEXT: "in en em dans of",
    PREVIOUS: "and und et y e al others u a coll by von par por de del from at on unter am sur à st nd rd th "
    "er re ème ª º o the jr iii",
    MONTH: "january february march april may june july august september october november december jan "
    "feb mar apr jun jul aug sep sept oct nov dec januar februar märz mai juni juli oktober dezember okt "
    "dez janvier "
    "février mars avril juin juillet août septembre octobre novembre décembre janv févr avr juill déc enero "
    "febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre abr ago dic janeiro "
    "fevereiro março maio junho julho setembro outubro novembro dezembro fev set out",
    ROLE: "ed eds éd éds edited editor editors hrsg hg hgg herausgeber herausgegeben dir org orgs coord "
    "editado édité éditeur éditeurs editores",
    NUMBER: "no nr n núm number nº",
    "translator": "trans translated translator translators tran transl tr trad übers übersetzt traduit "
    "traducido traduzido tradução traducción",
    "edition": "edn edition aufl auflage édition edición edição second third fourth fifth sixth seventh "
    "eighth ninth tenth",
    "pages": "p pp page pages s seiten pág págs",
    "volume": "vol volume v bd band jg heft h issue iss t tome",
    "note": "retrieved accessed available cited viewed last access date visited verfügbar abgerufen zugriff "
    "zugegriffen consulté disponible consultado recuperado acesso disponível citado cité accedido acessado",
    "genre": "online internet web thesis dissertation data dataset report www document ligne línea",
    "medium": "print",
    "url": "url",
    "doi": "doi http https dx",
    "isbn": "isbn",
    "container-title": "presented paper proceedings proc",
}
LABEL_OF_CUE = {word: label for label, words in CUES.items() for word in words.split()}
VALUE_PATTERNS = {
    **dict.fromkeys(("pages", "volume", "doi", "url", "date"), re.compile(r"\d|//")),
    **dict.fromkeys(ROLES, re.compile(r"\w.*[A-Z]|^[A-Z]\w+\W*$")),
}
PACKED = {"date", "volume", "pages"}


class Unaccounted(Exception):
    """The text holds something that is not in the record."""


def mark_values(text: str, record: Record) -> list[str | None]:
    """The label of each character that is part of a textual value."""
    values = [(record[key], label) for key, label in LABEL_OF_VARIABLE.items() if key in record]
    if record["type"].startswith("article"):
        values = [(value, "journal" if label == "container-title" else label) for value, label in values]
    values += [(part, role) for role in ROLES for name in record.get(role, ()) for part in name.values()]
    values += [
        (name["given"].split()[0], role) for role in ROLES for name in record.get(role, ()) if "given" in name
    ]
    marks: list[str | None] = [None] * len(text)
    lowered = text.lower().replace("’", "'")
    if len(lowered) != len(text):
        raise Unaccounted(text)
    for value, label in sorted(values, key=lambda pair: -len(pair[0])):
        value = value.lower().replace("’", "'")
        for form in (value, value.replace(".", "")):
            for match in re.finditer(re.escape(form), lowered):
                start, end = match.span()
                is_whole = not text[start - 1 : start].isalnum() and not text[end : end + 1].isalnum()
                if is_whole and not any(marks[start:end]):
                    marks[start:end] = [label] * (end - start)
    return marks


def number_labels(record: Record) -> dict[int, str]:
    labels = {}
    if "page" in record:
        first, _, last = record["page"].lstrip("e").partition("-")
        labels.update({int(number): "pages" for number in (first, last, last[-2:]) if number})
    for key, label in (("accessed", "note"), ("issued", "date")):
        labels.update({part: label for parts in record.get(key, {}).get("date-parts", ()) for part in parts})
    for key, label in (("volume", "volume"), ("issue", "volume"), ("edition", "edition")):
        if key in record:
            labels[int(record[key])] = label
    return labels


def label_runs(text: str, record: Record) -> list[tuple[re.Match[str], str]]:
    """Each run of letters or digits, with its label or a stand-in."""
    marks, numbers = mark_values(text, record), number_labels(record)
    initials = {
        role: set(re.findall(r"\b\w", " ".join(name.get("given", "") for name in record.get(role, ()))))
        for role in ROLES
    }
    runs = list(RUN.finditer(text))
    known = [marks[run.start()] for run in runs]
    labels: list[str] = []
    for index, run in enumerate(runs):
        word, label = run[0], known[index]
        if label is None and word.isdecimal():
            continues_range = labels[-1:] == ["pages"] and text[run.start() - 1] in "-–"
            label = "pages" if continues_range else numbers.get(int(word))
        elif label is None and word.isupper() and len(word) <= 2:
            beside = [*labels[-1:], next(filter(None, known[index : index + 3]), None)]
            label = next((role for role in beside if role in initials and set(word) <= initials[role]), None)
        elif word == "e" and text[run.end() : run.end() + 1].isdecimal():
            label = label or "pages"
        elif word == "org" and labels[-1:] == ["doi"]:
            label = label or "doi"
        label = label or LABEL_OF_CUE.get(word.lower())
        if label is None:
            raise Unaccounted(word)
        labels.append(label)
    return list(zip(runs, resolve(labels), strict=True))


def resolve(labels: list[str]) -> list[str]:
    """Replace the stand-ins with their neighbours' labels."""
    resolved: list[str] = []
    for index, label in enumerate(labels):
        before = resolved[-1] if resolved else None
        after = next(
            (later for later in labels[index + 1 :] if later not in (NEXT, PREVIOUS, MONTH, ROLE)), None
        )
        allowed = {
            MONTH: [side for side in (before, after) if side in ("date", "note")],
            ROLE: [side for side in (before, after) if side in ("edition", "editor")],
            NUMBER: [side for side in (after,) if side in ("volume", "genre")],
            NEXT: ["note" if before == "note" else after],
            PREVIOUS: [before],
        }.get(label, [label])
        if not allowed or allowed[0] in (None, NUMBER) or (label == MONTH and len(set(allowed)) > 1):
            raise Unaccounted(label)
        resolved.append(allowed[0])
    return resolved


def label_words(text: str, record: Record) -> list[Field]:
    runs = label_runs(text, record)
    words: list[Field] = []
    for word in WORD.finditer(text):
        labels = {label for run, label in runs if word.start() <= run.start() < word.end()}
        if "doi.org" in word[0]:
            labels = {"url"}
        elif len(labels) > 1 and labels <= PACKED and "volume" in labels:
            labels = {"volume"}
        elif not labels and word[0].strip() in ("«", "(", "[", "“"):
            labels = {next((label for run, label in runs if run.start() > word.start()), "note")}
        elif not labels and words:
            labels = {words[-1].label}
        if len(labels) != 1:
            raise Unaccounted(word[0])
        words.append(Field(labels.pop(), word[0]))
    return words


def align(text: str, record: Record) -> Reference | None:
    try:
        words = label_words(text, record)
    except Unaccounted:
        return None
    fields = [
        Field(label, "".join(word.text for word in group))
        for label, group in groupby(words, lambda w: w.label)
    ]
    repeated = [label for label in {*dict(fields)} if sum(field.label == label for field in fields) > 1]
    lacks_its_value = any(
        label in VALUE_PATTERNS and not VALUE_PATTERNS[label].search(text) for label, text in fields
    )
    if len(fields) < 3 or lacks_its_value or set(repeated) - {"date", "volume", "note", "genre"}:
        return None
    return fields
