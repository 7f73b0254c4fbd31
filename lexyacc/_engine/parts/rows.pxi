# An LR parser's rows, mirrored an entry at a time. templates/pyacc/drivers/lr.py.j2
# says what rows and entries are, and computes them.

cdef enum:
    REMEMBERED_KINDS = 256

cdef enum When:
    NEVER  # only go to the row
    AT_ONCE  # reduce after going there
    BEFORE_SHIFT

cdef struct Kind:
    PyObject* kind  # owned
    Py_ssize_t column


@cython.final
@cython.no_gc_clear
@cython.internal
cdef class Row:
    cdef dict entries  # the driver's own
    cdef PyObject** steps  # by column; NULL where it is not known yet
    cdef Py_ssize_t size

    def __dealloc__(self):
        PyMem_Free(self.steps)

    cdef inline PyObject* step(self, Py_ssize_t column) noexcept:
        return self.steps[column] if <size_t>column < <size_t>self.size else NULL

    cdef int remember(self, Py_ssize_t column, Step step) except -1:
        cdef Py_ssize_t size = (column | 15) + 1
        if size > self.size:
            self.steps = <PyObject**>resized(self.steps, size * sizeof(PyObject*))
            memset(self.steps + self.size, 0, (size - self.size) * sizeof(PyObject*))
            self.size = size
        self.steps[column] = <PyObject*>step
        return 0


@cython.final
@cython.no_gc_clear
@cython.internal
cdef class Step:
    cdef When when
    cdef Row row
    cdef Py_ssize_t length, reach
    cdef Py_ssize_t column  # of the left side
    cdef Recipe recipe
    cdef Builder builder
    cdef object reducer  # None hands on the first item
    cdef object left_side
    cdef object ending  # the rule, as Python has it, if this step ends the run


@cython.final
@cython.no_gc_clear
cdef class Parser:
    """One module's tables. templates/pyacc/engine.py.j2 has the arguments."""

    cdef object fill, fill_goto, shapes, jump, token_of_pair, numbers
    cdef Recipes recipes
    cdef readonly Folds folds  # None but for a tree
    cdef Form form
    cdef bint clears, keeps_previous, puts_off_pairs
    cdef dict rows  # by the id of the driver's
    cdef dict columns  # by token type or left side, in the order of first use
    cdef list steps  # keeps alive those that rows point to
    cdef Kind kinds[REMEMBERED_KINDS]  # by address: most types are constants

    def __cinit__(
        self,
        *,
        fill,
        fill_goto,
        shapes,
        numbers,
        jump,
        token_of_pair,
        Recipes recipes not None,
        str form,
        bint clears,
        bint keeps_previous,
        bint is_exposed=True,
        node=None,
        scanner=None,
    ):
        self.fill, self.fill_goto, self.shapes = fill, fill_goto, shapes
        self.numbers, self.jump, self.token_of_pair = numbers, jump, token_of_pair
        self.recipes, self.form, self.clears = recipes, FORMS[form], clears
        self.keeps_previous = keeps_previous
        self.puts_off_pairs = self.form == VALUES and not (is_exposed or keeps_previous)
        if self.form == TREE:
            self.folds = Folds(node, scanner)
        self.rows, self.columns, self.steps = {}, {}, []

    def __dealloc__(self):
        for n in range(REMEMBERED_KINDS):
            xdecref(self.kinds[n].kind)

    def items(self, yy, tokens):
        cdef Items items = Items.__new__(Items)
        items.yy, items.tokens, items.form = yy, iter(tokens), self.form
        items.token_of_pair = self.token_of_pair
        items.keeps_previous = self.keeps_previous
        items.puts_off_pairs = self.puts_off_pairs
        items.made = yy.made if self.form == TREE else None
        if type(items.tokens) is Scan and not (<Scan>items.tokens).bare:
            items.scan = items.tokens
            items.scan.reader = yy
        return items

    def run(self, yy, tokens):
        cdef Run run = Run.__new__(Run)
        run.start(self, yy, iter(tokens))

    cdef Row row(self, entries):
        cdef Row row = self.rows.get(<size_t><PyObject*>entries)
        if row is not None:
            return row
        if type(entries) is not dict:
            damaged("a row of the parser's table")
        row = Row.__new__(Row)
        row.entries = entries
        return self.rows.setdefault(<size_t><PyObject*>entries, row)

    cdef inline Py_ssize_t column_of(self, PyObject* kind) except -2:
        """-1 for a type that the grammar does not have, or that is no plain str."""
        cdef Kind* known = &self.kinds[(<size_t>kind >> 4) % REMEMBERED_KINDS]
        if likely(known.kind == kind):
            return known.column
        return self.learn(kind, known)

    cdef Py_ssize_t learn(self, PyObject* kind, Kind* known) except -2:
        if not is_str(kind):
            return -1
        column = self.columns.get(<object>kind)
        if column is None:
            if <object>kind not in self.numbers:
                return -1
            column = self.columns.setdefault(<object>kind, len(self.columns))
        known.column = column
        replace(&known.kind, new_reference(kind))
        return column

    cdef Step look_up(self, Row row, key, Py_ssize_t column, fill):
        """An entry is kept only if the driver keeps it."""
        entry = row.entries.get(key)
        if entry is None:
            entry = fill(row.entries, key)
        step = self.read(entry)
        if column >= 0 and row.entries.get(key) is entry:
            self.steps.append(step)
            row.remember(column, step)
        return step

    cdef Step read(self, entry):
        cdef Step step = Step.__new__(Step)
        if type(entry) is dict:
            step.when, step.row = NEVER, self.row(entry)
            return step
        step.when = BEFORE_SHIFT if type(entry) is list else AT_ONCE
        shape, reducer, step.left_side, row = entry
        step.row = self.row(row)
        if shape:
            step.length, step.reach, _ = self.shapes[shape - 1]
        elif type(reducer) is int:
            step.ending = reducer
            return step
        else:
            reducer, step.length, step.reach = reducer
        if not (0 <= step.length < 1 << 24 and 0 <= step.reach < 1 << 24):
            damaged("a rule's length")
        step.reducer = reducer
        step.column = self.columns.setdefault(step.left_side, len(self.columns))
        count = step.length + step.reach
        if self.form == TREE and hasattr(reducer, "builds"):
            step.builder = Builder(count, *reducer.builds)
        elif count < MOST_VALUES:
            step.recipe = self.recipes.find(reducer, "reducer", count)
        return step
