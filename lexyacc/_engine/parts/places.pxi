# `@1.line` and `@1.column` in a recipe, for a Location that begins with a scanned Token.
# templates/pylex/runtime/token.py.j2 defines them, and surveys a window's lines.


@cython.final
@cython.no_gc_clear
cdef class Places:
    cdef Layout location, token
    cdef type window
    cdef Py_ssize_t hint  # the last answer of lines_before: the next is seldom far off

    def __cinit__(self, type location, type token, type window not None):
        names = "line", "column", "first_line", "first_column"
        self.location = Layout(location, ("_first",), names)
        self.token = Layout(token, ("_place", "_index"), names)
        self.window = window

    cdef PyObject* find(self, PyObject* token, bint wants_column) except? NULL:
        """Owned; NULL for any other kind of place."""
        cdef PyObject* raw = self.token.field(token, 0)
        if not self.location.is_intact():
            return NULL
        if raw == NULL or type_of(raw) != <PyTypeObject*>self.window:
            return NULL
        window = <object>raw
        raw = self.token.field(token, 1)
        if raw == NULL:
            return NULL
        cdef Py_ssize_t index = <object>raw
        cdef list starts = window.line_starts or window.survey()
        cdef Py_ssize_t lines = self.lines_before(starts, index)
        if not wants_column:
            found = <Py_ssize_t>window.line + lines
        elif lines:
            found = index - <Py_ssize_t>starts[lines - 1] + 1
        else:
            found = <Py_ssize_t>window.column + max(0, index - <Py_ssize_t>window.origin)
        number = <object>found
        return new_reference(<PyObject*>number) if found else NULL

    cdef Py_ssize_t lines_before(self, list starts, Py_ssize_t index) except -1:
        """bisect_right, beginning with steps that double from the hint."""
        cdef Py_ssize_t low = 0, high = len(starts), probe = self.hint, step = 1
        while low < high:
            if not low <= probe < high:
                probe, step = (low + high) // 2, len(starts)
            if index < <Py_ssize_t>starts[probe]:
                high, probe = probe, probe - step
            else:
                low, probe = probe + 1, probe + step
            step *= 2
        self.hint = low
        return low
