# CPython's interface, on bare pointers where references are counted by hand.

cimport cython
from cpython.mem cimport PyMem_Calloc, PyMem_Free, PyMem_Realloc
from cpython.object cimport PyObject, PyObject_GenericSetAttr, PyTypeObject
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memchr, memcpy, memmove, memset

cdef extern from "Python.h":
    void incref "Py_INCREF"(PyObject*)
    void decref "Py_DECREF"(PyObject*)
    void xdecref "Py_XDECREF"(PyObject*)
    PyObject* new_reference "Py_NewRef"(PyObject*)
    Py_ssize_t references "Py_REFCNT"(PyObject*)
    PyTypeObject* type_of "Py_TYPE"(PyObject*)
    bint is_instance "PyObject_TypeCheck"(PyObject*, PyTypeObject*)
    bint is_tuple "PyTuple_CheckExact"(PyObject*)
    bint is_list "PyList_CheckExact"(PyObject*)
    bint is_dict "PyDict_CheckExact"(PyObject*)
    bint is_str "PyUnicode_CheckExact"(PyObject*)
    bint is_bytes "PyBytes_CheckExact"(PyObject*)
    bint is_int "PyLong_CheckExact"(PyObject*)
    bint is_float "PyFloat_CheckExact"(PyObject*)
    bint is_collected "PyType_IS_GC"(PyTypeObject*)
    bint is_tracked "PyObject_GC_IsTracked"(PyObject*)
    void track "PyObject_GC_Track"(PyObject*)
    void untrack "PyObject_GC_UnTrack"(PyObject*)
    int PY_VERSION_HEX
    PyObject* Py_None
    PyObject* Py_True
    PyObject* Py_False

    Py_ssize_t size_of "Py_SIZE"(PyObject*)
    PyObject** items_of "PySequence_Fast_ITEMS"(PyObject*)
    PyObject* tuple_item "PyTuple_GET_ITEM"(PyObject*, Py_ssize_t)
    void set_tuple_item "PyTuple_SET_ITEM"(PyObject*, Py_ssize_t, PyObject*)
    void set_list_item "PyList_SET_ITEM"(PyObject*, Py_ssize_t, PyObject*)
    PyObject* new_float "PyFloat_FromDouble"(double) except NULL
    int append "PyList_Append"(PyObject*, PyObject*) except -1
    int set_entry "PyDict_SetItem"(PyObject*, PyObject*, PyObject*) except -1
    PyObject* entry_of "PyDict_GetItemWithError"(PyObject*, PyObject*) except? NULL
    PyObject* call "PyObject_Vectorcall"(
        PyObject*, PyObject**, size_t, PyObject*
    ) except NULL
    PyObject* call_method "PyObject_VectorcallMethod"(
        PyObject*, PyObject**, size_t, PyObject*
    ) except NULL
    PyObject* next_of "PyIter_Next"(PyObject*) except? NULL

    Py_ssize_t length_of "PyUnicode_GET_LENGTH"(PyObject*)
    int width_of "PyUnicode_KIND"(PyObject*)
    void* data_of "PyUnicode_DATA"(PyObject*)
    uint32_t character_at "PyUnicode_READ"(int, const void*, Py_ssize_t)
    PyObject* new_str "PyUnicode_New"(Py_ssize_t, uint32_t) except NULL
    PyObject* substring "PyUnicode_Substring"(
        PyObject*, Py_ssize_t, Py_ssize_t
    ) except NULL
    char* bytes_of "PyBytes_AS_STRING"(PyObject*)

cdef extern from *:
    """
    /* What the engine makes is in use, so a collection would find nothing. It still
       counts toward the next one, which the next allocation by other code starts. */
    #define WITHOUT_COLLECTING(signature, allocation) \\
        static inline PyObject *signature { \\
            int was_enabled = PyGC_Disable(); \\
            PyObject *made = allocation; \\
            if (was_enabled) PyGC_Enable(); \\
            return made; \\
        }
    WITHOUT_COLLECTING(new_tuple(Py_ssize_t size), PyTuple_New(size))
    WITHOUT_COLLECTING(new_list(Py_ssize_t size), PyList_New(size))
    WITHOUT_COLLECTING(new_dict(void), PyDict_New())
    WITHOUT_COLLECTING(new_instance(PyTypeObject *type), PyType_GenericAlloc(type, 0))
    """
    PyObject* new_tuple(Py_ssize_t) except NULL
    PyObject* new_list(Py_ssize_t) except NULL
    PyObject* new_dict() except NULL
    PyObject* new_instance(PyTypeObject*) except NULL
    object taken "(PyObject*)"(PyObject*)  # hands an owned reference over to Cython
    bint likely(bint)
    bint unlikely(bint)

import builtins
import sys
from types import FunctionType, MemberDescriptorType

# Entering any Python function runs signal handlers and gives other threads their turn.
cdef object breathe = eval("lambda: None", {})
cdef enum:
    STEPS_A_BREATH = 1 << 14

cdef object tracer = sys.gettrace


cdef int damaged(str what) except -1:
    raise RuntimeError(f"the generated module is damaged: {what}; generate it again")


cdef inline void replace(PyObject** place, PyObject* owned) noexcept:
    cdef PyObject* old = place[0]
    place[0] = owned
    xdecref(old)


cdef inline void put(PyObject** place, PyObject* borrowed) noexcept:
    if place[0] != borrowed:
        replace(place, new_reference(borrowed))


cdef void* zeroed(size_t count, size_t size) except NULL:
    cdef void* memory = PyMem_Calloc(count, size)
    if memory == NULL:
        raise MemoryError
    return memory


cdef void* resized(void* memory, size_t size) except NULL:
    memory = PyMem_Realloc(memory, size)
    if memory == NULL:
        raise MemoryError
    return memory
