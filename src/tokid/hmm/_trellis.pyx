"""The sums over state paths, in double precision. Callers check shapes and symbols first."""

from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport INFINITY, exp, log
from libc.stdint cimport int32_t, int64_t
from libc.string cimport memset

import numpy as np

# No factor other than zero is let below FLOOR, so a product of three never underflows.
cdef double FLOOR = 1e-100
cdef double NEGLIGIBLE = 1e-14
cdef int64_t STEPS_BETWEEN_SIGNAL_CHECKS = 1 << 24


cdef inline int spend(int64_t* budget, Py_ssize_t states) except -1 nogil:
    budget[0] -= states * states + 32
    if budget[0] < 0:
        budget[0] = STEPS_BETWEEN_SIGNAL_CHECKS
        with gil:
            PyErr_CheckSignals()
    return 0


cdef inline void add_scaled(double* total, const double* row, double weight, Py_ssize_t size) noexcept nogil:
    cdef Py_ssize_t i
    if weight != 0:
        for i in range(size):
            total[i] += weight * row[i]


cdef inline void multiply(
    double* out, const double* left, const double* rows, Py_ssize_t size
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(size):
        out[i] = left[0] * rows[i]
    for i in range(1, size):
        add_scaled(out, rows + i * size, left[i], size)


cdef inline double lift(double value) noexcept nogil:
    return FLOOR if 0 < value < FLOOR else value


cdef double log_inflow(
    const double[::1] before, const double[:, ::1] transitions, Py_ssize_t state
) noexcept nogil:
    cdef double best = -INFINITY, total = 0
    cdef Py_ssize_t i
    for i in range(before.shape[0]):
        best = max(best, before[i] + transitions[i, state])
    if best == -INFINITY:
        return best
    for i in range(before.shape[0]):
        total += exp(before[i] + transitions[i, state] - best)
    return best + log(total)


def arrivals(const double[::1] start, const double[:, ::1] transitions, const double[:, ::1] scores):
    """The log-sum of all paths into each state at each position, before that position's own score."""
    cdef Py_ssize_t length = scores.shape[0], states = start.shape[0], t, s
    cdef double best, shift = max(np.max(transitions), -1e300)
    cdef const double[:, ::1] weights = np.exp(np.asarray(transitions) - shift)
    cdef double[::1] before = np.empty(states), scaled = np.empty(states)
    cdef int64_t budget = STEPS_BETWEEN_SIGNAL_CHECKS
    result = np.full((length, states), -np.inf)
    cdef double[:, ::1] out = result
    if length == 0:
        return result
    out[0, :] = start
    with nogil:
        for t in range(1, length):
            spend(&budget, states)
            best = -INFINITY
            for s in range(states):
                before[s] = out[t - 1, s] + scores[t - 1, s]
                best = max(best, before[s])
            if best == -INFINITY:
                break
            for s in range(states):
                scaled[s] = exp(before[s] - best)
            multiply(&out[t, 0], &scaled[0], &weights[0, 0], states)
            for s in range(states):
                # A sum this small may have lost terms to underflow, so it is redone in logs.
                if out[t, s] < 1e-280:
                    out[t, s] = log_inflow(before, transitions, s)
                else:
                    out[t, s] = log(out[t, s]) + best + shift
    return result


def best_path(
    const double[::1] start,
    const double[:, ::1] transitions,
    const double[::1] final,
    const double[:, ::1] scores,
):
    """The states of the highest-scoring path through one position or more, and its score."""
    cdef Py_ssize_t length = scores.shape[0], states = start.shape[0], t, i, j
    cdef int32_t[:, ::1] sources = np.zeros((length, states), np.int32)
    cdef double[::1] before = np.add(start, scores[0]), now = np.empty(states)
    cdef int64_t budget = STEPS_BETWEEN_SIGNAL_CHECKS
    result = np.empty(length, np.int64)
    cdef int64_t[::1] path = result
    with nogil:
        for t in range(1, length):
            spend(&budget, states)
            for j in range(states):
                now[j] = -INFINITY
                for i in range(states):
                    if before[i] + transitions[i, j] > now[j]:
                        now[j] = before[i] + transitions[i, j]
                        sources[t, j] = <int32_t>i
            for j in range(states):
                before[j] = now[j] + scores[t, j]
    totals = np.add(before, final)
    path[length - 1] = totals.argmax()
    for t in range(length - 1, 0, -1):
        path[t - 1] = sources[t, path[t]]
    return result, float(totals.max())


cdef class Counter:
    """Adds up the expected counts of sequences by scaled forward and backward passes.

    Lifting tiny values to FLOOR overstates some paths and loses none. If those paths still carry no
    weight, the result stands; if they do, `add` leaves the sequence for the caller to redo in logs.
    """

    cdef readonly object start, transitions, final, emissions
    cdef const double[::1] entries, exits
    cdef const double[:, ::1] moves, moves_back, emits
    cdef double[::1] start_counts, final_counts, scales, alpha, beta, ratio
    cdef double[:, ::1] move_counts, emit_counts, cells, pairs
    cdef Py_ssize_t states
    cdef int64_t budget

    def __init__(self, start, transitions, final, emissions):
        """The arguments are log-probabilities; `emissions` has a row for each symbol."""
        def lifted(logs):
            return np.ascontiguousarray(np.where(logs > -np.inf, np.maximum(np.exp(logs), FLOOR), 0.0))

        self.states = len(start)
        self.entries, self.exits, self.emits = lifted(start), lifted(final), lifted(emissions)
        self.moves, self.moves_back = lifted(transitions), lifted(transitions.T)
        self.start_counts = self.start = np.zeros(self.states)
        self.final_counts = self.final = np.zeros(self.states)
        self.move_counts = self.transitions = np.zeros((self.states, self.states))
        self.emit_counts = self.emissions = np.zeros(emissions.shape)
        self.alpha, self.beta, self.ratio = np.empty((3, self.states))
        self.pairs = np.empty((self.states, self.states))
        self.budget = STEPS_BETWEEN_SIGNAL_CHECKS

    def add(self, const int32_t[::1] symbols, const int64_t[::1] bounds):
        """Count the sequences between consecutive `bounds`, none empty, and return their log-likelihoods.

        An impossible sequence gets -inf and one to be redone +inf. Neither is counted.
        """
        cdef Py_ssize_t longest = np.diff(bounds).max(initial=0), n, length
        result = np.empty(bounds.shape[0] - 1)
        cdef double[::1] likelihoods = result
        cdef const int32_t* sequence
        self.cells, self.scales = np.empty((longest, self.states)), np.empty(longest)
        with nogil:
            for n in range(likelihoods.shape[0]):
                sequence, length = &symbols[bounds[n]], bounds[n + 1] - bounds[n]
                likelihoods[n] = self.forward(sequence, length)
                if likelihoods[n] == -INFINITY:
                    continue
                if self.backward(sequence, length) > NEGLIGIBLE:
                    likelihoods[n] = INFINITY
                else:
                    self.keep(sequence, length)
        return result

    cdef inline void set_alpha(self, Py_ssize_t t, int32_t symbol) noexcept nogil:
        cdef Py_ssize_t s
        cdef const double* cell = &self.cells[t, 0]
        cdef const double* emit = &self.emits[symbol, 0]
        cdef double scale = self.scales[t]
        for s in range(self.states):
            self.alpha[s] = lift(cell[s] * emit[s] * scale)

    cdef double forward(self, const int32_t* sequence, Py_ssize_t length) except? 1 nogil:
        """Fill `cells` with each state's probability given the symbols before it."""
        cdef Py_ssize_t states = self.states, t, s
        cdef double total, product = 1, likelihood = 0
        for s in range(states):
            self.cells[0, s] = self.entries[s]
        for t in range(length):
            spend(&self.budget, states)
            if t:
                multiply(&self.cells[t, 0], &self.alpha[0], &self.moves[0, 0], states)
            total = 0
            for s in range(states):
                total += self.cells[t, s] * self.emits[sequence[t], s]
            if total == 0:
                return -INFINITY
            self.scales[t] = 1 / total
            self.set_alpha(t, sequence[t])
            # One logarithm serves many positions.
            if total < FLOOR or product < FLOOR:
                likelihood += log(product) + log(total)
                product = 1
            else:
                product *= total
        total = 0
        for s in range(states):
            total += self.alpha[s] * self.exits[s]
        return likelihood + log(product) + log(total)

    cdef double backward(self, const int32_t* sequence, Py_ssize_t length) except -1 nogil:
        """Turn `cells` into posteriors and fill `pairs`. Returns the weight that rests on lifted values."""
        cdef Py_ssize_t states = self.states, t, s, j
        cdef double total = 0, doubt = 0, posterior
        cdef double* alpha = &self.alpha[0]
        cdef double* ratio = &self.ratio[0]
        cdef double* cell
        cdef double* beta = &self.beta[0]
        memset(&self.pairs[0, 0], 0, states * states * sizeof(double))
        for s in range(states):
            total += alpha[s] * self.exits[s]
        for s in range(states):
            beta[s] = self.exits[s] / total
            if self.exits[s] == FLOOR:
                doubt += alpha[s] * beta[s]
        for t in range(length - 1, -1, -1):
            spend(&self.budget, states)
            cell = &self.cells[t, 0]
            for s in range(states):
                posterior = alpha[s] * beta[s]
                if alpha[s] == FLOOR or self.emits[sequence[t], s] == FLOOR:
                    doubt += posterior
                ratio[s] = posterior / cell[s] if posterior > 1e-200 else 0
                cell[s] = posterior
            if t:
                self.set_alpha(t - 1, sequence[t - 1])
                multiply(beta, ratio, &self.moves_back[0, 0], states)
                for s in range(states):
                    add_scaled(&self.pairs[s, 0], ratio, alpha[s], states)
        for s in range(states):
            if self.entries[s] == FLOOR:
                doubt += self.cells[0, s]
            for j in range(states):
                self.pairs[s, j] *= self.moves[s, j]
                if self.moves[s, j] == FLOOR:
                    doubt += self.pairs[s, j]
        return doubt

    cdef void keep(self, const int32_t* sequence, Py_ssize_t length) noexcept nogil:
        cdef Py_ssize_t states = self.states, t
        add_scaled(&self.start_counts[0], &self.cells[0, 0], 1, states)
        add_scaled(&self.final_counts[0], &self.cells[length - 1, 0], 1, states)
        add_scaled(&self.move_counts[0, 0], &self.pairs[0, 0], 1, states * states)
        for t in range(length):
            add_scaled(&self.emit_counts[sequence[t], 0], &self.cells[t, 0], 1, states)
