# Follows a recipe. Until its last step a recipe changes nothing, so wherever a value is
# not of the plain kind that a step knows, or the step fails, the Python function is
# called after all: it then does the work, or raises the error, itself.

cdef extern from "Python.h":
    PyObject* plus "PyNumber_Add"(PyObject*, PyObject*) except NULL
    PyObject* minus "PyNumber_Subtract"(PyObject*, PyObject*) except NULL
    PyObject* times "PyNumber_Multiply"(PyObject*, PyObject*) except NULL
    int is_true "PyObject_IsTrue"(PyObject*) except -1

cdef extern from *:
    """
    static int is_always_true(PyTypeObject *type) {
        return !(type->tp_as_number && type->tp_as_number->nb_bool)
            && !(type->tp_as_mapping && type->tp_as_mapping->mp_length)
            && !(type->tp_as_sequence && type->tp_as_sequence->sq_length);
    }
    """
    bint is_always_true(PyTypeObject*)

cdef enum Outcome:
    FAILED = -1, DECLINED, GAVE, SKIPPED

cdef dict BUILT_IN = vars(builtins)
cdef tuple PURE = (int, float, str, len, ord, chr)
cdef object length_function = len


cdef inline bint is_number(PyObject* value) noexcept:
    return is_int(value) or is_float(value)


cdef inline bint is_atom(PyObject* value) noexcept:
    """Hashing, comparing and converting it run no Python."""
    return (
        is_str(value)
        or is_number(value)
        or is_bytes(value)
        or value in (Py_None, Py_True, Py_False)
    )


cdef inline bint is_sequence(PyObject* value) noexcept:
    return is_list(value) or is_tuple(value)


cdef inline Outcome cook(
    Recipe recipe, PyObject** values, Match match, PyObject** results
) except FAILED:
    """`values` begins with the arguments. Sets a value, or a token's type and value."""
    cdef PyObject* owned[MOST_VALUES]
    cdef int n, count = 0
    cdef Outcome outcome
    try:
        outcome = follow(recipe, values, match, results, owned, &count)
    finally:
        for n in range(count):
            decref(owned[n])
    return outcome


cdef inline Outcome follow(
    Recipe recipe,
    PyObject** values,
    Match match,
    PyObject** results,
    PyObject** owned,
    int* owned_count,
) except FAILED:
    cdef Instruction* step = recipe.steps
    cdef PyObject** top = values + recipe.arguments
    cdef PyObject* given[MOST_OPERANDS]
    cdef PyObject* made
    cdef PyObject* first
    cdef Code code
    cdef int n
    while True:
        code, made = step.code, NULL
        if code == CONSTANT:
            top[0] = step.constant
        elif code == RETURN:
            results[0] = new_reference(values[step.operands[0]])
            return GAVE
        elif code == TOKEN:
            if not is_str(values[step.operands[0]]):
                return DECLINED
            results[0] = new_reference(values[step.operands[0]])
            results[1] = new_reference(values[step.operands[1]])
            return GAVE
        elif code == TEXT:
            top[0] = match.whole()
        elif code == CUT:
            made = match.part(step.first, step.last)
        elif code == IF_HAS:
            step += 1 if match.contains(step.first) else step.last
            continue
        elif code == ITEM:
            first = values[step.operands[0]]
            if not is_sequence(first) or not 0 <= step.first < size_of(first):
                return DECLINED
            if is_tuple(first):
                top[0] = tuple_item(first, step.first)
            else:
                made = new_reference(items_of(first)[step.first])
        elif code == OR:
            first = values[step.operands[0]]
            if first == Py_None:
                n = False
            elif is_always_true(type_of(first)):
                n = True
            elif is_atom(first) or is_sequence(first):
                n = is_true(first)
            else:
                return DECLINED
            top[0] = first if n else values[step.operands[1]]
        elif code == TUPLE:
            for n in range(step.count):
                given[n] = values[step.operands[n]]
            made = tuple_of(given, step.count)
        elif code == LIST:
            made = new_list(step.count)
            for n in range(step.count):
                set_list_item(made, n, new_reference(values[step.operands[n]]))
        elif code == APPEND:
            first = values[step.operands[0]]
            if not is_list(first):
                return DECLINED
            append(first, values[step.operands[1]])
            top[0] = Py_None
        elif code == STORE:
            first = values[step.operands[0]]
            if not is_dict(first) or not is_atom(values[step.operands[1]]):
                return DECLINED
            set_entry(first, values[step.operands[1]], values[step.operands[2]])
            top[0] = Py_None
        elif code == SKIP:
            return SKIPPED
        elif code == PYTHON:
            return DECLINED
        else:
            for n in range(step.count):
                given[n] = values[step.operands[n]]
            made = compute(recipe, step, given, match)
            if made == NULL:
                return DECLINED
        if made != NULL:
            top[0] = owned[owned_count[0]] = made
            owned_count[0] += 1
        top += 1
        step += 1


cdef PyObject* compute(
    Recipe recipe, Instruction* step, PyObject** given, Match match
) except? NULL:
    """The owned result of a step, or NULL to decline."""
    cdef PyObject* found
    cdef int n
    if step.code == GLOBAL:
        found = entry_of(<PyObject*>recipe.names, step.constant)
        if found == NULL:
            found = entry_of(<PyObject*>BUILT_IN, step.constant)
        return NULL if found == NULL else new_reference(found)
    if step.code == PLACE:
        if recipe.book.places is None:
            return NULL
        return recipe.book.places.find(given[0], step.first)
    if step.code == DICT:
        entries = taken(new_dict())
        for n in range(0, step.count, 2):
            if not is_atom(given[n]):
                return NULL
            set_entry(<PyObject*>entries, given[n], given[n + 1])
        return new_reference(<PyObject*>entries)
    if step.code == CONVERT:
        if given[0] == <PyObject*>int or given[0] == <PyObject*>float:
            found = match.number(given[0] == <PyObject*>float)
            if found != NULL:
                return found
        given[1] = match.whole()
    elif step.code == CALL and lays_out(recipe, step, given[0]):
        return (<Layout>step.layout).make(given + 1)
    return attempt(step, given)


cdef int lays_out(Recipe recipe, Instruction* step, PyObject* owner) except -1:
    """Whether the call only fills a record. The step's constant has its keywords."""
    cdef Layout layout
    if step.layout == NULL or <PyObject*>(<Layout>step.layout).owner != owner:
        if type(<object>owner) is not type:
            return False
        layout = recipe.book.layouts.get(<object>owner)
        if layout is None or layout.count != step.count - 1:
            return False
        keywords = <tuple>step.constant
        if keywords != layout.fields[layout.count - len(keywords):]:
            return False
        step.layout = <PyObject*>layout
    return (<Layout>step.layout).is_intact()


cdef PyObject* attempt(Instruction* step, PyObject** given) except? NULL:
    """The steps that can fail on plain values, as int("x") does."""
    cdef int n, count = 2 if step.code == CONVERT else step.count
    cdef bint is_plain = True
    if step.code in (CALL, CONVERT, METHOD):
        for n in range(1, count):
            is_plain &= is_atom(given[n])
    if step.code == METHOD:
        if not is_str(given[0]):
            is_plain &= is_dict(given[0]) and <str>step.constant == "get"
    elif step.code == CALL and size_of(step.constant):
        return NULL
    elif step.code in (CALL, CONVERT):
        if given[0] == <PyObject*>length_function and count == 2:
            is_plain |= is_sequence(given[1])
        for function in PURE:
            if given[0] == <PyObject*>function:
                break
        else:
            return NULL
    elif not (is_number(given[0]) and is_number(given[1])):
        is_plain = step.code == ADD and type_of(given[0]) == type_of(given[1])
        is_plain &= is_atom(given[0]) or is_sequence(given[0])
    if not is_plain:
        return NULL
    try:
        if step.code == ADD:
            return plus(given[0], given[1])
        if step.code == SUBTRACT:
            return minus(given[0], given[1])
        if step.code == MULTIPLY:
            return times(given[0], given[1])
        if step.code == METHOD:
            return call_method(step.constant, given, count, NULL)
        return call(given[0], given + 1, count - 1, NULL)
    except (ArithmeticError, AttributeError, TypeError, ValueError):
        return NULL
