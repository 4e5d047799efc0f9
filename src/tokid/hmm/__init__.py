"""The classic HMM algorithms, on arrays or on a trained model and a text. `__all__` is public."""

from tokid.hmm.discrete import HMM
from tokid.hmm.inference import backward, forward, log_likelihood, posterior_decode, posteriors, viterbi
from tokid.hmm.learning import Fit, baum_welch, estimate
from tokid.hmm.text import posterior_spans, state_names, token_offsets

__all__ = [
    "HMM",
    "Fit",
    "backward",
    "baum_welch",
    "estimate",
    "forward",
    "log_likelihood",
    "posterior_decode",
    "posterior_spans",
    "posteriors",
    "state_names",
    "token_offsets",
    "viterbi",
]
