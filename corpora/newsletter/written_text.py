"""The model-labelled newsletters in `texts/`."""

from __future__ import annotations

import re

from corpora.newsletter.paths import RECIPE
from tokid import Document
from tokid.formats import inline
from tokid.formats.records import Losses

# Some of the texts quote HTML. Only the tags of the ten classes are markup.
_OTHER_END_TAG = re.compile(rf"<(?=/(?![{''.join(inline.SHORT_TAGS)}]>)\w+>)")


def _cuts_a_word(document: Document) -> bool:
    text = f" {document.text} "
    return any(text[edge : edge + 2].isalpha() for span in document.spans for edge in (span.start, span.end))


def written_documents() -> list[Document]:
    losses = Losses()
    documents = []
    for path in sorted((RECIPE / "texts").glob("*.txt")):
        line = 1
        for markup in _OTHER_END_TAG.sub("&lt;", path.read_text("utf-8")).split(inline.SEPARATOR):
            document = inline.parse(markup.strip("\n"), path.name, line, losses)
            documents.append(Document(document.text, document.spans))
            line += markup.count("\n")
    losses.warn()
    return [document for document in documents if document.text and not _cuts_a_word(document)]
