"""Memory that lives as long as its owner, and the hash table built on it."""

cimport cython
from libc.stdint cimport SIZE_MAX, uintptr_t
from libc.stdlib cimport calloc, free

cdef enum:
    CACHE_LINE = 64


@cython.final
cdef class Arena:
    """Hands out zeroed, aligned blocks and frees them together. Pages cost nothing until they are used."""

    cdef void* take(self, size_t count, size_t size) except NULL:
        cdef void** block = NULL
        if count < (SIZE_MAX - 2 * CACHE_LINE) // size:
            block = <void**>calloc(count * size + CACHE_LINE + sizeof(void*), 1)
        if block == NULL:
            raise MemoryError
        block[0] = self.last
        self.last = block
        return <void*>((<uintptr_t>block + CACHE_LINE) // CACHE_LINE * CACHE_LINE)

    def __dealloc__(self):
        cdef void* block
        while self.last != NULL:
            block = self.last
            self.last = (<void**>block)[0]
            free(block)


cdef int open_table(Table* table, Arena arena, Py_ssize_t capacity) except -1:
    """Make a table that stays at most half full with `capacity` keys."""
    cdef int bits = 4
    if capacity > 1 << 29:
        raise MemoryError
    while 1 << bits < 2 * capacity:
        bits += 1
    table.slots = <Slot*>arena.take(1 << bits, sizeof(Slot))
    table.mask = (1 << bits) - 1
    table.shift = 32 - bits
    return 0
