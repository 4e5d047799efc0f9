"""Keep the sentences of the reported test sets out of training."""

from __future__ import annotations

import re
from functools import cache

import tokid
from corpora.newsletter.paths import SHARED_CORPORA

_TEST_SETS = ("entities/en-ewt/test.jsonl", "entities/en-wikigold/test.jsonl", "newsletters/dev.jsonl")
_RUN_WORDS = 10


def _runs(text: str) -> set[tuple[str, ...]]:
    words = re.findall(r"\w+", text.lower())
    return {tuple(words[start : start + _RUN_WORDS]) for start in range(len(words) - _RUN_WORDS + 1)}


@cache
def _test_runs() -> set[tuple[str, ...]]:
    return {
        run
        for name in _TEST_SETS
        for document in tokid.read_corpus(SHARED_CORPORA / name)
        for run in _runs(document.text)
    }


def overlaps_a_test_set(text: str) -> bool:
    return not _test_runs().isdisjoint(_runs(text))
