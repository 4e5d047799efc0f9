"""Everything that the model is trained on, in the proportions that it gets."""

from __future__ import annotations

from collections import Counter
from random import Random

import tokid
from corpora.newsletter.generators.blocks import block_document
from corpora.newsletter.paths import RECIPE
from corpora.newsletter.public_corpora import public_documents
from corpora.newsletter.restyling import restyled
from corpora.newsletter.swapping import swapped
from corpora.newsletter.taught_text import all_taught_documents
from tokid import Document

WRITTEN_VARIANTS = 3
GENERATED_DOCUMENTS = 2500
# A name with more mentions than this in the taught text is mostly replaced: it teaches little but itself.
OVERUSED = 40
PUBLIC_CORPORA = ("en-wikigold", "en-ewt", "en-btc", "en-wnut17")


def written_documents() -> list[Document]:
    return [
        document for path in sorted((RECIPE / "texts").glob("*.txt")) for document in tokid.read_corpus(path)
    ]


def written_variants(
    documents: list[Document], rng: Random, variants: int = WRITTEN_VARIANTS
) -> list[Document]:
    return [
        variant
        for document in documents
        for variant in (document, *(restyled(swapped(document, rng, 0.85), rng) for _ in range(variants)))
    ]


def taught_variants(documents: list[Document], rng: Random) -> list[Document]:
    mentions = Counter(
        span.text for d in documents for span in d.spans if span.label in ("organization", "source")
    )
    overused = frozenset(name for name, count in mentions.items() if count > OVERUSED)
    return [restyled(swapped(document, rng, 0.15, overused), rng) for document in documents]


def training_set(seed: int) -> list[Document]:
    rng = Random(seed)
    return [
        *written_variants(written_documents(), rng),
        *taught_variants(all_taught_documents(), rng),
        *(document for name in PUBLIC_CORPORA for document in public_documents(name)),
        *(restyled(block_document(rng), rng) for _ in range(GENERATED_DOCUMENTS)),
    ]
