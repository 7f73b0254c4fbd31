# _YYParse.items: tokens of any make as the (type, item) pairs that a driver takes.

cdef enum Form:
    VALUES, LOCATED, TREE

cdef dict FORMS = {"values": VALUES, "located": LOCATED, "tree": TREE}


@cython.final
@cython.no_gc_clear
@cython.internal
cdef class Items:
    cdef object yy, tokens, token_of_pair
    cdef Scan scan  # the same as `tokens`, if the engine makes them
    cdef Form form
    cdef list made
    # A pair need not become a token, unless Python is to run that can see yy.last.
    cdef bint puts_off_pairs
    cdef object unsaid
    # For repair: the last two tokens. It asks for yy.previous only between runs.
    cdef bint keeps_previous
    cdef object previous, latest

    def __iter__(self):
        return self

    def __next__(self):
        cdef PyObject* found[2]
        if not self.take(found):
            raise StopIteration
        pair = taken(found[0]), taken(found[1])
        self.save()
        self.save_previous()
        return pair

    cdef int save_previous(self) except -1:
        if self.latest is not None:
            token, self.previous, self.latest = self.previous, None, None
            self.yy.previous = token if self.scan is None else self.scan.unfolded(token)
        return 0

    cdef inline int save(self) except -1:
        if self.scan is not None:
            self.scan.save()
        elif self.unsaid is not None:
            pair, self.unsaid = self.unsaid, None
            self.yy.last = self.token_of_pair(pair)
        return 0

    cdef inline int take(self, PyObject** found) except -1:
        """Sets an owned type and item. False at the end."""
        cdef PyObject* parts[3]
        if self.scan is not None:
            if not self.scan.take(found):
                return False
            kind, token = taken(found[0]), taken(found[1])
        else:
            parts[0] = next_of(<PyObject*>self.tokens)
            if parts[0] == NULL:
                return False
            token = taken(parts[0])
            if self.puts_off_pairs and type(token) is tuple and len(<tuple>token) == 2:
                self.unsaid = token
                found[0] = new_reference(tuple_item(parts[0], 0))
                found[1] = new_reference(tuple_item(parts[0], 1))
                return True
            kind = getattr(token, "type", self)
            if kind is self:
                token = self.token_of_pair(token)
                kind = token.type
        if self.keeps_previous:
            self.previous = self.yy.last if self.latest is None else self.latest
            self.latest = token
        if self.scan is not None:
            self.scan.unsaid = token
        else:
            self.yy.last, self.unsaid = token, None
        if self.form == TREE:
            if type(token) is not Leaf:
                self.made.append(token)
            found[1] = new_reference(<PyObject*>token)
        else:
            parts[0] = NULL
            if self.scan is not None:
                parts[0] = self.scan.tables.token.field(<PyObject*>token, 1)
            if parts[0] == NULL:
                value = token.value
                parts[0] = <PyObject*>value
            parts[1] = parts[2] = <PyObject*>token
            found[1] = tuple_of(parts, 3) if self.form else new_reference(parts[0])
        found[0] = new_reference(<PyObject*>kind)
        return True
