# The symbols on the parser's stack, and `p`. The reference is pyacc/ply/_symbols.py.

cdef type Lexer, Token, Parser, Symbol, Production
cdef object end_symbol, narrowed
cdef Py_ssize_t TYPE, VALUE, LINE, PLACE, END_LINE, END_PLACE, NAME, LENGTH, CALLABLE
cdef Py_ssize_t DATA, IGNORED, AT, END, MASTERS, LINE_NOW, UNCHECKED, KINDS, MATCH, STATE


def bind(lex, yacc, end, narrow):
    """Learns the classes and functions of pyacc.ply, which this layer cannot import."""
    global Lexer, Token, Parser, Symbol, Production, end_symbol, narrowed
    global TYPE, VALUE, LINE, PLACE, END_LINE, END_PLACE, NAME, LENGTH, CALLABLE
    global DATA, IGNORED, AT, END, MASTERS, LINE_NOW, UNCHECKED, KINDS, MATCH, STATE
    symbol, rule, lexer = yacc.YaccSymbol, yacc.Production, lex.Lexer
    DATA, IGNORED = offset_of(lexer, "lexdata"), offset_of(lexer, "lexignore")
    AT, END = offset_of(lexer, "lexpos"), offset_of(lexer, "lexlen")
    MASTERS, LINE_NOW = offset_of(lexer, "lexre"), offset_of(lexer, "lineno")
    UNCHECKED, KINDS = offset_of(lexer, "lexoptimize"), offset_of(lexer, "lextokens_all")
    MATCH, STATE = offset_of(lexer, "_lexmatch"), offset_of(yacc.LRParser, "state")
    TYPE, VALUE = offset_of(symbol, "type"), offset_of(symbol, "value")
    LINE, END_LINE = offset_of(symbol, "lineno"), offset_of(symbol, "endlineno")
    PLACE, END_PLACE = offset_of(symbol, "lexpos"), offset_of(symbol, "endlexpos")
    NAME, LENGTH = offset_of(rule, "name"), offset_of(rule, "len")
    CALLABLE = offset_of(rule, "callable")
    Token, Symbol, Production, Parser = lex.LexToken, symbol, rule, yacc.LRParser
    Lexer, end_symbol, narrowed = lex.Lexer, end, narrow


cdef inline object field(object holder, type owner, Py_ssize_t offset, str name):
    """An attribute, straight from its slot if the holder is of our own class."""
    cdef PyObject* found
    if type(holder) is owner:
        found = slot(<PyObject*>holder, offset)[0]
        if found != NULL:
            return <object>found
    return getattr(holder, name)


cdef inline object field_or(object symbol, Py_ssize_t offset, str name, object default):
    cdef PyObject* found
    if type(symbol) is Symbol:
        found = slot(<PyObject*>symbol, offset)[0]
        return default if found == NULL else <object>found
    return getattr(symbol, name, default)


cdef inline void fill(object holder, Py_ssize_t offset, object value) noexcept:
    """Only for an instance of the very class that the offset is of."""
    replace(slot(<PyObject*>holder, offset), new_reference(<PyObject*>value))


cdef extern from "Python.h":
    long small_int "PyLong_AsLongAndOverflow"(object, int*)


cdef inline Py_ssize_t index_in(object items, object n) noexcept:
    """`n`, if it is a plain index into a plain list; else -1."""
    cdef int overflow
    cdef long index
    if type(n) is int and type(items) is list:
        index = small_int(n, &overflow)
        if 0 <= index < size_of(<PyObject*>items):
            return index
    return -1


cdef inline object item(object items, object n):
    cdef Py_ssize_t index = index_in(items, n)
    return items[n] if index < 0 else <object>items_of(<PyObject*>items)[index]


@cython.auto_pickle(True)
cdef class Values:
    cdef public object slice
    cdef public object stack

    def __getitem__(self, n):
        cdef Py_ssize_t index = index_in(self.slice, n)
        if index >= 0:
            symbol = <object>items_of(<PyObject*>self.slice)[index]
            return field(symbol, Symbol, VALUE, "value")
        if type(n) is slice:
            return [symbol.value for symbol in self.slice[n]]
        return (self.slice[n] if n >= 0 else self.stack[n]).value

    def __setitem__(self, n, v):
        symbol = item(self.slice, n)
        if type(symbol) is Symbol:
            fill(symbol, VALUE, v)
        else:
            symbol.value = v

    def __len__(self):
        return len(self.slice)

    def lineno(self, n):
        return field_or(item(self.slice, n), LINE, "lineno", 0)

    def lexpos(self, n):
        return field_or(item(self.slice, n), PLACE, "lexpos", 0)
