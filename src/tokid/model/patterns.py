"""Regular expressions whose matches a refined model weighs as evidence."""

from __future__ import annotations

from array import array
from collections.abc import Iterable

import regex

from tokid.errors import UsageError


class Patterns:
    def __init__(self, named: Iterable[tuple[str, str]]) -> None:
        self._compiled = []
        for label, pattern in named:
            try:
                self._compiled.append(regex.compile(pattern))
            except (regex.error, RecursionError, OverflowError) as error:
                raise UsageError(f"the pattern for {label} is not valid: {error}") from None

    def __call__(self, text: str) -> array[int]:
        """The start, end and pattern of each match, flat and in the order of the text."""
        matches = sorted(
            (*match.span(), number)
            for number, pattern in enumerate(self._compiled)
            for match in pattern.finditer(text, concurrent=True)
            if match.end() > match.start()
        )
        return array("q", [value for match in matches for value in match])
