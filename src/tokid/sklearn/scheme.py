"""The way that a user's tags spell out spans, so that predictions come back spelled the same."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

OUTSIDE = "O"

_PREFIXED = re.compile(r"([BIMESLU])-(.+)", re.DOTALL)

# The index of a span's first token and of the token after its last, and its label.
Run = tuple[int, int, str]


class Scheme:
    """IOB2, IOB1, IO, BIOES, BILOU or BMES. Other tags, such as parts of speech, mark one token each."""

    def __init__(self, tag_lists: Sequence[Sequence[str]]) -> None:
        self.tags = sorted({tag for tags in tag_lists for tag in tags})
        self._is_prefixed = all(_PREFIXED.fullmatch(tag) for tag in self.tags if tag != OUTSIDE)
        prefixes = {tag[0] for tag in self.tags}
        self._inside = "M" if "M" in prefixes else "I"
        self._last, self._alone = "ES" if prefixes & {"E", "S"} else "LU" if prefixes & {"L", "U"} else "IB"
        # IOB1 and IO open a span with I, unless it touches one of the same label.
        openings = Counter(
            tag[0]
            for tags in tag_lists
            for before, tag in pairwise([OUTSIDE, *tags])
            if before[1:] != tag[1:]
        )
        self._opens_with_inside = self._alone == "B" and openings["I"] > openings["B"]
        self._parts_neighbours = "B" in prefixes

    def runs(self, tags: Sequence[str]) -> list[Run]:
        """As in conlleval, a tag that continues nothing opens a span."""
        runs: list[Run] = []
        unfinished = None
        for index, tag in enumerate(tags):
            match = _PREFIXED.fullmatch(tag) if self._is_prefixed else None
            prefix, label = match.groups() if match else ("S", tag)
            if label == unfinished and prefix in "IMEL":
                runs[-1] = (runs[-1][0], index + 1, label)
            elif tag != OUTSIDE:
                runs.append((index, index + 1, label))
            unfinished = label if prefix in "BIM" else None
        return runs

    def write(self, runs: Sequence[Run], length: int) -> list[str]:
        tags = [OUTSIDE] * length
        previous = None
        for start, end, label in runs:
            for index in range(start, end):
                spellings = self.spellings(
                    label, index == start, index == end - 1, float(previous == (start, label))
                )
                tags[index] = max(spellings, key=spellings.__getitem__)
            previous = (end, label)
        return tags

    def spellings(self, label: str, is_first: bool, is_last: bool, touches: float) -> dict[str, float]:
        """The tags for a token at this place in a span, with their shares.

        `touches` is the chance that a span of the same label ends just before, which IOB1 needs to know.
        """
        if not self._is_prefixed:
            return {label: 1.0}
        if is_first and self._opens_with_inside:
            share = touches if self._parts_neighbours else 0.0
            return {f"B-{label}": share, f"I-{label}": 1 - share}
        prefix = (self._alone if is_last else "B") if is_first else (self._last if is_last else self._inside)
        return {f"{prefix}-{label}": 1.0}
