"""A refined model's weights: as floats while they are trained, and as bytes in the file."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tokid.errors import ModelError
from tokid.model.file import Contents
from tokid.model.states import States
from tokid.training.generative import allowed_steps

LANES = 8
FIRST_HISTORY = 1.0

# A feature whose weights all stay under this changes almost no decision.
_NEGLIGIBLE = 0.03
_HISTORY_STEPS = 8  # stored steps to a doubling

Floats = NDArray[np.float32]


def rows_of(keys: NDArray[np.uint32]) -> NDArray[np.int64]:
    return (keys & 7).astype(np.int64) + 1


@dataclass
class Weights:
    """`history` is AdaGrad's sum of squared gradients: how much evidence stands behind each row."""

    keys: NDArray[np.uint32]
    rows: Floats
    history: Floats
    transitions: Floats
    transition_history: Floats

    @classmethod
    def blank(cls, keys: NDArray[np.uint32], states: States) -> Weights:
        count, width = int(rows_of(keys).sum()), -(-len(states) // LANES) * LANES
        return cls(
            keys,
            np.zeros((count, width), np.float32),
            np.full(count, FIRST_HISTORY, np.float32),
            np.where(allowed_steps(states), 0, -np.inf).astype(np.float32),
            np.full((len(states),) * 2, FIRST_HISTORY, np.float32),
        )

    def resume(self, stored: Contents, old: States, states: States) -> None:
        """Take up a stored model's weights. Its features are the first of ours, and its labels among ours."""
        arrays, columns = stored.arrays, [states.index[state] for state in old.all]
        sizes = rows_of(np.asarray(arrays["features.keys"]))
        evidence, step_evidence = (
            np.asarray(arrays.get(name, ())) for name in ("features.history", "history")
        )
        if evidence.shape != sizes.shape or step_evidence.shape != (len(old),) * 2:
            raise ModelError("the model's training history is not valid; train it again")
        rows = np.asarray(arrays["features.weights"])[:-LANES].reshape(-1, len(old)) * stored.info["unit"]
        self.rows[: len(rows), columns] = rows
        self.history[: len(rows)] = np.repeat(2 ** (evidence / _HISTORY_STEPS), sizes)
        self.transitions[np.ix_([*columns, -1], [*columns, -1])] = arrays["transitions"]
        self.transition_history[np.ix_(columns, columns)] = 2 ** (step_evidence / _HISTORY_STEPS)

    def freeze(self, states: States, max_bytes: int | None) -> tuple[dict[str, NDArray[Any]], float]:
        """The arrays of the features that matter most, and the value of one step of their weights."""
        sizes = rows_of(self.keys)
        firsts = np.cumsum(sizes) - sizes
        rows = self.rows[:, : len(states)]
        reach = np.maximum.reduceat(np.abs(rows).max(axis=1), firsts)
        history = np.maximum.reduceat(self.history, firsts)
        kept = reach >= _NEGLIGIBLE
        if max_bytes is not None:
            cost = (sizes * len(states) + 5) * kept
            order = np.argsort(-reach * np.sqrt(np.log1p(history) / sizes), kind="stable")
            kept[order[np.cumsum(cost[order]) > max_bytes]] = False
        unit = float(np.float32(min(max(float(reach.max()), 1.0), 4.0) / 127))
        steps = np.clip(np.rint(rows[np.repeat(kept, sizes)] / unit), -127, 127).astype(np.int8)
        return {
            "features.keys": self.keys[kept],
            "features.weights": np.pad(steps.ravel(), (0, LANES)),
            "features.history": _stored_history(history[kept]),
            "transitions": self.transitions,
            "history": _stored_history(self.transition_history),
        }, unit


def _stored_history(history: Floats) -> NDArray[np.uint8]:
    return np.clip(np.rint(np.log2(history, dtype=float) * _HISTORY_STEPS), 0, 255).astype(np.uint8)
