"""A tuple that a model proposes, before any threshold."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from tokid.relations.matching import Mention
from tokid.relations.syntax import Sentence


class Candidate(NamedTuple):
    """`mentions` has one for each field, in the order of the fields."""

    sentence: Sentence
    mentions: tuple[Mention, ...]
    confidence: float

    def values(self, text: str) -> tuple[str, ...]:
        return tuple(mention.text(text, self.sentence) for mention in self.mentions)


def best_of_each(candidates: Iterable[Candidate], text: str) -> dict[tuple[str, ...], Candidate]:
    """A tuple is given once for a document, with the sentence that says it most clearly."""
    best: dict[tuple[str, ...], Candidate] = {}
    for candidate in candidates:
        values = candidate.values(text)
        if values not in best or candidate.confidence > best[values].confidence:
            best[values] = candidate
    return best
