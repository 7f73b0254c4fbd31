# The LR stack during one run: an array, on top of the driver's nested tuples.
#
# A cell comes up from the tuples only to be popped, and goes down only at the end of the
# run. So a short run costs little on a deep stack, and untouched tuples stay the same
# objects, which recovery relies on.

cdef struct Cell:
    PyObject* row  # a Row
    PyObject* item  # owned

cdef struct Cells:
    Cell* at
    Py_ssize_t size, room


cdef int make_room(Cells* cells, Py_ssize_t more) except -1:
    cdef Py_ssize_t room = max(16, 2 * (cells.size + more))
    cells.at = <Cell*>resized(cells.at, room * sizeof(Cell))
    cells.room = room
    return 0


cdef inline void shrink(Cells* cells, Py_ssize_t size) noexcept:
    while cells.size > size:
        cells.size -= 1
        release(cells.at[cells.size].item)


cdef inline tuple checked_cell(cell):
    if type(cell) is not tuple or len(<tuple>cell) != 3:
        damaged("a rule is longer than the stack")
    return <tuple>cell


@cython.no_gc_clear
@cython.internal
cdef class Stack:
    cdef Parser tables
    cdef Cells cells
    cdef tuple base
    cdef Row base_row
    # While a lookahead causes reductions, the stack as it was before them can be had
    # back: its first `kept` cells are in place, and the others in `popped`, top first.
    cdef Py_ssize_t kept  # 0 at other times
    cdef bint is_marked
    cdef Cells popped

    def __dealloc__(self):
        shrink(&self.cells, 0)
        shrink(&self.popped, 0)
        PyMem_Free(self.cells.at)
        PyMem_Free(self.popped.at)

    @cython.final
    cdef int stand_on(self, base) except -1:
        self.base, self.base_row = checked_cell(base), None
        return 0

    @cython.final
    cdef inline PyObject* top_row(self) except NULL:
        if likely(self.cells.size):
            return self.cells.at[self.cells.size - 1].row
        if self.base_row is None:
            self.base_row = self.tables.row(self.base[0])
        return <PyObject*>self.base_row

    @cython.final
    cdef inline int reserve(self) except -1:
        if unlikely(self.cells.size == self.cells.room):
            make_room(&self.cells, 1)
        return 0

    @cython.final
    cdef inline void push(self, PyObject* row, PyObject* owned) noexcept:
        """After reserve()."""
        self.cells.at[self.cells.size] = Cell(row, owned)
        self.cells.size += 1

    @cython.final
    cdef int bring_up(self, Py_ssize_t count) except -1:
        """Make the array hold `count` cells."""
        cdef Row row
        cdef tuple cell
        while self.cells.size < count:
            cell = self.base
            row = self.tables.row(cell[0])
            self.reserve()
            self.stand_on(cell[2])
            memmove(self.cells.at + 1, self.cells.at, self.cells.size * sizeof(Cell))
            self.cells.at[0].row = <PyObject*>row
            self.cells.at[0].item = new_reference(tuple_item(<PyObject*>cell, 1))
            self.cells.size += 1
            self.kept += self.is_marked
        return 0

    @cython.final
    cdef PyObject* item_at(self, Py_ssize_t depth) except NULL:
        """0 is the top; all below the bottom is the bottom."""
        if depth < self.cells.size:
            return self.cells.at[self.cells.size - 1 - depth].item
        cdef tuple cell = self.base
        for _ in range(depth - self.cells.size):
            if cell[2] is None:
                break
            cell = checked_cell(cell[2])
        return tuple_item(<PyObject*>cell, 1)

    @cython.final
    cdef inline int prepare_to_pop(self, Py_ssize_t count) except -1:
        """Afterwards pop(count) and one push cannot fail."""
        if unlikely(self.cells.size < count):
            self.bring_up(count)
        if unlikely(self.popped.size + count > self.popped.room) and self.is_marked:
            make_room(&self.popped, count)
        return self.reserve()

    @cython.final
    cdef inline void pop(self, Py_ssize_t count) noexcept:
        cdef Py_ssize_t size = self.cells.size - count
        shrink(&self.cells, max(size, self.kept))
        while self.kept > size:
            self.kept -= 1
            self.popped.at[self.popped.size] = self.cells.at[self.kept]
            self.popped.size += 1
        self.cells.size = size

    @cython.final
    cdef inline void mark(self) noexcept:
        self.is_marked, self.kept = True, self.cells.size

    @cython.final
    cdef inline void unmark(self) noexcept:
        self.is_marked, self.kept = False, 0
        shrink(&self.popped, 0)

    @cython.final
    cdef shown(self, PyObject* item):
        """As Python may see it."""
        if self.tables.folds is None:
            return <object>item
        return self.tables.folds.unfolded(<object>item)

    @cython.final
    cdef tuple nested(self):
        """As the driver has them: the stack, and the one at the mark or None."""
        cdef Py_ssize_t n
        cdef Cell* cell
        stack = before = self.base
        for n in range(self.cells.size):
            cell = &self.cells.at[n]
            stack = (<Row>cell.row).entries, self.shown(cell.item), stack
            if n < self.kept:
                before = stack
        for n in reversed(range(self.popped.size)):
            cell = &self.popped.at[n]
            before = (<Row>cell.row).entries, self.shown(cell.item), before
        return stack, before if self.is_marked else None
