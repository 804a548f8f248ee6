/* Read and write an object's slots by their offset, and find which compiled function a method is.

   What is found for a class is remembered under its version tag, which CPython changes whenever the class does.
   Any other attribute, and any object of another kind, goes through Python's own look-up. */

#include <Python.h>
#include <structmember.h>

#define WAYS 64

typedef struct {
    unsigned int tag;
    int found; /* the offset of a slot or the number of a function; 0 for neither */
} Known;

static PyObject *names[NAMES];
static Known at_site[SITES], slots[NAMES][WAYS], methods[NAMES][WAYS];

static PyObject *on_class(PyObject *owner, int name) {
    PyTypeObject *type = Py_TYPE(owner);
    return type->tp_getattro == PyObject_GenericGetAttr ? _PyType_Lookup(type, names[name]) : NULL;
}

static int offset_of(PyObject *owner, PyObject *descriptor) {
    if (!descriptor || !Py_IS_TYPE(descriptor, &PyMemberDescr_Type)) return 0;
    PyMemberDef *member = ((PyMemberDescrObject *)descriptor)->d_member;
    int own = PyObject_TypeCheck(owner, PyDescr_TYPE(descriptor));
    return own && member->type == T_OBJECT_EX && !member->flags ? (int)member->offset : 0;
}

static void remember(Known *table, PyObject *owner, int found) {
    unsigned int tag = Py_TYPE(owner)->tp_version_tag;
    if (tag) table[tag % WAYS] = (Known){tag, found};
}

static Py_NO_INLINE PyObject **find_slot(PyObject *owner, int site, int name) {
    unsigned int tag = Py_TYPE(owner)->tp_version_tag;
    if (!tag || slots[name][tag % WAYS].tag != tag) {
        remember(slots[name], owner, offset_of(owner, on_class(owner, name)));
        tag = Py_TYPE(owner)->tp_version_tag;
    }
    Known known = slots[name][tag % WAYS];
    if (known.tag != tag || !known.found) return NULL;
    at_site[site] = known;
    return (PyObject **)((char *)owner + known.found);
}

/* Only where the site has last met this class. */
static inline PyObject *peek(PyObject *owner, int site) {
    Known known = at_site[site];
    return known.tag == Py_TYPE(owner)->tp_version_tag && known.found ? *(PyObject **)((char *)owner + known.found) : NULL;
}

static Py_NO_INLINE PyObject *look_up(PyObject *owner, int site, int name) {
    PyObject **slot = find_slot(owner, site, name);
    return slot && *slot ? Py_NewRef(*slot) : PyObject_GetAttr(owner, names[name]);
}

static inline PyObject *get_object(PyObject *owner, int site, int name) {
    PyObject *value = peek(owner, site);
    return value ? Py_NewRef(value) : look_up(owner, site, name);
}

#define CONVERTING(function, type, convert, failed)                          \
    static Py_NO_INLINE type function(PyObject *owner, int site, int name) { \
        PyObject *value = look_up(owner, site, name);                        \
        if (!value) return failed;                                           \
        type number = convert(value);                                        \
        Py_DECREF(value);                                                    \
        return number == -1 && PyErr_Occurred() ? failed : number;           \
    }

CONVERTING(look_up_float, double, PyFloat_AsDouble, -1e300)
CONVERTING(get_int, long long, PyLong_AsLongLong, -99)
CONVERTING(look_up_bool, int, PyObject_IsTrue, -1)

static inline double get_float(PyObject *owner, int site, int name) {
    PyObject *value = peek(owner, site);
    return value && PyFloat_CheckExact(value) ? PyFloat_AS_DOUBLE(value) : look_up_float(owner, site, name);
}

static inline int get_bool(PyObject *owner, int site, int name) {
    PyObject *value = peek(owner, site);
    return value == Py_True ? 1 : value == Py_False ? 0 : look_up_bool(owner, site, name);
}

static Py_NO_INLINE int set_object(PyObject *value, PyObject *owner, int site, int name) {
    PyObject **slot = peek(owner, site) ? (PyObject **)((char *)owner + at_site[site].found) : find_slot(owner, site, name);
    if (!slot || Py_TYPE(owner)->tp_setattro != PyObject_GenericSetAttr) return PyObject_SetAttr(owner, names[name], value);
    Py_XSETREF(*slot, Py_NewRef(value));
    return 0;
}

static Py_NO_INLINE int set_new_float(double number, PyObject *owner, int site, int name) {
    PyObject *value = PyFloat_FromDouble(number);
    int failed = value ? set_object(value, owner, site, name) : -1;
    Py_XDECREF(value);
    return failed;
}

/* A float that nothing else holds can be given its new value, which saves making one. */
static inline int set_float(double number, PyObject *owner, int site, int name) {
    PyObject *value = peek(owner, site);
    if (!value || Py_REFCNT(value) != 1 || !PyFloat_CheckExact(value) || Py_TYPE(owner)->tp_setattro != PyObject_GenericSetAttr)
        return set_new_float(number, owner, site, name);
    ((PyFloatObject *)value)->ob_fval = number;
    return 0;
}

/* -1 until it has been remembered. */
static inline int known_method(PyObject *owner, int name) {
    unsigned int tag = Py_TYPE(owner)->tp_version_tag;
    return methods[name][tag % WAYS].tag == tag && tag ? methods[name][tag % WAYS].found : -1;
}

#define remember_method(owner, name, found) remember(methods[name], owner, found)
