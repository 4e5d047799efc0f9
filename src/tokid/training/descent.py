"""The passes over the corpus: how many, in what order, and which weights are kept."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tokid.model.kinds import KINDS
from tokid.model.states import States
from tokid.training._features import FeatureStore
from tokid.training._refine import Refiner
from tokid.training.weights import Weights

Progress = Callable[[str, int, int], None]
Pieces = NDArray[np.int64]

H = dict(
    rate=0.09,
    trate=0.3,
    drop=0.3,
    lex=0.4,
    miss=2.0,
    wrong=1.0,
    false=0.5,
    most=16,
    least=6,
    trace=0,
    fin=0.5,
    tol=0.01,
    ct=1, beta=1.5, shrink=1, show=0, use=1, folds=10,
    rt=1,
    st=0,
)
# Tokens times squared states in one compiled call: short enough for Ctrl-C and the progress bar.
_WORK_IN_A_CALL = 30_000_000
_FEWEST_STEPS_IN_A_PASS = 100


class Descent:
    """Trains `weights`. `averaged` is the mean of where they stood after each pass, later ones counting more."""

    def __init__(
        self, store: FeatureStore, weights: Weights, states: States, unknown: NDArray[np.uint8], seed: int
    ) -> None:
        self.weights = weights
        self.averaged = replace(weights, rows=weights.rows.copy(), transitions=weights.transitions.copy())
        costs = _costs(states)
        self._learner, self._judge = (
            Refiner(store, w.rows, w.history, w.transitions, w.transition_history, costs, unknown, seed)
            for w in (self.weights, self.averaged)
        )
        self._learner.class_tie, self._learner.role_tie, self._learner.span_tie = H["ct"], H["rt"], H["st"]
        self._allowed = np.isfinite(weights.transitions)
        self._rng = np.random.RandomState(seed)  # its stream is the same in every numpy
        self._lengths = store.piece_table()[1] * (len(states) + 32) ** 2
        self._dropout = np.full(KINDS, H["drop"], np.float32)
        self._dropout[[0, 1, 12, 13, 24, 28, 33, 42, 46]] = H["lex"]
        for k, v in H.items():
            if k[0] == "k":
                self._dropout[int(k[1:])] = v
        self._passes_averaged = 0

    def run(self, learning: Pieces, held_out: Pieces, then_learned: bool, progress: Progress) -> NDArray[Any]:
        """Learn until the held-out pieces stop improving, and from these too if `then_learned`.

        Returns the probability and rightness of each span found in them while they were still unseen.
        """
        best, found = np.inf, np.zeros((0, 2))
        for passes in range(1, int(H["most"]) + 1):
            self._pass(learning, f"Refining, pass {passes}", progress)
            if len(held_out) and (passes >= H["least"] - 1 or H["trace"]):
                loss, spans, found = self._judge.judge(held_out)
                if H["trace"]:
                    print(
                        passes,
                        round(loss),
                        round(200 * found[:, 1].sum() / (spans + len(found)), 1),
                        end=" | ",
                    )
                if loss > (1 - H["tol"]) * best and passes >= H["least"]:
                    break
                best = min(best, loss)
        bias = self._best_bias(held_out)
        found = self._judge_with(bias, held_out)[2]
        if then_learned and len(held_out):
            self._passes_averaged = 0
            self._pass(np.tile(held_out, 2), "Refining on the held-out part", progress)
            self._passes_averaged = 0
            for extra in range(1, int(passes * H["fin"]) + 1):
                self._pass(np.concatenate([learning, held_out]), f"Refining, pass {passes + extra}", progress)
        self.averaged.transitions[:, 0] -= bias
        return found

    def _judge_with(self, bias: float, pieces: Pieces) -> tuple[float, int, NDArray[Any]]:
        unbiased = self.averaged.transitions[:, 0].copy()
        self.averaged.transitions[:, 0] -= bias
        verdict = self._judge.judge(pieces)
        self.averaged.transitions[:, 0] = unbiased
        return verdict

    def _best_bias(self, pieces: Pieces) -> float:
        """How much to hold against plain text. Recall counts for more here than in F1, since new text has
        more new names than held-out text has. A parabola smooths the noise of a small sample."""
        biases = np.array([-1, -0.5, 0, 0.5, 1, 1.5, 2])
        scores = []
        for bias in biases:
            _, spans, found = self._judge_with(bias, pieces)
            scores.append((1 + H["beta"]) * found[:, 1].sum() / max(H["beta"] * spans + len(found), 1))
        fine = np.linspace(biases[0], biases[-1], 31)
        smooth = np.polyval(np.polyfit(biases, scores, 2), fine)
        best = float(fine[np.argmax(smooth - H["shrink"] / (spans + 1) * fine**2)])
        if H["show"]: print(round(best,1), end=" ")
        return best * H["use"]

    def _pass(self, pieces: Pieces, stage: str, progress: Progress) -> None:
        repeats = min(-(-_FEWEST_STEPS_IN_A_PASS // len(pieces)), 3)
        order = np.concatenate([self._rng.permutation(pieces) for _ in range(repeats)])
        calls = min(len(order), 1 + int(self._lengths[order].sum()) // _WORK_IN_A_CALL)
        for done, part in enumerate(np.array_split(order, calls), 1):
            self._learner.learn(part, H["rate"], H["trate"], self._dropout)
            progress(stage, done, calls)
        self._passes_averaged += 1
        share = np.float32(2 / (self._passes_averaged + 1))
        self.averaged.rows += share * (self.weights.rows - self.averaged.rows)
        mean, now = self.averaged.transitions, self.weights.transitions
        mean[self._allowed] += share * (now[self._allowed] - mean[self._allowed])


def _costs(states: States) -> NDArray[np.float32]:
    """The margin by which a wrong state must lose. Missing a span costs most, which favours recall."""
    costs = np.full((len(states),) * 2, H["wrong"], np.float32)
    costs[:, 0], costs[0, :] = H["miss"], H["false"]
    np.fill_diagonal(costs, 0)
    return costs
