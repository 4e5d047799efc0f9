"""Removing the separators, quotes and brackets that a style puts round a field."""

from __future__ import annotations

import re

SEPARATORS = " ,;:.–—―-/|，；：．。、・"
BRACKETS = "()[]（）［］【】"
DASH = "[-‐‑‒–—―−~～〜－]"

_CLOSERS = {
    "(": ")", "[": "]", "（": "）", "［": "］", "【": "】", "<": ">", "{": "}", "〔": "〕",
    "“": '”"“', '"': '"”', "‘": "’'", "'": "'’", "`": "'’", "”": "”", "’": "’", "„": '“”"', "‚": "‘’",
    "«": "»", "»": "«»", "‹": "›", "›": "‹", "「": "」", "『": "』", "《": "》", "〈": "〉", "*": "*",
    "_": "_",
}  # fmt: skip
_OPENERS = {
    closer: "".join(opener for opener, closers in _CLOSERS.items() if closer in closers)
    for closer in "".join(_CLOSERS.values())
}
_APOSTROPHES = "'’"
_ABBREVIATION = re.compile(
    r"(?:\b[^\W\d]\.[^\W\d]|\b(?:Inc|Ltd|Co|Corp|Bros|Jr|Sr|etc|al|spp?|nov|Univ|Publ?))$"
)


def trim(text: str) -> str:
    """Strip separators, a pair of quotes or brackets round the whole, and a half whose partner is missing."""
    text = text.strip(SEPARATORS)
    if text[:1] not in _CLOSERS and text[-1:] not in _OPENERS:
        return text
    for _ in range(4):
        if not text or (text[0] not in _CLOSERS and text[-1] not in _OPENERS):
            break
        inner = _unwrap(text)
        if inner == text:
            break
        text = inner.strip(SEPARATORS)
    return text


def _unwrap(text: str) -> str:
    first, last, inner = text[0], text[-1], text[1:-1]
    closers = _CLOSERS.get(first)
    if closers:
        if last in closers and not _closes_early(inner, first, last):
            return inner
        if not any(closer in text[1:] for closer in closers):
            return text[1:]
    openers = _OPENERS.get(last)
    if openers and not any(opener in text[:-1] for opener in openers):
        return text if last in _APOSTROPHES and text[-2:-1] == "s" else text[:-1]
    return text


def _closes_early(inner: str, opener: str, closer: str) -> bool:
    """Whether the outer marks belong to two pairs, as in “Us” and “Them”."""
    at = inner.find(closer)
    if at <= 0:
        return False
    if closer in _APOSTROPHES:
        return inner[at + 1 : at + 2] == " " and f" {opener}" in inner[at:] and opener not in inner[:at]
    if opener == closer:
        return inner[at - 1] not in " (" + opener
    return opener not in inner[:at]


def trim_phrase(text: str) -> str:
    """Trim, but leave the full stop of a closing abbreviation or ellipsis."""
    phrase = trim(text)
    if "." not in text:
        return phrase
    if not phrase[-5:].isalpha() and _ABBREVIATION.search(phrase[-5:]) and phrase + "." in text:
        return phrase + "."
    return phrase + "..." if "..." in text and phrase + "..." in text else phrase
