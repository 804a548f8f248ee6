/* Numbers in and out of Python's objects, by the shortest way that each kind allows. */

#include <Python.h>

#if defined(__GNUC__)
#define LIKELY(test) __builtin_expect(!!(test), 1)
#define UNLIKELY(test) __builtin_expect(!!(test), 0)
/* A step is limited by fetching its code, so the ways to these are laid out of line. */
__attribute__((cold)) void _Py_Dealloc(PyObject *);
__attribute__((cold)) PyObject *PyErr_Occurred(void);
__attribute__((cold)) static void __Pyx_AddTraceback(const char *, int, int, const char *);
#else
#define LIKELY(test) (test)
#define UNLIKELY(test) (test)
#endif

#if PY_VERSION_HEX >= 0x030C0000
#define IS_SMALL(value) (PyLong_CheckExact(value) && PyUnstable_Long_IsCompact((PyLongObject *)(value)))
#define SMALL(value) PyUnstable_Long_CompactValue((PyLongObject *)(value))
#else
#define IS_SMALL(value) (PyLong_CheckExact(value) && (size_t)(Py_SIZE(value) + 1) <= 2)
#define SMALL(value) (Py_SIZE(value) * (long long)((PyLongObject *)(value))->ob_digit[0])
#endif

static PyTypeObject *array_type;

/* Each takes over a new reference, or NULL for an error. What it then returns is `RAISES` in code.py. */
#define TAKE(function, type, convert, failed)                      \
    static Py_NO_INLINE type function(PyObject *value) {           \
        if (!value) return failed;                                 \
        type number = convert(value);                              \
        Py_DECREF(value);                                          \
        return number == -1 && PyErr_Occurred() ? failed : number; \
    }

/* An array of one number passes for it in Python's arithmetic, so it must here. */
static double as_double(PyObject *value) {
    double number = PyFloat_AsDouble(value);
    if (number != -1 || !PyErr_Occurred() || !PyObject_TypeCheck(value, array_type)) return number;
    PyErr_Clear();
    PyObject *item = PyObject_CallMethod(value, "item", NULL);
    number = item ? PyFloat_AsDouble(item) : -1;
    Py_XDECREF(item);
    return number;
}

TAKE(take_float, double, as_double, -1e300)
TAKE(take_int, long long, PyLong_AsLongLong, -99)
TAKE(take_bool, int, PyObject_IsTrue, -1)

static inline double to_float(PyObject *value) {
    return LIKELY(PyFloat_CheckExact(value)) ? PyFloat_AS_DOUBLE(value) : take_float(Py_NewRef(value));
}

/* -1 where Python must be asked. */
static inline int plain_truth(PyObject *value) {
    if (value == Py_True) return 1;
    if (value == Py_False || value == Py_None) return 0;
    if (PyList_CheckExact(value)) return PyList_GET_SIZE(value) != 0;
    return PyFloat_CheckExact(value) ? PyFloat_AS_DOUBLE(value) != 0.0 : -1;
}

/* A float that nothing else holds can be given its next value, which saves making one. */
static inline int overwrite(PyObject *value, double number) {
    if (UNLIKELY(Py_REFCNT(value) != 1 || !PyFloat_CheckExact(value))) return 0;
    ((PyFloatObject *)value)->ob_fval = number;
    return 1;
}

/* So can a tuple of them. Two are kept for each place in the source, since the last is often still in use. */
static PyObject *spare_tuples[TUPLES][2];

static Py_NO_INLINE PyObject *floats(int site, int count, const double *numbers) {
    PyObject **spare = spare_tuples[site];
    PyObject *tuple = spare[0] && Py_REFCNT(spare[0]) == 1 ? spare[0] : spare[1];
    if (UNLIKELY(!tuple || Py_REFCNT(tuple) != 1)) {
        if (!(tuple = PyTuple_New(count))) return NULL;
        for (int place = 0; place < count; place++) PyTuple_SET_ITEM(tuple, place, Py_NewRef(Py_None));
        Py_XSETREF(spare[1], spare[0]);
        spare[0] = tuple;
    }
#if PY_VERSION_HEX >= 0x030E0000
    ((PyTupleObject *)tuple)->ob_hash = -1;
#endif
    for (int place = 0; place < count; place++) {
        if (UNLIKELY(!overwrite(PyTuple_GET_ITEM(tuple, place), numbers[place]))) {
            PyObject *value = PyFloat_FromDouble(numbers[place]);
            if (!value) return NULL;
            Py_SETREF(((PyTupleObject *)tuple)->ob_item[place], value);
        }
    }
    return Py_NewRef(tuple);
}

/* Borrowed; NULL unless it is a list or a tuple that has this place. */
static inline PyObject *entry_at(PyObject *whole, long long place) {
    if (PyList_CheckExact(whole)) return (size_t)place < (size_t)Py_SIZE(whole) ? PyList_GET_ITEM(whole, place) : NULL;
    return PyTuple_CheckExact(whole) && (size_t)place < (size_t)Py_SIZE(whole) ? PyTuple_GET_ITEM(whole, place) : NULL;
}

static inline double *double_at(PyObject *whole, long long place) {
    if (!PyMemoryView_Check(whole) || ((PyMemoryViewObject *)whole)->flags & _Py_MEMORYVIEW_RELEASED) return NULL;
    Py_buffer *view = PyMemoryView_GET_BUFFER(whole);
    int fits = view->ndim == 1 && view->format[0] == 'd' && !view->readonly && (size_t)place < (size_t)view->shape[0];
    return fits ? (double *)((char *)view->buf + place * view->strides[0]) : NULL;
}

static Py_NO_INLINE PyObject *item_object(PyObject *whole, long long place) {
    PyObject *value = entry_at(whole, place), *key;
    if (LIKELY(value)) return Py_NewRef(value);
    if (!(key = PyLong_FromLongLong(place))) return NULL;
    value = PyObject_GetItem(whole, key);
    Py_DECREF(key);
    return value;
}

static Py_NO_INLINE double item_float(PyObject *whole, long long place) {
    PyObject *value = entry_at(whole, place);
    if (LIKELY(value && PyFloat_CheckExact(value))) return PyFloat_AS_DOUBLE(value);
    double *number = double_at(whole, place);
    return number ? *number : take_float(item_object(whole, place));
}

/* `bisect_right` in a list of floats; -1 in anything else. */
static Py_NO_INLINE long long place_in(PyObject *knots, double number) {
    if (UNLIKELY(!PyList_CheckExact(knots))) return -1;
    Py_ssize_t low = 0, high = PyList_GET_SIZE(knots);
    while (low < high) {
        Py_ssize_t middle = (low + high) >> 1;
        PyObject *knot = PyList_GET_ITEM(knots, middle);
        if (UNLIKELY(!PyFloat_CheckExact(knot))) return -1;
        if (number < PyFloat_AS_DOUBLE(knot)) high = middle;
        else low = middle + 1;
    }
    return low;
}
