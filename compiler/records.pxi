# The twin of `_Attributes` in plantsim.compiled, which reads slots by their address.

from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from cpython.list cimport PyList_GET_ITEM
from cpython.mem cimport PyMem_Calloc, PyMem_Free

cdef object c_unset = object()


@cython.final
cdef class Attributes:
    cdef list pairs, kept
    cdef PyObject ***slots

    def __cinit__(self, pairs):
        self.pairs = list(pairs)
        self.kept = [c_unset] * len(self.pairs)
        self.slots = <PyObject ***>PyMem_Calloc(len(self.pairs) + 1, sizeof(PyObject **))
        if not self.slots:
            raise MemoryError
        for place, (owner, name) in enumerate(self.pairs):
            offset = c_offset_of(owner, getattr(type(owner), name, None))
            if offset:
                self.slots[<Py_ssize_t>place] = <PyObject **>(<char *><PyObject *>owner + <int>offset)

    def __dealloc__(self):
        PyMem_Free(self.slots)

    cdef inline value(self, Py_ssize_t place):
        if self.slots[place]:
            return <object>self.slots[place][0] if self.slots[place][0] else c_unset
        owner, name = self.pairs[place]
        return getattr(owner, name, c_unset)

    def packed(self, list before):
        cdef Py_ssize_t place, count = len(self.pairs)
        cdef PyObject **slot
        for part in before:
            count += len(part)
        cdef bytes row = PyBytes_FromStringAndSize(NULL, count * sizeof(double))
        cdef double *numbers = <double *>PyBytes_AS_STRING(row)
        for part in before:
            for place in range(len(part)):
                numbers[0] = c_item_float(part, place)
                numbers += 1
        for place in range(len(self.pairs)):
            slot = self.slots[place]
            numbers[place] = <object>slot[0] if slot and slot[0] else getattr(*self.pairs[place])
        return row

    def values(self):
        cdef Py_ssize_t place
        return [self.value(place) for place in range(len(self.pairs))]

    cdef inline bint is_kept(self, Py_ssize_t place) noexcept:
        cdef PyObject **slot = self.slots[place]
        return slot != NULL and (slot[0] if slot[0] else <PyObject *>c_unset) == PyList_GET_ITEM(self.kept, place)

    def keep(self):
        cdef Py_ssize_t place, count = 0
        for place in range(len(self.pairs)):
            if not self.is_kept(place):
                self.kept[place] = self.value(place)
            count += PyList_GET_ITEM(self.kept, place) != <PyObject *>c_unset
        return count

    def restore(self):
        cdef Py_ssize_t place
        for place in range(len(self.pairs)):
            if not self.is_kept(place):
                old, (owner, name) = self.kept[place], self.pairs[place]
                if old is not c_unset:
                    setattr(owner, name, old)
                elif hasattr(owner, name):
                    delattr(owner, name)
