"""The questions asked of a model and one sequence."""

from __future__ import annotations

from numpy.typing import ArrayLike

from tokid.hmm.discrete import HMM, trellis_of
from tokid.hmm.trellis import Floats, Integers, Trellis


def _trellis(model: HMM, sequence: ArrayLike) -> Trellis:
    return trellis_of(model, sequence)


def forward(model: HMM, sequence: ArrayLike) -> Floats:
    """Row t, column s: the log-probability of the symbols up to and including t, and of state s at t."""
    return _trellis(model, sequence).forward()


def backward(model: HMM, sequence: ArrayLike) -> Floats:
    """Row t, column s: the log-probability of the symbols after t, given state s at t."""
    return _trellis(model, sequence).backward()


def log_likelihood(model: HMM, sequence: ArrayLike) -> float:
    """The natural logarithm of the sequence's probability: -inf if it is impossible, 0 if it is empty."""
    return _trellis(model, sequence).log_likelihood()


def posteriors(model: HMM, sequence: ArrayLike) -> Floats:
    """Row t, column s: the probability of state s at t, given the whole sequence."""
    return _trellis(model, sequence).posteriors()


def posterior_decode(model: HMM, sequence: ArrayLike) -> Integers:
    """The likeliest state at each position. Together they need not form a possible path."""
    states: Integers = posteriors(model, sequence).argmax(axis=1)
    return states


def viterbi(model: HMM, sequence: ArrayLike) -> Integers:
    """The states of the likeliest path."""
    return _trellis(model, sequence).best_path()
