"""Bring AnyStyle's unchecked set into line with its core set, where the two differ by habit."""

from __future__ import annotations

import re

from corpora.references.fields import Field, Reference

LINK_WORDS = re.compile(
    r"(?:Retrieved|Available|Recuperado|Disponible|Accessed|Consulté)\b.*? (?=<?https?:|www\.)"
)


def title_edited_book(reference: Reference) -> Reference:
    """A book cited under its editors has a title, not a container."""
    labels = [field.label for field in reference]
    if "editor" not in labels[:2] or {"author", "title"} & set(labels):
        return reference
    return [Field("title" if label == "container-title" else label, text) for label, text in reference]


def split_link_words(reference: Reference) -> Reference:
    fields = []
    for label, text in reference:
        if label == "url" and (words := LINK_WORDS.match(text)):
            earlier_note = fields.pop().text if fields and fields[-1].label == "note" else ""
            fields += [Field("note", earlier_note + words[0]), Field("url", text[words.end() :])]
        else:
            fields.append(Field(label, text))
    return fields


def clean(reference: Reference) -> Reference:
    return split_link_words(title_edited_book(reference))
