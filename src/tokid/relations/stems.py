"""Words as the relation models compare them: stemmed, in lower case, and with all numbers alike."""

from __future__ import annotations

import functools
import unicodedata
from collections.abc import Callable

import snowballstemmer

from tokid.errors import UsageError

NUMBER = "<number>"
NO_STEMMER = "none"
_LONGEST_STEMMED = 40

Stemmer = Callable[[str], str]


@functools.cache
def stemmer(name: str) -> Stemmer:
    """`porter`, a language that Snowball knows, or `none`."""
    names = [*sorted(snowballstemmer.algorithms()), NO_STEMMER]
    if name not in names:
        raise UsageError(f"there is no stemmer {name!r}; choose from {', '.join(names)}")

    @functools.lru_cache(1 << 16)
    def stem(word: str) -> str:
        word = unicodedata.normalize("NFKC", word).replace("\xad", "").casefold().replace("’", "'")
        if name == NO_STEMMER or not 3 < len(word) < _LONGEST_STEMMED:
            return word
        # A Snowball stemmer has state, so threads cannot share one.
        return str(snowballstemmer.stemmer(name).stemWord(word))

    return stem


def term_of(word: str, stem: Stemmer) -> str:
    return NUMBER if word[0].isdigit() and word.replace(".", "").replace(",", "").isdigit() else stem(word)


def plain(text: str) -> str:
    """A field's text in the form in which tuples are told apart: NFC, with single spaces."""
    return unicodedata.normalize("NFC", " ".join(text.split()))
