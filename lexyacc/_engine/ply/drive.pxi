# The parser's loop. The reference is pyacc/ply/_driver.py.

cdef extern from "Python.h":
    PyObject* raw_list "PyList_New"(Py_ssize_t) except NULL
    PyObject* raw_instance "PyType_GenericAlloc"(PyTypeObject*, Py_ssize_t) except NULL
    void set_size "Py_SET_SIZE"(PyObject*, Py_ssize_t)


cdef inline object row_of(object ready, object rows, object state):
    row = item(ready, state)
    return rows[state] if row is None else row


cdef inline object entry_or_none(object row, object key):
    if type(row) is dict:
        return (<dict>row).get(key)
    return row.get(key)


cdef inline list take(list symbols, Py_ssize_t length, object result):
    """`result`, then the last symbols, which leave the stack."""
    cdef list made = taken(raw_list(length + 1))
    cdef Py_ssize_t n, left = len(symbols) - length
    if left < 1:
        # Only after a function has changed the stack. Nothing has seen the empty list.
        set_size(<PyObject*>made, 0)
        made = symbols[-length - 1:]
        made[0] = result
        del symbols[-length:]
        return made
    set_list_item(<PyObject*>made, 0, new_reference(<PyObject*>result))
    for n in range(length):
        set_list_item(<PyObject*>made, n + 1, items_of(<PyObject*>symbols)[left + n])
    set_size(<PyObject*>symbols, left)
    return made


cdef inline int drop(list states, Py_ssize_t length) except -1:
    cdef Py_ssize_t size
    while length and len(states):
        size = len(states) - 1
        set_size(<PyObject*>states, size)
        decref(items_of(<PyObject*>states)[size])
        length -= 1
    return 0


cdef int locate(object result, list symbols, object lexer) except -1:
    last = symbols[-1]
    first = lexer if last is result else symbols[1]
    fill(result, LINE, field(first, Symbol, LINE, "lineno"))
    fill(result, PLACE, field(first, Symbol, PLACE, "lexpos"))
    if last is not result:
        line = field(last, Symbol, LINE, "lineno")
        fill(result, END_LINE, field_or(last, END_LINE, "endlineno", line))
        place = field(last, Symbol, PLACE, "lexpos")
        fill(result, END_PLACE, field_or(last, END_PLACE, "endlexpos", place))
    return 0


def drive(run):
    if Symbol is None:
        raise RuntimeError("bind() has not been called")
    parser, read, lexer = run.parser, run.read, run.lexer
    cdef Values p = run.production
    cdef list states = run.states, symbols = run.symbols, put_back = run.put_back
    cdef list own
    cdef bint tracking = run.tracking
    cdef Py_ssize_t quiet = 0, number, length
    cdef size_t steps = 0
    rules, defaults = parser.productions, parser.defaulted_states
    actions, gotos = parser.action, parser.goto
    action_rows = getattr(actions, "ready", actions)
    goto_rows = getattr(gotos, "ready", gotos)
    state, ahead = 0, None
    if p is None:
        raise TypeError("the run has no production")
    while True:
        steps += 1
        if steps % STEPS_A_BREATH == 0:
            breathe()
        move = entry_or_none(defaults, state)
        if move is None:
            if ahead is None:
                ahead = (put_back.pop() if put_back else read()) or end_symbol()
            move = entry_or_none(row_of(action_rows, actions, state), ahead.type)
        if move is None:
            if not run.recover(state, ahead, quiet):
                return None
            state, ahead, quiet = run.state, run.ahead or None, run.quiet
            continue
        number = move
        if number > 0:
            states.append(move)
            symbols.append(ahead)
            state, ahead = move, None
            quiet -= quiet > 0
            continue
        if number == 0:
            return getattr(symbols[-1], "value", None)
        rule = (<list>rules)[-number] if type(rules) is list else rules[-number]
        name = field(rule, Production, NAME, "name")
        length = field(rule, Production, LENGTH, "len")
        if length < 0:
            raise ValueError("a rule's length is negative")
        result = taken(raw_instance(<PyTypeObject*>Symbol, 0))
        fill(result, TYPE, name)
        fill(result, VALUE, None)
        own = take(symbols, length, result) if length else [result]
        if tracking:
            locate(result, own, lexer)
        p.slice = own
        if type(parser) is Parser:
            fill(parser, STATE, state)
        else:
            parser.state = state
        try:
            field(rule, Production, CALLABLE, "callable")(p)
        except SyntaxError:
            run.reject(result, own, ahead)
            state, ahead, quiet = run.state, run.ahead, run.quiet
            continue
        drop(states, length)
        state = row_of(goto_rows, gotos, states[-1])[name]
        states.append(state)
        symbols.append(result)
