"""The paper's two rules for making tuples of the mentions in a sentence."""

from __future__ import annotations

from collections.abc import Iterable

from tokid.relations.matching import Mention


def by_field(mentions: Iterable[Mention], fields: int) -> list[list[Mention]]:
    columns: list[list[Mention]] = [[] for _ in range(fields)]
    for mention in mentions:
        columns[mention.field].append(mention)
    return columns


def pair_in_order(mentions: Iterable[Mention], fields: int) -> list[tuple[Mention, ...]]:
    """First goes with first and second with second; a field that runs out repeats its last mention."""
    columns = by_field(sorted(mentions), fields)
    if not all(columns):
        return []
    count = max(map(len, columns))
    return [tuple(column[min(n, len(column) - 1)] for column in columns) for n in range(count)]
