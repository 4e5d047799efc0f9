"""Build the model of entry openings: `python -m corpora.reference_lists.build`.

It learns from the references of the `references` recipe, strung into lists that have no markers or indents.
"""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterator
from itertools import groupby
from random import Random

import tokid
from corpora.references import public
from corpora.references.build import CREDITS, model_labelled
from corpora.references.fields import Field, Reference
from corpora.references.rendering import rendered
from corpora.references.variation import vary
from corpora.references.vocabulary import Vocabulary, language_of
from tokid import Document, Span
from tokid.references.lists.openings import LINE_END, MODEL_PATH, OPENING

# Coarse labels keep the model small, yet still tell an editor after a title from an author after the pages.
COARSE = {
    "date": "date", "title": "title", "journal": "host", "container-title": "host",
    "collection-title": "host", "author": "people", "editor": "people", "translator": "people",
    "volume": "numbers", "pages": "numbers", "publisher": "imprint", "location": "imprint",
}  # fmt: skip
MAX_SIZE = 3_500_000


def coarse_spans(reference: Reference, start: int) -> Iterator[Span]:
    labels = [OPENING] + [COARSE.get(field.label, "other") for field in reference[1:]]
    for label, fields in groupby(zip(labels, reference, strict=True), lambda pair: pair[0]):
        text = "".join(field.text for _, field in fields)
        yield Span(start, start + len(text.rstrip()), label)
        start += len(text)


def wrapped(text: str, width: int) -> str:
    """The text with some spaces turned into line breaks, so that offsets hold."""
    return "\n".join(textwrap.wrap(text, width, break_long_words=False, break_on_hyphens=False))


def as_list(rng: Random, references: list[Reference]) -> Document:
    layout = rng.choices(("wrapped", "one to a line", "run on", "run on and wrapped"), (5, 1.5, 2.5, 1))[0]
    width = rng.randint(40, 110)
    texts, spans, start = [], [], 0
    for reference in references:
        text = "".join(field.text for field in reference).rstrip()
        spans += coarse_spans(reference, start)
        texts.append(wrapped(text, width) if layout == "wrapped" else text)
        start += len(text) + 1
    text = (" " if layout.startswith("run on") else "\n").join(texts)
    text = wrapped(text, width) if layout == "run on and wrapped" else text
    # The mark takes the place of the line break, so it joins the span before it.
    spans = [Span(s.start, s.end + (text[s.end : s.end + 1] == "\n"), s.label) for s in spans]
    return Document(text.replace("\n", LINE_END), spans)


def tidy(reference: Reference) -> Reference:
    fields = [Field(label, re.sub(r"\s+", " ", text).lstrip()) for label, text in reference]
    return [field for field in fields if field.label != "citation-number" and field.text]


def lists_of(rng: Random, references: list[Reference]) -> Iterator[Document]:
    references = [tidied for reference in references if len(tidied := tidy(reference)) > 1]
    rng.shuffle(references)
    for at in range(0, len(references), 6):
        yield as_list(rng, references[at : at + 6])


def main() -> None:
    rng, written = Random(0), model_labelled()
    good = [(language_of(reference), reference) for reference in public.good()]
    vocabulary = Vocabulary(good + written)
    corpus = [
        *lists_of(rng, public.core() + rng.sample(public.good(), 3000)),
        *lists_of(rng, rng.sample(rendered(Vocabulary(good)), 2000)),
    ]
    for language, group in groupby(written, lambda pair: pair[0]):
        references = [reference for _, reference in group]
        varied = [vary(rng, vocabulary, language, reference) for reference in references for _ in range(4)]
        corpus += lists_of(rng, references + varied)
    rng.shuffle(corpus)
    tokid.train(corpus, credits=CREDITS, max_size=MAX_SIZE).save(MODEL_PATH)


if __name__ == "__main__":
    main()
