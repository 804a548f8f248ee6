/* Read and write an object's slots by their offset, and find which compiled function a method is.

   What is found for a class is remembered under its version tag, which CPython changes whenever the class does.
   Any other attribute, and any other kind of object, goes through Python's own look-up.
   A path is the numbers of a few names, the first in its lowest bits, as in `self.site.ambient`. */

#include "values.h"
#include <structmember.h>

#define WAYS 1024 /* two classes that share a way push each other out. Only the ways in use take memory */
#define NAME_BITS 12
#define FIRST(path) ((path) & ((1 << NAME_BITS) - 1))

typedef unsigned long long Path;
typedef struct {
    unsigned int tag;
    int found; /* the offset of a slot or the number of a function; 0 for neither */
} Known;

static PyObject *names[NAMES];
static Known slots[WAYS][NAMES], methods[WAYS][NAMES];

/* -1 until it has been remembered. A class without a tag has 0, under which nothing is found. */
static inline int recall(Known table[WAYS][NAMES], PyObject *owner, Path name) {
    unsigned int tag = Py_TYPE(owner)->tp_version_tag;
    Known known = table[tag % WAYS][name];
    return LIKELY(known.tag == tag) ? known.found : -1;
}

static void remember(Known table[WAYS][NAMES], PyObject *owner, Path name, int found) {
    unsigned int tag = Py_TYPE(owner)->tp_version_tag;
    if (tag) table[tag % WAYS][name] = (Known){tag, found};
}

#define recall_method(owner, name) (Py_TYPE(owner)->tp_version_tag ? recall(methods, owner, name) : -1)
#define remember_method(owner, name, found) remember(methods, owner, name, found)

static PyObject *on_class(PyObject *owner, Path name) {
    PyTypeObject *type = Py_TYPE(owner);
    PyObject *found = _PyType_Lookup(type, names[name]); /* which also gives the class a tag */
    return type->tp_getattro == PyObject_GenericGetAttr ? found : NULL;
}

static int offset_of(PyObject *owner, PyObject *descriptor) {
    if (!descriptor || !Py_IS_TYPE(descriptor, &PyMemberDescr_Type)) return 0;
    PyMemberDef *member = ((PyMemberDescrObject *)descriptor)->d_member;
    int own = PyObject_TypeCheck(owner, PyDescr_TYPE(descriptor)) && Py_TYPE(owner)->tp_setattro == PyObject_GenericSetAttr;
    return own && member->type == T_OBJECT_EX && !member->flags ? (int)member->offset : 0;
}

static inline PyObject **slot_of(PyObject *owner, Path name) {
    int offset = recall(slots, owner, name);
    return LIKELY(offset > 0) ? (PyObject **)((char *)owner + offset) : NULL;
}

/* NULL unless each name on the path is a known slot, and all but the last are set. */
static inline PyObject **slot_at(PyObject *owner, Path path) {
    for (;;) {
        PyObject **slot = slot_of(owner, FIRST(path));
        if (UNLIKELY(!slot) || !(path >>= NAME_BITS)) return slot;
        if (UNLIKELY(!(owner = *slot))) return NULL;
    }
}

static void learn(PyObject *owner, Path name) {
    if (recall(slots, owner, name) < 0 || !Py_TYPE(owner)->tp_version_tag)
        remember(slots, owner, name, offset_of(owner, on_class(owner, name)));
}

static Py_NO_INLINE PyObject *look_up(PyObject *owner, Path path) {
    Py_INCREF(owner);
    for (; owner && path; path >>= NAME_BITS) {
        learn(owner, FIRST(path));
        PyObject **slot = slot_of(owner, FIRST(path));
        Py_SETREF(owner, slot && *slot ? Py_NewRef(*slot) : PyObject_GetAttr(owner, names[FIRST(path)]));
    }
    return owner;
}

static inline PyObject *object_in(PyObject **slot, PyObject *owner, Path path) {
    return LIKELY(slot && *slot) ? Py_NewRef(*slot) : look_up(owner, path);
}

static Py_NO_INLINE double look_up_float(PyObject *owner, Path path) { return take_float(look_up(owner, path)); }
static Py_NO_INLINE long long look_up_int(PyObject *owner, Path path) { return take_int(look_up(owner, path)); }
static Py_NO_INLINE int look_up_bool(PyObject *owner, Path path) { return take_bool(look_up(owner, path)); }

static inline double float_in(PyObject **slot, PyObject *owner, Path path) {
    return LIKELY(slot && *slot && PyFloat_CheckExact(*slot)) ? PyFloat_AS_DOUBLE(*slot) : look_up_float(owner, path);
}

static inline long long int_in(PyObject **slot, PyObject *owner, Path path) {
    return LIKELY(slot && *slot && IS_SMALL(*slot)) ? SMALL(*slot) : look_up_int(owner, path);
}

static inline int truth_in(PyObject **slot, PyObject *owner, Path path) {
    int truth = LIKELY(slot && *slot) ? plain_truth(*slot) : -1;
    return LIKELY(truth >= 0) ? truth : look_up_bool(owner, path);
}

/* A path is a constant, so the choice between its two readers is made by the compiler. */
#define READER(type, kind) \
    static Py_NO_INLINE type kind##_named(PyObject *owner, Path name) { \
        return kind##_in(slot_of(owner, name), owner, name); \
    } \
    static Py_NO_INLINE type kind##_along(PyObject *owner, Path path) { \
        return kind##_in(slot_at(owner, path), owner, path); \
    }
#define GET(kind, owner, path) ((path) >> NAME_BITS ? kind##_along(owner, path) : kind##_named(owner, path))

READER(PyObject *, object)
READER(double, float)
READER(long long, int)
READER(int, truth)
#define get_object(owner, path) GET(object, owner, path)
#define get_float(owner, path) GET(float, owner, path)
#define get_int(owner, path) GET(int, owner, path)
#define get_bool(owner, path) GET(truth, owner, path)

static Py_NO_INLINE int store(PyObject *value, PyObject *owner, Path path) {
    Path before = 0;
    for (int shift = 0; path >> NAME_BITS; path >>= NAME_BITS, shift += NAME_BITS) before |= FIRST(path) << shift;
    if (!(owner = look_up(owner, before))) return -1;
    learn(owner, path);
    int failed = PyObject_SetAttr(owner, names[path], value);
    Py_DECREF(owner);
    return failed;
}

static Py_NO_INLINE int set_object(PyObject *value, PyObject *owner, Path path) {
    PyObject **slot = slot_at(owner, path);
    if (UNLIKELY(!slot)) return store(value, owner, path);
    Py_XSETREF(*slot, Py_NewRef(value));
    return 0;
}

static Py_NO_INLINE int set_new_float(double number, PyObject *owner, Path path) {
    PyObject *value = PyFloat_FromDouble(number);
    int failed = value ? set_object(value, owner, path) : -1;
    Py_XDECREF(value);
    return failed;
}

static Py_NO_INLINE int set_float_named(double number, PyObject *owner, Path name) {
    PyObject **slot = slot_of(owner, name);
    return LIKELY(slot && *slot && overwrite(*slot, number)) ? 0 : set_new_float(number, owner, name);
}

static Py_NO_INLINE int set_float_along(double number, PyObject *owner, Path path) {
    PyObject **slot = slot_at(owner, path);
    return LIKELY(slot && *slot && overwrite(*slot, number)) ? 0 : set_new_float(number, owner, path);
}

#define set_float(number, owner, path) ((path) >> NAME_BITS ? set_float_along : set_float_named)(number, owner, path)
