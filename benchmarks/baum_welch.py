"""Baum-Welch beside hmmlearn, from the same start on the same sequences: python -m benchmarks.baum_welch"""

from __future__ import annotations

import logging
import time
from collections.abc import Callable
from functools import partial

import numpy as np
from hmmlearn.hmm import CategoricalHMM

from benchmarks.common import print_table
from tokid import hmm

ITERATIONS = 5
# States, symbols, sequences and their length.
PROBLEMS = [(2, 30, 1, 200_000), (10, 1000, 5000, 30), (10, 1000, 1, 150_000), (50, 5000, 100, 300)]


def with_tokid(start: hmm.HMM, sequences: np.ndarray) -> np.ndarray:
    return hmm.baum_welch(start, sequences, iterations=ITERATIONS, tolerance=-np.inf).model.emissions


def with_hmmlearn(implementation: str, start: hmm.HMM, sequences: np.ndarray) -> np.ndarray:
    peer = CategoricalHMM(
        len(start.start), n_iter=ITERATIONS, tol=-np.inf, init_params="", implementation=implementation
    )
    peer.n_features = start.emissions.shape[1]
    peer.startprob_, peer.transmat_, peer.emissionprob_ = start.start, start.transitions, start.emissions
    return peer.fit(sequences.reshape(-1, 1), [len(sequence) for sequence in sequences]).emissionprob_


def cpu_timed(work: Callable[[], np.ndarray]) -> tuple[np.ndarray, float]:
    started = time.process_time()
    return work(), time.process_time() - started


def main() -> None:
    logging.getLogger("hmmlearn").setLevel(logging.ERROR)
    rows = []
    for states, symbols, count, length in PROBLEMS:
        start = hmm.HMM.random(states, symbols)
        sequences = np.random.default_rng(0).zipf(1.2, (count, length)) % symbols
        ours, seconds = cpu_timed(partial(with_tokid, start, sequences))
        theirs, scaling = cpu_timed(partial(with_hmmlearn, "scaling", start, sequences))
        _, logs = cpu_timed(partial(with_hmmlearn, "log", start, sequences))
        speed = ITERATIONS * sequences.size / seconds / 1e6
        difference = f"{abs(ours - theirs).max():.0e}"
        rows.append([states, f"{count:,} x {length:,}", speed, logs / seconds, scaling / seconds, difference])
    header = [
        "States",
        "Sequences",
        "M symbols/s",
        "x hmmlearn log",
        "x hmmlearn scaling",
        "Largest difference",
    ]
    print_table(f"Baum-Welch, {ITERATIONS} iterations", header, rows)


if __name__ == "__main__":
    main()
