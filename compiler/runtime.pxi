# What the translated functions call. Each does as Python does, and leaves it to Python to raise an error.

import bisect
import math
import sys
from types import FunctionType

from cpython.float cimport PyFloat_AS_DOUBLE, PyFloat_CheckExact
from cpython.list cimport PyList_CheckExact, PyList_GET_ITEM, PyList_GET_SIZE
from cpython.memoryview cimport PyMemoryView_Check, PyMemoryView_GET_BUFFER
from cpython.method cimport PyMethod_Check, PyMethod_GET_FUNCTION, PyMethod_GET_SELF
from cpython.ref cimport Py_INCREF, PyObject
from cpython.tuple cimport PyTuple_CheckExact, PyTuple_GET_ITEM, PyTuple_GET_SIZE
from libc cimport math as libm

cdef extern from "slots.h":
    PyObject **c_names "names"
    PyObject *c_on_class "on_class"(object, int)
    int c_offset_of "offset_of"(object, object)
    int c_known_method "known_method"(object, int)
    void c_remember_method "remember_method"(object, int, int)
    object c_get_object "get_object"(object, int, int)
    double c_get_float "get_float"(object, int, int) except? -1e300
    long long c_get_int "get_int"(object, int, int) except? -99
    bint c_get_bool "get_bool"(object, int, int) except -1
    int c_set_object "set_object"(object, object, int, int) except -1
    int c_set_float "set_float"(double, object, int, int) except -1

ENTRIES = {}
cdef object c_min = min, c_max = max  # Cython's own fail on a list with a star in it
cdef dict c_numbers = {}  # by the function of a bound method, which this keeps alive
cdef PyObject *c_functions[509]  # the latest of those, by their address
cdef int c_found[509]
cdef Py_ssize_t c_modules = 0

include "records.pxi"


cdef c_name_all(names):
    for place, name in enumerate(names):
        name = sys.intern(name)
        Py_INCREF(name)
        c_names[place] = <PyObject *>name


cdef c_link():
    """Look up the constants of each module that has been imported since the last time."""
    global c_modules
    if len(sys.modules) != c_modules:
        c_modules = len(sys.modules)
        for name in [name for name in UNLINKED if name in sys.modules]:
            module = sys.modules[name]
            if getattr(module.__spec__, "_initializing", False):  # in another thread
                c_modules = 0
            else:
                UNLINKED[name](module)
                UNLINKED.pop(name, None)


cdef int c_number(function) except -1:
    """Of the compiled function that stands for this one, or 0. A method that was replaced has another's code."""
    if isinstance(function, property):
        function = function.fget
    if type(function) is not FunctionType:
        return 0
    c_link()
    module = function.__globals__.get("__name__")
    return 0 if module in UNLINKED else METHODS.get(f"{module}.{function.__code__.co_qualname}", 0)


cdef inline int c_method(owner, int name) except -1:
    cdef int number = c_known_method(owner, name)
    cdef PyObject *found
    if number < 0:
        found = c_on_class(owner, name)
        number = c_number(<object>found) if found else 0
        c_remember_method(owner, name, number)
    return number


cdef inline int c_bound(method) except -1:
    if not PyMethod_Check(method):
        return 0
    cdef PyObject *function = PyMethod_GET_FUNCTION(method)
    cdef size_t way = <size_t>function // 16 % 509
    if c_functions[way] != function:
        if <object>function not in c_numbers:
            c_numbers[<object>function] = c_number(<object>function)
        c_functions[way], c_found[way] = function, c_numbers[<object>function]
    return c_found[way]


cdef inline c_receiver(method):
    return <object>PyMethod_GET_SELF(method)


cdef c_blame(error, owner):
    vars(error).setdefault("raised_in", []).append(owner)


cdef inline Py_buffer *c_doubles(whole, long long place) noexcept:
    cdef Py_buffer *view = PyMemoryView_GET_BUFFER(whole) if PyMemoryView_Check(whole) else NULL
    return view if view and view.ndim == 1 and view.format[0] == b"d" and 0 <= place < view.shape[0] else NULL


cdef double c_item(whole, long long place) except? -1e300:
    cdef Py_buffer *view
    if PyList_CheckExact(whole) and 0 <= place < PyList_GET_SIZE(whole):
        return <object>PyList_GET_ITEM(whole, place)
    if PyTuple_CheckExact(whole) and 0 <= place < PyTuple_GET_SIZE(whole):
        return <object>PyTuple_GET_ITEM(whole, place)
    view = c_doubles(whole, place)
    if view:
        return (<double *>(<char *>view.buf + place * view.strides[0]))[0]
    return whole[place]


cdef int c_put_float(double value, whole, long long place) except -1:
    cdef Py_buffer *view = c_doubles(whole, place)
    if view and not view.readonly:
        (<double *>(<char *>view.buf + place * view.strides[0]))[0] = value
    else:
        whole[place] = value
    return 0


cdef int c_put_int(long long value, whole, long long place) except -1:
    if c_doubles(whole, place):
        return c_put_float(value, whole, place)
    whole[place] = value
    return 0


cdef int c_put_bool(bint value, whole, long long place) except -1:
    whole[place] = value
    return 0


cdef long long c_bisect(knots, double value) except -1:
    if not PyList_CheckExact(knots):
        return bisect.bisect_right(knots, value)
    cdef Py_ssize_t middle, low = 0, high = PyList_GET_SIZE(knots)
    while low < high:
        middle = (low + high) >> 1
        if value < <double><object>PyList_GET_ITEM(knots, middle):
            high = middle
        else:
            low = middle + 1
    return low


cdef inline double c_min_float(double first, double second) noexcept:
    return second if second < first else first


cdef inline double c_max_float(double first, double second) noexcept:
    return second if second > first else first


cdef inline long long c_min_int(long long first, long long second) noexcept:
    return second if second < first else first


cdef inline long long c_max_int(long long first, long long second) noexcept:
    return second if second > first else first


cdef long long c_whole(double value) except? -99:
    return <long long>value if libm.fabs(value) < 1e18 else int(<object>value)


cdef double c_power(double base, double exponent) except? -1e300:
    cdef double value = libm.pow(base, exponent)
    return value if libm.isfinite(value) else <object>base ** <object>exponent


cdef inline double c_checked(double (*function)(double) noexcept nogil, name, double given) except? -1e300:
    cdef double value = function(given)
    return value if libm.isfinite(value) else getattr(math, name)(given)
