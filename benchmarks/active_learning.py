"""How many corrected documents `tokid review` needs when the least confident come first, beside random order.

python -m benchmarks.active_learning [CORPUS...] [--runs 3] [--budget 400]

A correction is simulated by handing over a document's gold spans. Both orders start from the same random
documents, retrain after each batch, and are scored on the test split.
"""

from __future__ import annotations

import argparse
import random
import warnings
from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

import tokid
from benchmarks.common import f1, print_table, read_split
from tokid import Document
from tokid.review.learner import certainty

FIRST_BATCH = 10
# Each batch adds this share to the documents so far. The page itself retrains after every document.
GROWTH = 0.2


class Point(NamedTuple):
    documents: float
    words: float
    f1: float


def simulate(
    pool: Sequence[Document], test: Sequence[Document], budget: int, seed: int, ranked: bool
) -> list[Point]:
    waiting = random.Random(seed).sample(pool, len(pool))
    accepted: list[Document] = []
    curve = []
    while len(accepted) < budget:
        batch = min(max(FIRST_BATCH, round(GROWTH * len(accepted))), budget - len(accepted))
        accepted, waiting = accepted + waiting[:batch], waiting[batch:]
        score = 0.0
        if any(document.spans for document in accepted):
            model = tokid.train(accepted)
            score = f1(test, model.tag_many(document.text for document in test))
            if ranked:
                waiting.sort(key=lambda document: certainty(model, document.text))
        curve.append(Point(len(accepted), sum(len(document.text.split()) for document in accepted), score))
    return curve


def mean_curve(curves: Sequence[Sequence[Point]]) -> list[Point]:
    return [Point(*map(fmean, zip(*points, strict=True))) for points in zip(*curves, strict=True)]


def first_reaching(curve: Sequence[Point], target: float) -> Point | None:
    """Where a curve first gets to an F1, interpolated between its points."""
    for before, after in zip([Point(0, 0, 0), *curve], curve, strict=False):
        if after.f1 >= target:
            share = (target - before.f1) / (after.f1 - before.f1) if after.f1 > before.f1 else 1
            return Point(*(a + share * (b - a) for a, b in zip(before, after, strict=True)))
    return None


def compare(name: str, runs: int, budget: int) -> list[list[object]]:
    pool, test = read_split(name, "train"), read_split(name, "test")
    budget = min(budget, len(pool) // 2)
    shuffled, ranked = (
        mean_curve([simulate(pool, test, budget, seed, ranked) for seed in range(runs)])
        for ranked in (False, True)
    )
    rows = []
    for share in (0.25, 0.5, 1):
        target = min(shuffled, key=lambda point: abs(point.documents - share * budget)).f1
        reached = [first_reaching(curve, target) for curve in (shuffled, ranked)]
        documents = [f"{point.documents:,.0f}" if point else f"over {budget}" for point in reached]
        words = [f"{point.words:,.0f}" if point else "" for point in reached]
        rows.append([name, target, *documents, *words])
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", nargs="*", default=["anystyle-core", "en-btc"])
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--budget", type=int, default=400, help="documents; at most half of a corpus is used")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", tokid.TokidWarning)
    print_table(
        f"Corrections needed to reach the same F1, mean of {arguments.runs} runs",
        ["Corpus", "F1", "Documents, random", "least confident", "Words, random", "least confident"],
        (row for name in arguments.corpora for row in compare(name, arguments.runs, arguments.budget)),
    )


if __name__ == "__main__":
    main()
