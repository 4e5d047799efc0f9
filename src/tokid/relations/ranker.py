"""The default method: a tagger proposes names, and two linear models judge the names and then the tuples."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from tokid.model.model import Model
from tokid.relations.candidates import Candidate
from tokid.relations.entities import LEAST_PROBABILITY, Proposals, propose
from tokid.relations.linear import Weights, probability
from tokid.relations.matching import Mention
from tokid.relations.mention_features import mention_rows
from tokid.relations.stems import stemmer
from tokid.relations.syntax import ParsedDocument
from tokid.relations.tuple_features import places_of, pooled


def as_proposals(document: ParsedDocument, judged: Iterable[tuple[tuple[int, Mention], float]]) -> Proposals:
    proposals: Proposals = [{} for _ in document.sentences]
    for (n, mention), chance in judged:
        if chance >= LEAST_PROBABILITY:
            proposals[n][mention] = chance
    return proposals


@dataclass(frozen=True)
class Ranker:
    fields: Sequence[str]
    stemmer: str
    tagger: Model
    mention_weights: Weights
    tuple_weights: Weights

    def candidates(self, document: ParsedDocument) -> Iterator[Candidate]:
        """Each distinct tuple, at the place that alone would give it the most confidence."""
        stem = stemmer(self.stemmer)
        rows = mention_rows(document, propose(self.tagger, document, self.fields), stem)
        judged = ((key, probability(self.mention_weights, row)) for key, row in rows.items())
        for places in places_of(document, as_proposals(document, judged), len(self.fields), stem).values():
            best = max(places, key=lambda place: probability(self.tuple_weights, pooled([place])))
            yield best[0]._replace(confidence=probability(self.tuple_weights, pooled(places)))
