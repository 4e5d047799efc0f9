"""Spans as Python sees them."""

cimport cython


@cython.final
@cython.no_gc
cdef class Span:
    """A labelled stretch of a text, in code points. Two are equal if their offsets and labels are."""

    def __init__(self, Py_ssize_t start, Py_ssize_t end, str label not None, str text not None="", confidence=None):
        self.start = start
        self.end = end
        self.label = label
        self.text = text
        self.confidence = None if confidence is None else float(confidence)

    def __eq__(self, other):
        if not isinstance(other, Span):
            return NotImplemented
        return self.start == other.start and self.end == other.end and self.label == other.label

    def __hash__(self):
        return hash((self.start, self.end, self.label))

    def __reduce__(self):
        return Span, (self.start, self.end, self.label, self.text, self.confidence)

    def __repr__(self):
        confidence = "" if self.confidence is None else f", confidence={self.confidence:.3f}"
        return f"Span({self.start}, {self.end}, {self.label!r}, {self.text!r}{confidence})"
