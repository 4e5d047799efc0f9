"""Splitting a corpus for cross-validation, so that no text is on both sides."""

from __future__ import annotations

import random
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from tokid.document import Document
from tokid.errors import InputError, TokidWarning, UsageError
from tokid.evaluation.metrics import Outcome
from tokid.evaluation.scoring import outcomes_of
from tokid.training.partial import mark_label_sets
from tokid.training.trainer import train

if TYPE_CHECKING:
    from tokid import Model

Group = list[Document]
Progress = Callable[[str, int, int], None]


class Fold(NamedTuple):
    train: list[Group]
    test: list[Group]


def grouped(corpus: Sequence[Document], key: str | None = None) -> list[Group]:
    """Documents that must stay together: those with the same text, or the same value of the field `key`."""
    leaders = list(range(len(corpus)))

    def leader_of(number: int) -> int:
        while leaders[number] != number:
            leaders[number] = leaders[leaders[number]]
            number = leaders[number]
        return number

    first_with: dict[tuple[str, str], int] = {}
    for number, document in enumerate(corpus):
        marks = [("text", " ".join(document.text.split()))]
        if key is not None:
            if key not in document.extra:
                raise InputError(f"there is no field {key!r} to group by", document.source, document.line)
            marks.append(("field", repr(document.extra[key])))
        for mark in marks:
            leaders[leader_of(number)] = leader_of(first_with.setdefault(mark, number))
    groups: dict[int, Group] = {}
    for number, document in enumerate(corpus):
        groups.setdefault(leader_of(number), []).append(document)
    return list(groups.values())


def make_folds(corpus: Sequence[Document], count: int, seed: int = 0, key: str | None = None) -> list[Fold]:
    """Each group is tested once. `train` is shuffled, so any first part of it is a fair sample."""
    if count < 2:
        raise UsageError(f"cross-validation needs 2 folds or more, not {count}")
    groups = grouped(mark_label_sets(corpus), key)
    if len(groups) < count:
        raise InputError(f"{count} folds need {count} different documents, but the corpus has {len(groups)}")
    random.Random(seed).shuffle(groups)
    return [
        Fold([group for n, group in enumerate(groups) if n % count != held_out], groups[held_out::count])
        for held_out in range(count)
    ]


def documents_in(groups: Sequence[Group]) -> list[Document]:
    return [document for group in groups for document in group]


def train_quietly(documents: Sequence[Document], settings: Mapping[str, Any]) -> Model:
    """Without the warnings about the corpus, which would come again for every fold."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", TokidWarning)
        return train(documents, **settings)


def cross_validate(
    folds: Sequence[Fold], settings: Mapping[str, Any], progress: Progress | None = None
) -> Iterator[Outcome]:
    """Every document as tagged by a model that was trained without it."""
    for done, fold in enumerate(folds):
        if progress:
            progress("Cross-validating", done, len(folds))
        yield from outcomes_of(train_quietly(documents_in(fold.train), settings), documents_in(fold.test))
