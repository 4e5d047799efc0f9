"""Everything that the model is trained on, in the proportions that it gets."""

from __future__ import annotations

from collections import Counter
from random import Random

import tokid
from corpora.newsletter.generators.blocks import block_document
from corpora.newsletter.paths import RECIPE
from corpora.newsletter.public_corpora import public_documents
from corpora.newsletter.restyling import restyled
from corpora.newsletter.swapping import swapped, with_names_for_pronouns
from corpora.newsletter.taught_text import all_taught_documents
from tokid import Document

WRITTEN_VARIANTS = 2
GENERATED_DOCUMENTS = 2000
# A name with more mentions than this in the taught text is mostly replaced: it teaches little but itself.
OVERUSED = 40
PRONOUNS_NAMED = 0.3
PUBLIC_CORPORA = ("en-wikigold", "en-ewt", "en-btc", "en-wnut17")

# Documents that may share names. They stay side by side, which keeps them in one held-out fold.
Group = list[Document]


def written_documents() -> list[Document]:
    paths = sorted((RECIPE / "texts").glob("*.txt"))
    return [Document(document.text, document.spans) for path in paths for document in tokid.read_corpus(path)]


def written_groups(documents: list[Document], rng: Random) -> list[Group]:
    return [
        [document, *(restyled(swapped(document, rng, 0.85), rng) for _ in range(WRITTEN_VARIANTS))]
        for document in documents
    ]


def taught_groups(documents: list[Document], rng: Random) -> list[Group]:
    mentions = Counter(
        span.text
        for document in documents
        for span in document.spans
        if span.label in ("organization", "source")
    )
    overused = frozenset(name for name, count in mentions.items() if count > OVERUSED)
    varied = (swapped(document, rng, 0.15, overused) for document in documents)
    return in_runs(
        [restyled(with_names_for_pronouns(document, rng, PRONOUNS_NAMED), rng) for document in varied]
    )


def generated_groups(rng: Random) -> list[Group]:
    return [[restyled(block_document(rng), rng)] for _ in range(GENERATED_DOCUMENTS)]


def in_runs(documents: list[Document], length: int = 12) -> list[Group]:
    return [documents[start : start + length] for start in range(0, len(documents), length)]


def interleaved(groups: list[Group], rng: Random) -> list[Document]:
    return [document for group in rng.sample(groups, len(groups)) for document in group]


def training_set(seed: int) -> list[Document]:
    rng = Random(seed)
    groups = [
        *written_groups(written_documents(), rng),
        *taught_groups(all_taught_documents(), rng),
        *(group for name in PUBLIC_CORPORA for group in in_runs(public_documents(name))),
        *generated_groups(rng),
    ]
    return interleaved(groups, rng)
