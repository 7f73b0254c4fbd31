# A scanner's tables, mirrored a state at a time, and the walk over them.

cdef enum:
    PAGES = 0x1100  # of 256 code points

cdef struct State:
    PyObject* rule  # a Rule; NULL where none matches
    bint is_filled
    bint has_moves
    Py_ssize_t number
    State* moves[1]  # by class, of which there are more; NULL for none

cdef struct Walked:
    PyObject* rule  # of the longest match
    Py_ssize_t end  # of that match
    Py_ssize_t reached
    bint is_open  # more text could give a longer match

ctypedef fused Character:
    unsigned char
    unsigned short
    uint32_t


@cython.final
@cython.no_gc_clear
@cython.internal
cdef class Rule:
    cdef object action  # a function, or the type of a token
    cdef Recipe recipe
    cdef bint skips, is_type, is_walked, is_split
    # For trailing context: a fixed length or -1, and if neither is fixed, two automata.
    cdef Py_ssize_t head_length, tail_length
    cdef State* head
    cdef State* tail


@cython.no_gc_clear
@cython.internal
cdef class Dfa:
    cdef object states  # a state's moves by class, and its rules
    cdef object classify  # a code point's class
    cdef Py_ssize_t class_count
    cdef list rules
    cdef dict addresses  # of States, by number
    cdef uint32_t first_page[256]
    cdef uint32_t** pages  # a class plus 1, or 0 until it is asked for

    def __dealloc__(self):
        for address in (self.addresses or {}).values():
            PyMem_Free(<void*><size_t>address)
        if self.pages != NULL:
            for n in range(PAGES):
                PyMem_Free(self.pages[n])
            PyMem_Free(self.pages)

    @cython.final
    cdef Py_ssize_t checked_class(self, number) except -1:
        if type(number) is not int or not 0 <= number < self.class_count:
            damaged("a character class is out of range")
        return number

    @cython.final
    cdef inline Py_ssize_t class_of(self, uint32_t point) except -1:
        if likely(point < 256):
            return self.first_page[point]
        return self.far_class(point)

    @cython.final
    cdef Py_ssize_t far_class(self, uint32_t point) except -1:
        if self.pages == NULL:
            self.pages = <uint32_t**>zeroed(PAGES, sizeof(uint32_t*))
        cdef uint32_t** page = &self.pages[point >> 8]
        if page[0] == NULL:
            page[0] = <uint32_t*>zeroed(256, sizeof(uint32_t))
        if not page[0][point & 255]:
            page[0][point & 255] = self.checked_class(self.classify(point)) + 1
        return page[0][point & 255] - 1

    @cython.final
    cdef State* state(self, Py_ssize_t number) except NULL:
        """It may not be filled yet."""
        cdef State* state
        key = <object>number
        address = self.addresses.get(key)
        if address is not None:
            return <State*><size_t>address
        state = <State*>zeroed(1, sizeof(State) + self.class_count * sizeof(State*))
        state.number = number
        self.addresses[key] = <size_t>state
        return state

    @cython.final
    cdef int fill(self, State* state) except -1:
        moves, rules = self.states[state.number]
        cdef State** targets = state.moves
        cdef Py_ssize_t column
        for number, target in moves.items():
            column = self.checked_class(number)
            targets[column] = self.state(target)
        if rules:
            if not 0 <= rules[0] < len(self.rules):
                damaged("a scanner's rule is out of range")
            rule = self.rules[rules[0]]
            state.rule = <PyObject*>rule
        state.has_moves = len(moves) > 0
        state.is_filled = True
        return 0

    @cython.final
    cdef inline State* move(self, State* state, uint32_t point) except? NULL:
        """From a filled state, to one."""
        state = (<State**>state.moves)[self.class_of(point)]
        if state != NULL and not state.is_filled:
            self.fill(state)
        return state

    @cython.final
    cdef State* filled(self, Py_ssize_t number) except NULL:
        cdef State* state = self.state(number)
        if not state.is_filled:
            self.fill(state)
        return state


cdef inline int walk(
    Dfa dfa,
    State* state,
    const Character* data,
    Py_ssize_t index,
    Py_ssize_t length,
    Walked* walked,
) except -1:
    cdef State* target
    cdef PyObject* rule = NULL
    cdef Py_ssize_t end = index
    walked.is_open = True
    if index < length:
        target = (<State**>state.moves)[dfa.class_of(data[index])]
        while target != NULL:
            state = target
            if unlikely(not state.is_filled):
                dfa.fill(state)
            # While the state stays the same, no load waits for the one before it.
            while True:
                index += 1
                if unlikely(index == length):
                    target = NULL
                    break
                target = (<State**>state.moves)[dfa.class_of(data[index])]
                if target != state:
                    break
            if state.rule != NULL:
                rule, end = state.rule, index
        walked.is_open = index == length and state.has_moves
    walked.rule, walked.end, walked.reached = rule, end, index
    return 0


cdef Py_ssize_t head_length(
    Dfa dfa, Rule rule, Match match, Py_ssize_t start, Py_ssize_t end
) except -2:
    """How much of a match comes before its trailing context; -1 if none will do."""
    if rule.head_length >= 0:
        return rule.head_length
    if rule.tail_length >= 0:
        return max(-1, end - start - rule.tail_length)
    cdef Py_ssize_t index = start
    cdef bytearray ends_head = bytearray(end - start + 1)
    cdef State* state = rule.head
    while state != NULL:
        ends_head[index - start] = state.rule != NULL
        state = dfa.move(state, match.at(index)) if index < end else NULL
        index += 1
    state, index = rule.tail, end
    while state != NULL:
        if state.rule != NULL and ends_head[index - start]:
            return index - start
        index -= 1
        state = dfa.move(state, match.at(index)) if index >= start else NULL
    return -1
