# With locations, each symbol is a tuple of three that soon dies. Its shell is used again,
# which costs far less than freeing one and making another.

cdef enum:
    MOST_SHELLS = 16

cdef PyObject* shells[MOST_SHELLS]  # owned, empty, and hidden from the collector
cdef int shell_count = 0


cdef inline PyObject* tuple_of(PyObject** items, Py_ssize_t count) except NULL:
    """A tuple of atoms is hidden from the collector now, as it would hide it later."""
    global shell_count
    cdef bint is_flat = True, is_shell = count == 3 and shell_count
    cdef Py_ssize_t n
    shell_count -= is_shell
    cdef PyObject* result = shells[shell_count] if is_shell else new_tuple(count)
    for n in range(count):
        set_tuple_item(result, n, new_reference(items[n]))
    for n in reversed(range(count)):
        if is_collected(type_of(items[n])):
            if not is_tuple(items[n]) or is_tracked(items[n]):
                is_flat = False
                break
    if is_flat and not is_shell:
        untrack(result)
    elif is_shell and not is_flat:
        track(result)
    return result


cdef inline void release(PyObject* item) noexcept:
    """As decref."""
    global shell_count
    cdef PyObject* parts[3]
    cdef int n
    if (
        not (is_tuple(item) and references(item) == 1 and size_of(item) == 3)
        or shell_count == MOST_SHELLS
        or PY_VERSION_HEX >= 0x030E0000  # where a tuple remembers its hash
    ):
        decref(item)
        return
    untrack(item)
    for n in range(3):
        parts[n] = tuple_item(item, n)
        set_tuple_item(item, n, NULL)
    shells[shell_count] = item
    shell_count += 1
    for n in reversed(range(3)):
        decref(parts[n])
