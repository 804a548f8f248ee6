# Calls into numba. Its dispatcher works out each argument's type anew, which takes as long as a small kernel does.

cimport cython
from cpython.ref cimport Py_DECREF
from cpython.tuple cimport PyTuple_GET_ITEM, PyTuple_SET_ITEM

import numpy

cdef extern from "numpy/ndarraytypes.h":
    ctypedef struct PyArrayObject
    int PyArray_NDIM(PyArrayObject *)
    int PyArray_FLAGS(PyArrayObject *)
    void *PyArray_DESCR(PyArrayObject *)
    int NPY_ARRAY_OWNDATA

cdef extern from "Python.h":
    Py_ssize_t Py_REFCNT(PyObject *)
    object PyObject_CallObject(object, object)

cdef object c_ndarray = numpy.ndarray
c_array_type = <PyTypeObject *>c_ndarray


cdef bint c_alike(one, other) except -1:
    """Whether numba is sure to take them for the same type."""
    cdef Py_ssize_t place
    cdef PyArrayObject *first = <PyArrayObject *><PyObject *>one
    cdef PyArrayObject *second = <PyArrayObject *><PyObject *>other
    if type(one) is not type(other):
        return False
    if type(one) is c_ndarray:
        return (
            PyArray_NDIM(first) == PyArray_NDIM(second)
            and PyArray_DESCR(first) == PyArray_DESCR(second)
            and not (PyArray_FLAGS(first) ^ PyArray_FLAGS(second)) & ~NPY_ARRAY_OWNDATA
        )
    if type(one) is tuple and len(<tuple>one) == len(<tuple>other):
        for place in range(len(<tuple>one)):
            if not c_alike((<tuple>one)[place], (<tuple>other)[place]):
                return False
        return True
    return type(one) is float or type(one) is bool


cdef c_code_for(kernel, tuple arguments):
    """None where numba is switched off, or has a default to fill in."""
    import numba

    signature = tuple(map(numba.typeof, arguments))
    return kernel.get_overload(signature) if signature in getattr(kernel, "signatures", ()) else None


@cython.final
cdef class KernelCall:
    """One place that calls a kernel. While its arguments are like the first ones, it goes straight to their code."""

    cdef tuple arguments, first
    cdef object code
    cdef bint usual, were_usual  # the arguments of this call, and of the last

    cdef inline void begin(self, Py_ssize_t count) noexcept:
        self.usual, self.were_usual = self.code is not None, self.usual
        if self.arguments is None or Py_REFCNT(<PyObject *>self.arguments) > 1:  # it is in use, or was kept
            self.arguments = tuple([None] * count)

    cdef void hold(self, Py_ssize_t place, value) noexcept:
        cdef PyObject *old = PyTuple_GET_ITEM(self.arguments, place)
        Py_INCREF(value)
        PyTuple_SET_ITEM(self.arguments, place, value)
        Py_DECREF(<object>old)

    cdef inline void put_float(self, Py_ssize_t place, double value) noexcept:
        if not c_overwrite(PyTuple_GET_ITEM(self.arguments, place), value):
            self.hold(place, value)

    cdef inline void put_int(self, Py_ssize_t place, long long value) noexcept:
        self.hold(place, value)

    cdef inline void put_bool(self, Py_ssize_t place, bint value) noexcept:
        self.hold(place, value)

    cdef void put_object(self, Py_ssize_t place, value) noexcept:
        if not (self.were_usual and PyTuple_GET_ITEM(self.arguments, place) == <PyObject *>value):
            self.hold(place, value)
            self.usual = self.usual and c_alike(value, self.first[place])

    cdef make(self, kernel):
        arguments = self.arguments
        if self.usual:
            return PyObject_CallObject(self.code, arguments)
        result = kernel(*arguments)
        if self.first is None:
            self.first, self.code = arguments, c_code_for(kernel, arguments)
        return result
