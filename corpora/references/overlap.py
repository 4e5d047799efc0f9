"""Find references that cite the same work as a held-out one, in whatever style."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable

from corpora.references.fields import Reference, text_of

WORD = re.compile(r"[^\W_]{2,}")
SHARED_OF_ALL_WORDS = 0.7
SHARED_OF_TITLE_WORDS = 0.8
# Many works are called "Introduction": a shorter title counts only beside a shared name.
DISTINCTIVE_TITLE_WORDS = 5
NOT_NAMES = frozenset({"and", "et", "al", "ed", "eds", "in", "de", "van"})


def words(text: str) -> frozenset[str]:
    letters = (c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return frozenset(WORD.findall("".join(letters).lower().replace("- ", "")))


def field_words(reference: Reference, *labels: str) -> frozenset[str]:
    return words(" ".join(text for label, text in reference if label in labels))


class SetIndex:
    """Look up sets of words by Jaccard similarity."""

    def __init__(self, sets: Iterable[frozenset[str]]) -> None:
        self._sizes: list[int] = []
        self._holders: dict[str, list[int]] = defaultdict(list)
        for number, members in enumerate(sets):
            self._sizes.append(len(members))
            for word in members:
                self._holders[word].append(number)

    def similar(self, members: frozenset[str], threshold: float) -> list[int]:
        shared = Counter(number for word in members for number in self._holders.get(word, ()))
        return [
            number
            for number, count in shared.items()
            if count >= threshold * (len(members) + self._sizes[number] - count)
        ]


class HeldOut:
    """`reference in held_out` is true of a near-duplicate: nearly the same words, or the same title."""

    def __init__(self, references: list[Reference]) -> None:
        self._texts = SetIndex(words(text_of(reference)) for reference in references)
        self._titles = SetIndex(field_words(reference, "title") for reference in references)
        self._names = [field_words(reference, "author", "editor") - NOT_NAMES for reference in references]

    def __contains__(self, reference: Reference) -> bool:
        if self._texts.similar(words(text_of(reference)), SHARED_OF_ALL_WORDS):
            return True
        title = field_words(reference, "title")
        same_title = self._titles.similar(title, SHARED_OF_TITLE_WORDS)
        if same_title and len(title) >= DISTINCTIVE_TITLE_WORDS:
            return True
        names = field_words(reference, "author", "editor")
        return any(names & self._names[number] for number in same_title)

    def remove_from(self, references: Iterable[Reference]) -> list[Reference]:
        return [reference for reference in references if reference not in self]
