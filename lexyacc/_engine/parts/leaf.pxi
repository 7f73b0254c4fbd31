# A token of a folded tree: see tree.pxi.


@cython.final
@cython.no_gc  # its type and value are atoms, and a window leads to no tree
@cython.internal
cdef class Leaf:
    cdef object kind, value, window
    cdef object text  # None if it has not been cut; or the Token, once there is one
    cdef Py_ssize_t start, end

    cdef token(self, Layout layout):
        cdef PyObject* fields[5]
        if layout is None:
            damaged("the tree has a token, but no scanner")
        if type(self.text) is layout.owner:
            return self.text
        text = self.window.text[self.start:self.end] if self.text is None else self.text
        index = <object>self.start
        fields[0], fields[1] = <PyObject*>self.kind, <PyObject*>self.value
        fields[2], fields[3] = <PyObject*>text, <PyObject*>self.window
        fields[4] = <PyObject*>index
        self.text = taken(layout.make(fields))
        layout.hide_if(True, <PyObject*>self.text)
        return self.text
