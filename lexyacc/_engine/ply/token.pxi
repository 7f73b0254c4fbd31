# The lexer's loop. The reference is Lexer.token in pyacc/ply/_lexer.py.

cdef enum:
    ASCII = 128
    STEP = 129  # bytes of a walk: see pyacc/ply/_narrow.py
    NO_MATCH = -1
    BEYOND_ASCII = -2
    MOST_SHORTCUTS = 256

# Narrowing costs about as much as compiling, so a short input does without.
MATCHES_BEFORE_NARROWING = 2000


@cython.final
cdef class Shortcut:
    """For one master pattern, the part of it that each first character can match."""

    cdef object regex
    cdef object whole
    cdef object narrow
    cdef Py_ssize_t uses
    cdef list ways

    def __cinit__(self, regex):
        self.regex, self.whole, self.ways = regex, regex.match, [None] * ASCII

    cdef inline tuple way(self, uint32_t character):
        """The walks to try first, each with its group; then a `match`, or None."""
        if character < ASCII:
            if self.ways[character] is not None:
                return <tuple?>self.ways[character]
            self.uses += 1
            if self.uses > MATCHES_BEFORE_NARROWING:
                self.narrow = self.narrow or narrowed(self.regex)
                self.ways[character] = self.narrow(character)
        return (), self.whole


cdef tuple NOTHING = ()
cdef dict shortcuts = {}
cdef Shortcut latest = None


cdef inline Shortcut shortcut_for(object regex):
    """Kept by identity, as hashing a pattern reads all its code."""
    global latest
    cdef Shortcut found = latest
    if found is None or found.regex is not regex:
        key = <size_t><PyObject*>regex
        found = shortcuts.get(key)
        if found is None:
            if len(shortcuts) >= MOST_SHORTCUTS:
                shortcuts.clear()
            found = shortcuts[key] = Shortcut(regex)
        latest = found
    return found


cdef inline uint32_t character(str text, Py_ssize_t at) noexcept:
    return character_at(width_of(<PyObject*>text), data_of(<PyObject*>text), at)


cdef inline bint is_among(uint32_t wanted, str characters) noexcept:
    cdef Py_ssize_t n
    for n in range(length_of(<PyObject*>characters)):
        if character(characters, n) == wanted:
            return True
    return False


cdef Py_ssize_t walk(bytes steps, str text, Py_ssize_t at) noexcept:
    """Where the match ends; or NO_MATCH; or BEYOND_ASCII, where only `re` can tell."""
    cdef const char* step = bytes_of(<PyObject*>steps)
    cdef const char* last = step + size_of(<PyObject*>steps) - STEP
    cdef Py_ssize_t end = length_of(<PyObject*>text)
    cdef uint32_t each
    while step <= last:
        each = character(text, at) if at < end else 0
        if each >= ASCII:
            return BEYOND_ASCII
        if at < end and step[each]:
            at += 1
            step += 0 if step[ASCII] else STEP
        elif step[ASCII]:
            step += STEP
        else:
            return NO_MATCH
    return at


cdef inline object part(object pair, Py_ssize_t n):
    if type(pair) is tuple and n < size_of(<PyObject*>pair):
        return <object>tuple_item(<PyObject*>pair, n)
    return pair[n]


@cython.binding(True)
@cython.always_allow_keywords(False)
def token(self):
    """The next token, or None at the end of the input."""
    if type(self) is not Lexer:
        return self._lexscan()
    data = field(self, Lexer, DATA, "lexdata")
    ignored = field(self, Lexer, IGNORED, "lexignore")
    if type(data) is not str:
        return self._lexscan()
    cdef str text = <str>data
    cdef Py_ssize_t at = field(self, Lexer, AT, "lexpos")
    cdef Py_ssize_t end = field(self, Lexer, END, "lexlen"), stop = 0
    cdef uint32_t first
    cdef tuple way
    if end > len(text):
        return self._lexscan()
    while at < end:
        if at < 0 or type(ignored) is not str:
            fill(self, AT, at)
            return self._lexscan()
        first = character(text, at)
        if is_among(first, <str>ignored):
            at += 1
            continue
        start = <object>at
        masters = field(self, Lexer, MASTERS, "lexre")
        for master in masters:
            shortcut = shortcut_for(part(master, 0))
            way, stop, match = shortcut.way(first), NO_MATCH, None
            for pair in <tuple?>part(way, 0):
                stop = walk(<bytes?>part(pair, 0), text, at)
                if stop != NO_MATCH:
                    group = part(pair, 1)
                    break
            if stop < 0:
                attempt = part(way, 1) if stop == NO_MATCH else shortcut.whole
                match = None if attempt is None else attempt(text, start)
                if match is None:
                    continue
                group, stop = match.lastindex, match.end()
            function, kind = item(part(master, 1), group)
            break
        else:
            made = self._lexunmatched(text, start)
            if made:
                return made
            at = field(self, Lexer, AT, "lexpos")
            continue
        if function is None and not kind:
            at = stop
            breathe()
            continue
        made = (<PyTypeObject*>Token).tp_new(Token, <PyObject*>NOTHING, NULL)
        made.value = taken(substring(<PyObject*>text, at, stop))
        made.lineno = field(self, Lexer, LINE_NOW, "lineno")
        made.lexpos = start
        made.type = kind
        fill(self, AT, stop)
        if function is None:
            return made
        made.lexer = self
        fill(self, MATCH, (shortcut.regex, text, start))
        made = function(made)
        if made:
            if field(self, Lexer, UNCHECKED, "lexoptimize"):
                return made
            if made.type in field(self, Lexer, KINDS, "lextokens_all"):
                return made
            raise self._lexunknown(function, made, text[stop:])
        at = field(self, Lexer, AT, "lexpos")
        ignored = field(self, Lexer, IGNORED, "lexignore")
    return self._lexend(at)
