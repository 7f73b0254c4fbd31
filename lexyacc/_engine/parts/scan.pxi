# Lexer._scan. While a Scan is `ahead`, it alone knows the position and the match; it
# saves them in the Lexer before any of the module's Python runs, and then looks again.

cdef enum:
    LONGEST_RETREAT = 64  # beyond this Python walks, which remembers dead ends
    SPARES = 16


@cython.final
@cython.no_gc_clear
@cython.internal
cdef class Scan(Match):
    cdef Scanner tables
    cdef object lexer  # None once it has ended
    cdef bint bare, cooks, is_running, ahead
    # What the Lexer held when it was last looked at or saved to.
    cdef object source, window, plan, position
    cdef Py_ssize_t saved_end
    cdef object index  # `indexed` as an object
    cdef Py_ssize_t indexed
    cdef State* starts[2]
    cdef unsigned int steps
    # For repair, whose messages speak of the token before: where it was, until saved.
    cdef bint has_given, has_earlier
    cdef Py_ssize_t earlier_start, earlier_end

    # A loop over tokens still holds the last one as it asks for the next, and a parser
    # the last few.
    cdef PyObject* spares[SPARES]  # owned
    cdef int turn
    cdef bint folds  # gives a Leaf for a Token, where it can
    # The parse that reads Tokens, and its `last` until that is saved.
    cdef object reader, unsaid

    def __dealloc__(self):
        self.drop_spares()

    cdef void drop_spares(self) noexcept:
        for n in range(SPARES):
            replace(&self.spares[n], NULL)

    def __iter__(self):
        return self

    def __next__(self):
        cdef PyObject* found[2]
        if not self.take(found):
            raise StopIteration
        kind = taken(found[0])
        item = taken(found[1])
        self.save()
        if self.bare:
            return kind, item
        return item

    cdef int take(self, PyObject** found) except -1:
        """Sets an owned type, and value or Token. False at the end."""
        if self.lexer is None:
            return False
        if self.is_running:
            raise ValueError("generator already executing")
        self.is_running = True
        cdef int status = -1
        try:  # with no `except`, which would cost time at each token
            if unlikely(self.tables.note_earlier is not None):
                self.note_earlier()
            status = self.find(found)
        finally:
            self.is_running = False
            if unlikely(status < 1):
                self.finish(sys.exc_info()[1] if status else None)
        return status

    cdef int finish(self, error) except -1:
        try:
            self.save()
            if isinstance(error, Exception):
                if not isinstance(error, self.tables.lex_error):
                    self.lexer._explain(error)
        finally:
            self.lexer = self.reader = self.unsaid = None
            self.ahead = self.has_earlier = False
            self.stop_sharing()
            self.drop_spares()
        return 0

    cdef int note_earlier(self) except -1:
        if self.has_given and (self.ahead or self.is_undisturbed()):
            self.earlier_start, self.earlier_end = self.start, self.end
            self.has_earlier = True
        elif self.has_given:
            self.tables.note_earlier(self.lexer)
        self.has_given = True
        return 0

    cdef int save_earlier(self) except -1:
        self.has_earlier = False
        text = taken(self.cut(self.earlier_start, self.earlier_end))
        self.lexer._earlier = self.window, self.earlier_start, text
        return 0

    cdef int save_last(self) except -1:
        last, self.unsaid = self.unsaid, None
        self.reader.last = self.unfolded(last)
        return 0

    cdef unfolded(self, token):
        return (<Leaf>token).token(self.tables.token) if type(token) is Leaf else token

    cdef inline int find(self, PyObject** found) except -1:
        cdef PyObject* values[MOST_VALUES]
        cdef PyObject* rule
        cdef Outcome outcome
        while True:
            self.steps += 1
            if unlikely(self.steps % STEPS_A_BREATH == 0):
                breathe()
            rule = self.match() if self.ahead or self.look() else NULL
            if rule == NULL:
                self.save()
                pair = self.lexer._step()
                if pair is self.tables.end:
                    return False
            elif (<Rule>rule).skips:
                continue
            else:
                outcome = DECLINED
                if (<Rule>rule).is_type:
                    found[1] = new_reference(self.whole())
                    found[0] = new_reference(<PyObject*>(<Rule>rule).action)
                    outcome = GAVE
                elif (<Rule>rule).recipe is not None and self.cooks:
                    outcome = cook((<Rule>rule).recipe, values, self, found)
                if outcome == GAVE:
                    return self.bare or self.wrap(found)
                if outcome == SKIPPED:
                    continue
                self.save()
                pair = (<Rule>rule).action(self.lexer, <object>self.whole())
            if pair is not None and pair:
                kind, value = pair
                found[0] = new_reference(<PyObject*>kind)
                found[1] = new_reference(<PyObject*>value)
                return self.bare or self.wrap(found)

    cdef inline PyObject* match(self) except? NULL:
        """Moves on to the next match and gives its Rule; NULL leaves it to Python."""
        cdef Walked walked
        cdef Py_ssize_t start = self.end
        cdef State* state = self.starts[0]
        if self.starts[1] != state and (not start or self.at(start - 1) == 10):
            state = self.starts[1]
        cdef Py_ssize_t end = self.length
        if self.width == 1:
            walk(self.tables, state, <unsigned char*>self.data, start, end, &walked)
        elif self.width == 2:
            walk(self.tables, state, <unsigned short*>self.data, start, end, &walked)
        else:
            walk(self.tables, state, <uint32_t*>self.data, start, end, &walked)
        if unlikely(
            walked.is_open
            or walked.rule == NULL
            or walked.reached - walked.end > LONGEST_RETREAT
            or (<Rule>walked.rule).is_walked
            or (<Rule>walked.rule).is_split
        ):
            if not self.settle(start, &walked):
                return NULL
        self.start, self.end, self.ahead = start, walked.end, True
        replace(&self.matched, NULL)
        return walked.rule

    cdef int settle(self, Py_ssize_t start, Walked* walked) except -1:
        """Completes an unusual match, or gives False."""
        if start == self.length or walked.reached - walked.end > LONGEST_RETREAT:
            return False
        if walked.is_open:
            if not self.source.ended or getattr(self.source, "ahead", None):
                return False
        if walked.rule == NULL:
            unmatched = self.tables.rules[-1]
            walked.rule, walked.end = <PyObject*>unmatched, start + 1
            while self.tables.copies_runs and self.begins_nothing(walked.end):
                walked.end += 1
            return True
        cdef Rule rule = <Rule>walked.rule
        cdef Py_ssize_t length
        if rule.is_split and not rule.is_walked:
            if rule.head != NULL:
                self.tables.filled(rule.head.number)
                self.tables.filled(rule.tail.number)
            length = head_length(self.tables, rule, self, start, walked.end)
            if not 0 < length <= walked.end - start:
                return False
            walked.end = start + length
        return not rule.is_walked

    cdef int begins_nothing(self, Py_ssize_t index) except -1:
        if index >= self.length:
            return False
        cdef State* state = self.starts[self.at(index - 1) == 10]
        return self.tables.move(state, self.at(index)) == NULL

    cdef inline int wrap(self, PyObject** found) except -1:
        """Puts the Token in the place of its value."""
        cdef PyObject* token = NULL
        try:
            token = self.token(found)
        finally:
            if token == NULL:
                decref(found[0])
            replace(&found[1], token)
        return True

    cdef inline PyObject* token(self, PyObject** found) except NULL:
        cdef PyObject* fields[5]
        if unlikely(
            not self.tables.fills_tokens or not (self.ahead or self.is_undisturbed())
        ):
            return self.token_by_python(found)
        cdef bint is_flat = is_atom(found[0]) and is_atom(found[1])
        if self.folds and is_flat:
            return self.leaf(found)
        fields[0], fields[1], fields[2] = found[0], found[1], self.whole()
        fields[3], fields[4] = <PyObject*>self.window, self.start_object()
        self.turn = (self.turn + 1) & (1 if self.reader is None else SPARES - 1)
        cdef PyObject* token
        token = self.tables.token.remake(&self.spares[self.turn], fields, 5)
        self.tables.token.hide_if(is_flat, token)
        return token

    cdef PyObject* token_by_python(self, PyObject** found) except NULL:
        self.save()
        token = self.lexer._token(<object>found[0], <object>found[1])
        return new_reference(<PyObject*>token)

    cdef inline PyObject* leaf(self, PyObject** found) except NULL:
        cdef Leaf leaf = Leaf.__new__(Leaf)
        leaf.kind, leaf.value = <object>found[0], <object>found[1]
        leaf.window, leaf.start, leaf.end = self.window, self.start, self.end
        if self.matched != NULL:
            leaf.text = <object>self.matched
        return new_reference(<PyObject*>leaf)

    cdef inline PyObject* start_object(self) except NULL:
        if self.indexed != self.start or self.index is None:
            if self.saved_end == self.start:
                self.index = self.position
            else:
                self.index = self.start
            self.indexed = self.start
        return <PyObject*>self.index

    cdef inline bint is_undisturbed(self) noexcept:
        """Has Python left the match as it was saved?"""
        cdef PyObject* lexer = <PyObject*>self.lexer
        return (
            self.matched != NULL
            and slot(lexer, self.tables.interrupted_at)[0] == Py_False
            and slot(lexer, self.tables.matched_at)[0] == self.matched
            and slot(lexer, self.tables.place_at)[0] == <PyObject*>self.window
            and slot(<PyObject*>self.source, self.tables.position_at)[0]
            == <PyObject*>self.position
        )

    cdef inline int save(self) except -1:
        if unlikely(self.has_earlier):
            self.save_earlier()
        if self.unsaid is not None:
            self.save_last()
        if not self.ahead:
            return 0
        cdef PyObject* lexer = <PyObject*>self.lexer
        cdef PyObject* matched = self.whole()
        cdef PyObject* index = self.start_object()
        cdef PyObject* source = <PyObject*>self.source
        self.position = self.end
        self.saved_end, self.ahead = self.end, False
        put(slot(source, self.tables.position_at), <PyObject*>self.position)
        put(slot(lexer, self.tables.matched_at), matched)
        put(slot(lexer, self.tables.index_at), index)
        put(slot(lexer, self.tables.place_at), <PyObject*>self.window)
        return 0

    cdef inline int look(self) except -1:
        """Takes up whatever Python has changed. False if the next step is Python's."""
        cdef PyObject* lexer = <PyObject*>self.lexer
        cdef PyObject* source = slot(lexer, self.tables.input_at)[0]
        if slot(lexer, self.tables.interrupted_at)[0] != Py_False:
            replace(&self.matched, NULL)
            return False
        if likely(
            source == <PyObject*>self.source
            and source != Py_None
            and slot(source, self.tables.position_at)[0] == <PyObject*>self.position
            and slot(source, self.tables.window_at)[0] == <PyObject*>self.window
            and slot(lexer, self.tables.plan_at)[0] == <PyObject*>self.plan
        ):
            return True
        return self.look_again()

    cdef int look_again(self) except -1:
        self.save()
        source, plan = self.lexer._input, self.lexer._plan
        if not is_instance(<PyObject*>source, <PyTypeObject*>self.tables.input_type):
            damaged("a Lexer has no input")
        if plan is not self.plan or self.starts[0] == NULL:
            within_line, at_line_start = plan.starts
            self.starts[1] = self.tables.filled(at_line_start)
            self.starts[0] = self.tables.filled(within_line)
            self.plan = plan
        window, position = source.window, source.position
        if window is not self.window or self.text is None:
            self.show(window.text)
            self.window = window
        cdef Py_ssize_t end = position
        if not 0 <= end <= self.length:
            damaged("a Lexer's position is outside its window")
        self.source, self.position = source, position
        self.start = self.end = self.saved_end = end
        replace(&self.matched, NULL)
        return True
