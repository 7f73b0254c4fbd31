# Reads and writes the __slots__ of a generated module's own classes, so that both
# engines share one state and make objects of the same classes.

cdef extern from "structmember.h":
    ctypedef struct PyMemberDef:
        int type
        int flags
        Py_ssize_t offset
    ctypedef struct PyMemberDescrObject:
        PyMemberDef* d_member
    int T_OBJECT_EX

cdef extern from *:
    """
    /* Nonzero until the class or a base of it is changed. */
    static unsigned int version_of(PyTypeObject *type) { return type->tp_version_tag; }
    """
    unsigned int version_of(PyTypeObject*)

cdef enum:
    MOST_FIELDS = 16


cdef Py_ssize_t offset_of(type owner, str name) except -1:
    descriptor = getattr(owner, name, None)
    cdef PyMemberDef* member
    if type(descriptor) is MemberDescriptorType:
        member = (<PyMemberDescrObject*>descriptor).d_member
        if descriptor.__objclass__ in owner.__mro__:
            if member.type == T_OBJECT_EX and not member.flags:
                return member.offset
    return damaged(f"{owner.__name__} has no slot {name}")


cdef inline PyObject** slot(PyObject* instance, Py_ssize_t offset) noexcept:
    return <PyObject**>(<char*>instance + offset)


cdef inline void show_to_collector(PyObject* instance) noexcept:
    if is_collected(type_of(instance)) and not is_tracked(instance):
        track(instance)


@cython.binding(True)
def set_field(instance, name, value):
    """The __setattr__ of a class that hides: any new value may close a cycle."""
    show_to_collector(<PyObject*>instance)
    PyObject_GenericSetAttr(instance, name, value)


@cython.final
@cython.no_gc_clear
cdef class Layout:
    """A class whose instances are made by filling slots, with no call of __init__."""

    cdef type owner
    cdef tuple fields
    cdef Py_ssize_t count
    cdef Py_ssize_t offsets[MOST_FIELDS]
    cdef bint has_only_fields, hides
    cdef tuple watched, behaviour
    cdef unsigned int version

    def __cinit__(self, type owner not None, tuple fields not None, watched=()):
        self.owner, self.fields, self.count = owner, fields, len(fields)
        if self.count > MOST_FIELDS or len(set(fields)) != self.count:
            damaged(f"the fields of {owner.__name__}")
        if owner.__new__ is not object.__new__:
            damaged(f"{owner.__name__} is no plain class")
        for n, name in enumerate(fields):
            self.offsets[n] = offset_of(owner, name)
        size = object.__basicsize__ + self.count * sizeof(PyObject*)
        self.has_only_fields = owner.__basicsize__ == size and not (
            owner.__dictoffset__ or owner.__weakrefoffset__ or hasattr(owner, "__del__")
        )
        self.watched = "__new__", "__init__", "__setattr__", *fields, *watched
        self.behaviour = self.present_behaviour()

    cdef int start_hiding(self) except -1:
        """From now on, an instance of atoms is hidden from the collector, as such a dict
        is, until it is changed. Its visits to kept tokens cost more than making them."""
        if self.has_only_fields and self.owner.__setattr__ is object.__setattr__:
            self.owner.__setattr__, self.hides = set_field, True
            self.behaviour = self.present_behaviour()
        return 0

    cdef inline void hide_if(self, bint is_flat, PyObject* instance) noexcept:
        if is_flat and self.hides:
            untrack(instance)
        else:
            show_to_collector(instance)

    cdef tuple present_behaviour(self):
        return tuple([getattr(self.owner, name, None) for name in self.watched])

    cdef inline int is_intact(self) except -1:
        """False if someone has since changed what the class does."""
        if likely(self.version and self.version == version_of(<PyTypeObject*>self.owner)):
            return True
        if self.present_behaviour() != self.behaviour:
            return False
        self.version = version_of(<PyTypeObject*>self.owner)
        return True

    cdef inline PyObject* field(self, PyObject* instance, int n) except? NULL:
        """NULL if it is unset, or if the instance is of any other class."""
        if type_of(instance) != <PyTypeObject*>self.owner or not self.is_intact():
            return NULL
        return slot(instance, self.offsets[n])[0]

    cdef inline PyObject* make(self, PyObject** values) except NULL:
        cdef PyObject* made = new_instance(<PyTypeObject*>self.owner)
        cdef Py_ssize_t n
        for n in range(self.count):
            slot(made, self.offsets[n])[0] = new_reference(values[n])
        return made

    cdef inline PyObject* remake(
        self, PyObject** spare, PyObject** values, int count
    ) except NULL:
        """Uses the owned `spare` again if no one else has it, as zip() does its tuple."""
        cdef PyObject* made = spare[0]
        cdef Py_ssize_t n
        if made == NULL or references(made) > 1 or not self.is_blank(made):
            made = self.make(values)
            replace(spare, new_reference(made))
            return made
        incref(made)
        for n in range(count):  # that of the fields; as a constant, it unrolls this
            put(slot(made, self.offsets[n]), values[n])
        return made

    cdef inline bint is_blank(self, PyObject* instance) noexcept:
        """Whether it can hold no trace of its past, beside the fields."""
        cdef PyTypeObject* owner = type_of(instance)
        return owner == <PyTypeObject*>self.owner and self.has_only_fields
