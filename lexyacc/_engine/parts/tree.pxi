# --tree. Making a Node or a Token for every symbol, and the collector's visits to them,
# cost several times the parse. So the tree is built folded, and a node's children become
# objects when they are first asked for.
#
# A folded node is a tuple: the names of a chain of nodes, the innermost first, and then
# that one's children, or GAP and the item before it if it has none. A folded token is a
# Leaf, and a list that stands for EBNF is a Bunch. Python sees none of these: whatever
# leaves the run goes through `unfolded`.

cdef object GAP = object()

cdef enum Shape:
    NEST, BRANCH, FLATTENED, EMPTY

cdef dict SHAPES = {
    "nest": NEST, "branch": BRANCH, "flattened": FLATTENED, "empty": EMPTY
}


@cython.final
@cython.no_gc  # it lives only on the stack of one run
@cython.internal
cdef class Bunch:
    cdef list shown  # the list as Python has it, or None
    cdef list rest  # what has joined it since

    cdef int pour(self, list into) except -1:
        if self.shown is not None:
            into.extend(self.shown)
        into.extend(self.rest)
        return 0


cdef Bunch new_bunch(list shown):
    cdef Bunch bunch = Bunch.__new__(Bunch)
    bunch.shown, bunch.rest = shown, taken(new_list(0))
    return bunch


cdef int pour(PyObject** items, Py_ssize_t count, list into) except -1:
    for item in items[:count]:
        if type(<object>item) is Bunch:
            (<Bunch>item).pour(into)
        elif is_list(item):
            into.extend(<list>item)
        else:
            into.append(<object>item)
    return 0


cdef inline bint is_folded(item) noexcept:
    return type(item) is tuple and len(<tuple>item) and type((<tuple>item)[0]) is tuple


@cython.final
@cython.no_gc_clear
@cython.internal
cdef class Folds:
    """Takes the place of the slot Node._below, and unfolds what it finds there."""

    cdef Layout node, token
    cdef object plain  # the slot's own descriptor

    def __cinit__(self, type node not None, Scanner scanner):
        self.node, self.plain = Layout(node, ("name", "_below")), node._below
        self.token = None if scanner is None else scanner.token

    def __get__(self, node, owner):
        if node is None:
            return self
        cdef PyObject** place = self.place_in(node)
        if place[0] == NULL:
            return self.plain.__get__(node, owner)  # which raises
        below = <object>place[0]
        if not is_folded(below):
            return below
        children = taken(new_list(0))
        for n in range(1, len(<tuple>below)):
            (<list>children).append(self.unfolded((<tuple>below)[n]))
        if place[0] != <PyObject*>below:  # another thread was quicker
            return node._below
        replace(place, new_reference(<PyObject*>children))
        return children

    def __set__(self, node, value):
        replace(self.place_in(node), new_reference(<PyObject*>value))

    def __delete__(self, node):
        self.plain.__delete__(node)

    cdef inline PyObject** place_in(self, node) except NULL:
        if not is_instance(<PyObject*>node, <PyTypeObject*>self.node.owner):
            raise TypeError("_below belongs to a Node")
        return slot(<PyObject*>node, self.node.offsets[1])

    cdef unfolded(self, item):
        """Its top as an object."""
        cdef PyObject* fields[2]
        if type(item) is Leaf:
            return (<Leaf>item).token(self.token)
        if type(item) is Bunch:
            return self.as_list(item)
        if not is_folded(item):
            return item
        cdef tuple folded = item
        cdef bint is_empty = len(folded) == 3 and folded[1] is GAP
        item = taken(new_list(0)) if is_empty else folded
        for name in <tuple>folded[0]:
            fields[0], fields[1] = <PyObject*>name, <PyObject*>item
            item = taken(self.node.make(fields))
        if is_empty:
            item._place = self.unfolded(folded[2])
        return item

    cdef list as_list(self, Bunch bunch):
        rest, bunch.rest = bunch.rest, []
        if bunch.shown is None:
            bunch.shown = []
        for item in rest:
            bunch.shown.append(self.unfolded(item))
        return bunch.shown


@cython.final
@cython.no_gc_clear
@cython.internal
cdef class Builder:
    """A reducer of templates/pyacc/tree.py.j2, which says in `builds` what it is."""

    cdef Shape shape
    cdef tuple names  # empty for a list

    def __cinit__(self, Py_ssize_t count, shape, *names):
        self.shape = SHAPES[shape]
        if names == (None,) and self.shape >= FLATTENED:
            names = ()
        self.names = taken(tuple_of(items_of(<PyObject*>names), len(names)))
        if self.shape == EMPTY and count != 1:
            damaged("a rule of the tree")

    cdef inline PyObject* build(
        self, PyObject** items, Py_ssize_t count, before_gap
    ) except NULL:
        """Owned. It writes to items[-1]."""
        items[-1] = <PyObject*>self.names
        if self.shape < FLATTENED:
            return tuple_of(items - 1, count + 1)
        count = 0 if self.shape == EMPTY else count
        if self.names:
            return self.flattened(items, count, before_gap)
        cdef Bunch bunch
        cdef bint goes_on = count and type(<object>items[0]) is Bunch
        if goes_on:
            bunch = <Bunch>items[0]
        else:
            goes_on = count and is_list(items[0])
            bunch = new_bunch(<list>items[0] if goes_on else None)
        pour(items + goes_on, count - goes_on, bunch.rest)
        return new_reference(<PyObject*>bunch)

    cdef PyObject* flattened(
        self, PyObject** items, Py_ssize_t count, before_gap
    ) except NULL:
        cdef list parts = taken(new_list(0))
        parts.append(self.names)
        pour(items, count, parts)
        if len(parts) == 1:
            parts.append(GAP)
            parts.append(before_gap)
        return tuple_of(items_of(<PyObject*>parts), len(parts))


cdef last_of(item, otherwise):
    """The item that ends where this one does."""
    if type(item) is Bunch:
        item = (<Bunch>item).rest or (<Bunch>item).shown or (<Bunch>item).rest
    if type(item) is not list:
        return item
    return (<list>item)[-1] if item else otherwise
