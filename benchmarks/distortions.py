"""The same labelled text as people would really write or send it."""

from __future__ import annotations

import textwrap
import unicodedata
from collections.abc import Callable, Sequence
from itertools import accumulate

import regex

from tokid import Document, Span

_TOKENISER_SPACE = regex.compile(
    r" (?=[,.;:!?%)\]”»](?!\w)|['’](?:s|m|d|re|ve|ll)\b|n['’]t\b)|(?<=[(\[“«$]) "
)
_WIDTH = 72


def _rewritten(document: Document, pieces: Sequence[str]) -> Document:
    """A document with each character replaced by its piece, and its spans moved along."""
    at = [0, *accumulate(map(len, pieces))]
    return Document("".join(pieces), [Span(at[s.start], at[s.end], s.label) for s in document.spans])


def each_character(change: Callable[[str], str]) -> Callable[[Document], Document]:
    return lambda document: _rewritten(document, [change(character) for character in document.text])


def raw(document: Document) -> Document:
    """Punctuation is put back on its word, and sentences run on in one paragraph."""
    pieces = list(document.text)
    for space in _TOKENISER_SPACE.finditer(document.text):
        pieces[space.start()] = ""
    for line_end in regex.finditer(r"(?<=\p{Sentence_Terminal}\W{0,3})\n", document.text):
        pieces[line_end.start()] = "" if document.text[line_end.start() - 1] in "。！？」" else " "
    return _rewritten(document, pieces)


def wrapped(document: Document) -> Document:
    """Raw text, broken at the last space that fits a line; unspaced text, at half the width."""
    document = raw(document)
    pieces = list(document.text)
    for line in regex.finditer(r"[^\n]+", document.text):
        spaced = line[0].count(" ") > len(line[0]) / 20
        parts = textwrap.wrap(
            line[0],
            _WIDTH if spaced else _WIDTH // 2,
            expand_tabs=False,
            replace_whitespace=False,
            drop_whitespace=False,
            break_long_words=not spaced,
            break_on_hyphens=False,
        )
        for length in list(accumulate(map(len, parts)))[:-1]:
            last = line.start() + length - 1
            if spaced:
                pieces[last if pieces[last] == " " else last + 1] = "\n"
            elif all(span.end != last + 1 for span in document.spans):
                pieces[last] += "\n"
    return _rewritten(document, pieces)


DISTORTIONS = {
    "raw": raw,
    "wrapped": wrapped,
    "NFD": each_character(lambda character: unicodedata.normalize("NFD", character)),
    "CAPITALS": each_character(str.upper),
    "lower case": each_character(str.lower),
}
