# _YYDriver.run, step for step: see templates/pyacc/drivers/lr.py.j2.


@cython.final
@cython.no_gc_clear
@cython.internal
cdef class Run(Stack):
    cdef object yy, tokens
    cdef Scan scan  # where the tokens come from in the end, if from the engine
    cdef Items items
    cdef object before_gap  # as in yy, for a tree
    cdef bint cooks, counted
    cdef PyObject* token[2]  # the type and the item of the lookahead; owned
    cdef bint shows_token  # it is in yy.held, for yychar and yyclearin
    cdef Step passing  # the last one that was looked up; no row may keep it
    cdef unsigned int steps

    def __dealloc__(self):
        xdecref(self.token[0])
        xdecref(self.token[1])

    cdef int start(self, Parser tables, yy, tokens) except -1:
        self.tables, self.yy, self.tokens = tables, yy, tokens
        self.counted = yy.attempts or yy.recovering
        self.cooks = tracer() is None  # a debugger must see each action
        if type(tokens) is Items:
            self.items, self.scan = tokens, (<Items>tokens).scan
        elif type(tokens) is Scan and (<Scan>tokens).bare:
            self.scan = tokens
        self.stand_on(yy.stack)
        self.before_gap = yy.before_gap if tables.form == TREE else None
        if self.items is not None and self.scan is not None and tables.form == TREE:
            self.scan.folds = self.scan.tables.token is tables.folds.token
        try:
            while self.read():
                self.take()
        except BaseException as error:
            yy.stack, before = self.nested()
            if isinstance(error, tables.jump):
                yy.stack, yy.before = vars(error).pop("stack", yy.stack), before
                if before is not None and not yy.cleared:
                    yy.held = <object>self.token[0], self.shown(self.token[1])
            raise
        else:
            yy.stack, _ = self.nested()
        finally:
            if self.scan is not None:
                self.scan.folds = False
            self.save_source()
            if self.items is not None:
                self.items.save_previous()
            if tables.form == TREE:
                yy.before_gap = self.shown(<PyObject*>self.before_gap)
        return 0

    cdef inline int read(self) except -1:
        cdef PyObject* found[2]
        if self.items is not None:
            if not self.items.take(found):
                return False
        elif self.scan is not None:
            if not self.scan.take(found):
                return False
        else:
            found[0] = next_of(<PyObject*>self.tokens)
            if found[0] == NULL:
                return False
            kind, item = taken(found[0])
            found[0] = new_reference(<PyObject*>kind)
            found[1] = new_reference(<PyObject*>item)
        replace(&self.token[0], found[0])
        replace(&self.token[1], found[1])
        return True

    cdef inline int take(self) except -1:
        """Make the reductions that the token causes, shift it, and those that follow."""
        cdef Py_ssize_t column = self.tables.column_of(self.token[0])
        cdef PyObject* step = (<Row>self.top_row()).step(column)
        self.count_step()
        if step == NULL or (<Step>step).when == BEFORE_SHIFT:
            step = self.reduce_before_shift(step, column)
            if step == NULL:
                return 0
        if unlikely(self.counted):
            self.counted = self.yy.shifted()
        self.reserve()
        self.push(<PyObject*>(<Step>step).row, self.token[1])
        self.token[1] = NULL
        while (<Step>step).when == AT_ONCE:
            step = self.reduce(step)
        return 0

    cdef inline PyObject* reduce_before_shift(
        self, PyObject* step, Py_ssize_t column
    ) except? NULL:
        """The step that shifts the token; NULL if an action has dropped it."""
        self.mark()
        while True:
            if unlikely(step == NULL):
                step = self.look_up(<object>self.token[0], column, self.tables.fill)
            if (<Step>step).when != BEFORE_SHIFT:
                break
            step = self.reduce(step)
            while (<Step>step).when == AT_ONCE:
                step = self.reduce(step)
            if unlikely(self.shows_token) and self.yy.cleared:
                step = NULL
                self.yy.attempts = {}
                break
            step = (<Step>step).row.step(column)
        self.unmark()
        if unlikely(self.shows_token):
            self.yy.held, self.shows_token = None, False
        return step

    cdef PyObject* look_up(self, key, Py_ssize_t column, fill) except NULL:
        self.before_python()
        self.passing = self.tables.look_up(<Row>self.top_row(), key, column, fill)
        return <PyObject*>self.passing

    cdef inline int save_source(self) except -1:
        if self.scan is not None:
            return self.scan.save()
        return self.items is not None and self.items.save()

    cdef inline int before_python(self) except -1:
        self.save_source()
        if self.tables.clears and self.is_marked and not self.shows_token:
            self.yy.cleared, self.shows_token = False, True
            self.yy.held = <object>self.token[0], self.shown(self.token[1])
        return 0

    cdef inline int count_step(self) except -1:
        self.steps += 1
        if unlikely(self.steps % STEPS_A_BREATH == 0):
            breathe()
        return 0

    cdef PyObject* reduce(self, PyObject* raw) except NULL:
        """Gives the step by which the left side went on the stack."""
        cdef Py_ssize_t length = (<Step>raw).length
        cdef PyObject* value
        cdef PyObject* after
        self.count_step()
        if unlikely(not length):
            self.begin_empty(<Step>raw)
        self.prepare_to_pop(length)
        try:
            value = self.value_of(<Step>raw)
        finally:
            self.pop(length)
        after = NULL
        try:
            after = (<Row>self.top_row()).step((<Step>raw).column)
            if unlikely(after == NULL):
                after = self.look_up(
                    (<Step>raw).left_side, (<Step>raw).column, self.tables.fill_goto
                )
        finally:
            if after == NULL:
                decref(value)
        self.push(<PyObject*>(<Step>after).row, value)
        return after

    cdef int begin_empty(self, Step step) except -1:
        """The top stays, but in the state that the step has skipped to."""
        cdef PyObject* item
        if step.when == BEFORE_SHIFT:
            self.prepare_to_pop(1)
            item = new_reference(self.item_at(0))
            self.pop(1)
            self.push(<PyObject*>step.row, item)
        if step.ending is not None:
            self.before_python()
            row, top, below = self.nested()[0]
            self.yy.reduce_any(step.ending, row, top, below)
            damaged("the end of a parse")
        return 0

    cdef inline PyObject* value_of(self, Step step) except NULL:
        """Owned."""
        cdef PyObject* values[1 + MOST_VALUES]
        cdef PyObject* result
        cdef Py_ssize_t n, count = step.reach + step.length
        cdef Cell* cells = self.cells.at + self.cells.size - step.length
        if step.reducer is None:
            return new_reference(cells.item if step.length else Py_None)
        if unlikely(count > MOST_VALUES):
            return self.call_plainly(step)
        for n in range(step.reach):
            values[1 + n] = self.item_at(count - 1 - n)
        for n in range(step.length):
            values[1 + step.reach + n] = cells[n].item
        if step.recipe is not None and self.cooks:
            if cook(step.recipe, values + 1, None, &result) == GAVE:
                return result
        elif step.builder is not None:
            if step.builder.shape == EMPTY:
                self.before_gap = last_of(<object>values[1], self.before_gap)
            return step.builder.build(values + 1, count, self.before_gap)
        if self.tables.folds is not None:
            return self.call_plainly(step)
        self.before_python()
        values[0] = <PyObject*>self.yy
        return call(<PyObject*>step.reducer, values, 1 + count, NULL)

    cdef PyObject* call_plainly(self, Step step) except NULL:
        self.before_python()
        depths = reversed(range(step.reach + step.length))
        value = step.reducer(self.yy, *[self.shown(self.item_at(n)) for n in depths])
        return new_reference(<PyObject*>value)
