# What the translated functions call. Each does as Python does, and leaves it to Python to raise an error.

import math
import sys
from bisect import bisect_right as c_bisect_right
from types import FunctionType

from cpython.list cimport PyList_CheckExact
from cpython.long cimport PyLong_AsLongLong
from cpython.method cimport PyMethod_Check, PyMethod_GET_FUNCTION, PyMethod_GET_SELF
from cpython.object cimport PyTypeObject
from cpython.ref cimport Py_INCREF, PyObject
from libc cimport math as libm

cdef extern from "attributes.h":
    ctypedef unsigned long long Path
    PyObject **c_names "names"
    PyObject *c_on_class "on_class"(object, Path)
    int c_offset_of "offset_of"(object, object)
    int c_recall_method "recall_method"(object, Path)
    void c_remember_method "remember_method"(object, Path, int)
    object c_get_object "get_object"(object, Path)
    double c_get_float "get_float"(object, Path) except? -1e300
    long long c_get_int "get_int"(object, Path) except? -99
    bint c_get_bool "get_bool"(object, Path) except -1
    int c_set_object "set_object"(object, object, Path) except -1
    int c_set_float "set_float"(double, object, Path) except -1
    PyTypeObject *c_array_type "array_type"
    double c_float "to_float"(object) except? -1e300
    object c_item_object "item_object"(object, long long)
    double c_item_float "item_float"(object, long long) except? -1e300
    double *c_double_at "double_at"(object, long long)
    PyObject *c_entry_at "entry_at"(object, long long)
    bint c_overwrite "overwrite"(PyObject *, double)
    long long c_place_in "place_in"(object, double)
    object c_floats "floats"(int, int, const double *)

ENTRIES = {}
UNLINKED = {}  # by module, the function that looks up its constants
cdef object c_min = min, c_max = max  # Cython's own fail on a list with a star in it
cdef dict c_numbers = {}  # by function, which this keeps alive
cdef PyObject *c_functions[509]  # the latest of those, by their address
cdef int c_found[509]
cdef Py_ssize_t c_modules = 0
cdef object c_within = None  # the component whose method is running, which a C frame cannot show

include "kernels.pxi"
include "records.pxi"


cdef c_name_all(names):
    for place, name in enumerate(names.split(" ")):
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


cdef int c_known_number(function) except -1:
    if type(function) is not FunctionType:
        return c_number(function)
    if function not in c_numbers:
        c_numbers[function] = c_number(function)
    return c_numbers[function]


cdef int c_learn_method(owner, Path name) except -1:
    cdef PyObject *found = c_on_class(owner, name)
    cdef int number = c_known_number(<object>found) if found else 0
    c_remember_method(owner, name, number)
    return number


cdef inline int c_method(owner, Path name) except -1:
    cdef int number = c_recall_method(owner, name)
    return number if number >= 0 else c_learn_method(owner, name)


cdef inline int c_bound(method) except -1:
    if not PyMethod_Check(method) or type(<object>PyMethod_GET_FUNCTION(method)) is not FunctionType:
        return 0
    cdef PyObject *function = PyMethod_GET_FUNCTION(method)
    cdef size_t way = <size_t>function // 16 % 509
    if c_functions[way] != function:
        number = c_known_number(<object>function)
        c_functions[way], c_found[way] = function, number
    return c_found[way]


cdef inline c_receiver(method):
    return <object>PyMethod_GET_SELF(method)


cdef c_blame(error):
    global c_within
    vars(error).setdefault("raised_in", c_within)
    c_within = None


cdef inline long long c_int(value) except? -99:
    return PyLong_AsLongLong(value)  # which refuses a float


cdef inline list c_list(whole):
    return <list>whole if PyList_CheckExact(whole) else list(whole)


cdef int c_put_float(double value, whole, long long place) except -1:
    cdef double *number = c_double_at(whole, place)
    cdef PyObject *old = c_entry_at(whole, place) if PyList_CheckExact(whole) else NULL
    if number:
        number[0] = value
    elif not (old and c_overwrite(old, value)):
        whole[place] = value
    return 0


cdef int c_put_int(long long value, whole, long long place) except -1:
    if c_double_at(whole, place):
        return c_put_float(value, whole, place)
    whole[place] = value
    return 0


cdef inline long long c_bisect(knots, double value) except -1:
    cdef long long place = c_place_in(knots, value)
    return place if place >= 0 else c_bisect_right(knots, value)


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
