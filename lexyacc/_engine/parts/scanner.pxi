# What the engine knows of one module's Lexer: its rules, and where its state lies.


@cython.final
@cython.no_gc_clear
cdef class Scanner(Dfa):
    """One module's tables. templates/pylex/engine.py.j2 has the arguments."""

    cdef type lexer_type, input_type
    cdef Layout token
    cdef Py_ssize_t input_at, plan_at, interrupted_at, place_at, index_at, matched_at
    cdef Py_ssize_t position_at, window_at
    cdef object end, lex_error, note_earlier
    cdef tuple unread
    cdef bint copies_runs, fills_tokens

    def __cinit__(
        self,
        *,
        type lexer not None,
        type source not None,
        type token not None,
        states,
        classify,
        Py_ssize_t class_count,
        actions,
        skip,
        splits,
        walked,
        Recipes recipes not None,
        bint copies_runs,
        bint fills_tokens,
        end,
        lex_error,
        note_earlier=None,
    ):
        if not 0 < class_count <= PAGES << 8:
            damaged("the number of character classes")
        self.lexer_type, self.input_type = lexer, source
        self.token = Layout(token, ("type", "value", "text", "_place", "_index"))
        if fills_tokens:
            self.token.start_hiding()
        self.input_at = offset_of(lexer, "_input")
        self.plan_at = offset_of(lexer, "_plan")
        self.interrupted_at = offset_of(lexer, "_is_interrupted")
        self.place_at = offset_of(lexer, "_place")
        self.index_at = offset_of(lexer, "_index")
        self.matched_at = offset_of(lexer, "_matched")
        self.position_at = offset_of(source, "position")
        self.window_at = offset_of(source, "window")
        self.states, self.classify, self.class_count = states, classify, class_count
        self.addresses = {}
        self.copies_runs, self.fills_tokens, self.end = copies_runs, fills_tokens, end
        self.lex_error, self.note_earlier = lex_error, note_earlier
        self.unread = actions, skip, splits, walked, recipes

    cdef int prepare(self) except -1:
        """Put off until the first scan, so that an import costs little."""
        cdef Rule rule
        cdef Recipes recipes
        actions, skip, splits, walked, recipes = self.unread
        for point in range(256):
            self.first_page[point] = self.checked_class(self.classify(point))
        rules = []
        for number, action in enumerate(actions):
            rule = Rule.__new__(Rule)
            rule.action, rule.recipe = action, recipes.find(action, "action", 0)
            rule.skips, rule.is_type = action is skip, isinstance(action, str)
            rule.is_walked, rule.is_split = number in walked, number in splits
            if rule.is_split:
                rule.head_length, rule.tail_length, head, tail = splits[number]
                if rule.head_length < 0 and rule.tail_length < 0:
                    rule.head, rule.tail = self.state(head), self.state(tail)
            rules.append(rule)
        if not rules:
            damaged("a scanner has no rules")
        if self.rules is None:  # or another thread was quicker
            self.rules = rules
        return 0

    def scan(self, lexer, bint bare):
        """Gives pairs if `bare`, else Tokens."""
        if not is_instance(<PyObject*>lexer, <PyTypeObject*>self.lexer_type):
            raise TypeError("this is no Lexer of the engine's module")
        if self.rules is None:
            self.prepare()
        cdef Scan scan = Scan.__new__(Scan)
        scan.tables, scan.lexer, scan.bare = self, lexer, bare
        scan.cooks = tracer() is None  # a debugger must see each action
        return scan
