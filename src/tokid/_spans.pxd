cimport cython


@cython.final
cdef class Span:
    cdef readonly Py_ssize_t start, end
    cdef readonly str label, text
    cdef readonly object confidence
