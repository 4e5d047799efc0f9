"""Build the shipped `references` model."""

from __future__ import annotations

import sys
from random import Random

import tokid
from corpora.references import public
from corpora.references.fields import Reference, read_tagged, to_document
from corpora.references.noise import add_noise
from corpora.references.paths import HERE, MODEL
from corpora.references.rendering import rendered
from corpora.references.variation import vary
from corpora.references.vocabulary import LANGUAGES, Vocabulary, language_of

MAX_SIZE = 8_000_000
CORE_VARIANTS = 6
WRITTEN_VARIANTS = {"en": 8}
OTHER_VARIANTS = 15
CREDITS = [
    "AnyStyle's core and good training sets, by Sylvester Keil and contributors (BSD-2-Clause)",
    "Invented records rendered through the Citation Style Language project's styles (CC BY-SA 3.0)",
    "Personal names from Faker (MIT)",
    "Model-labelled references written for tokid (MIT)",
]


def model_labelled() -> list[tuple[str, Reference]]:
    return [
        (language, reference)
        for language in LANGUAGES
        for reference in public.held_out().remove_from(read_tagged(HERE / "labelled" / f"{language}.txt"))
    ]


def training_references(core: list[Reference]) -> list[Reference]:
    """`core` is a parameter so that the recipe can be cross-validated; no generated value comes from it."""
    rng = Random(0)
    good = [(language_of(reference), reference) for reference in public.good()]
    written = model_labelled()
    vocabulary = Vocabulary(good + written)
    layouts = [(language_of(reference), reference) for reference in core] * CORE_VARIANTS
    layouts += [pair for pair in written for _ in range(WRITTEN_VARIANTS.get(pair[0], OTHER_VARIANTS))]
    generated = [vary(rng, vocabulary, language, reference) for language, reference in layouts]
    generated += rendered(Vocabulary(good))
    noisy = public.held_out().remove_from(add_noise(rng, reference) for reference in generated)
    return core + [reference for _, reference in good + written] + noisy


def main() -> None:
    references = training_references(public.core())
    print(f"Training on {len(references):,} references", file=sys.stderr)
    model = tokid.train(map(to_document, references), credits=CREDITS, max_size=MAX_SIZE)
    model.save(MODEL)
    print(f"Wrote {MODEL.name}: {MODEL.stat().st_size:,} bytes", file=sys.stderr)


if __name__ == "__main__":
    main()
