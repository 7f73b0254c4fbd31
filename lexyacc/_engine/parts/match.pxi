# The current match in a window of text, and the values that are cut from it.

cdef enum:
    LONGEST_SHARED = 32  # characters
    SHARED_BITS = 12
    SHARING_FROM = 256  # cuts; a short scan would not repay the table

cdef struct Shared:
    uint64_t tag
    PyObject* text  # owned

cdef double[23] POWERS_OF_TEN = [10.0**n for n in range(23)]


cdef inline uint64_t tag_of(const unsigned char* data, Py_ssize_t count) noexcept:
    """A hash of two or more bytes, from their two ends."""
    cdef uint64_t head = 0, tail = 0
    if count >= 8:
        memcpy(&head, data, 8)
        memcpy(&tail, data + count - 8, 8)
    elif count >= 4:
        memcpy(&head, data, 4)
        memcpy(&tail, data + count - 4, 4)
    else:
        memcpy(&head, data, 2)
        tail = data[count - 1]
    return ((head + count) * 0x9E3779B97F4A7C15ULL ^ tail) * 0xC2B2AE3D27D4EB4FULL


@cython.no_gc_clear
@cython.internal
cdef class Match:
    cdef object text
    cdef const void* data
    cdef int width  # of a character, in bytes
    cdef bint is_ascii
    cdef Py_ssize_t length, start, end
    cdef PyObject* matched  # owned; NULL until it is asked for
    # Names and keys recur, and one object for each saves making and hashing them again.
    cdef Shared* shared
    cdef Py_ssize_t cuts

    def __dealloc__(self):
        xdecref(self.matched)
        self.stop_sharing()

    @cython.final
    cdef void stop_sharing(self) noexcept:
        cdef Shared* shared = self.shared
        self.shared = NULL
        if shared != NULL:
            for n in range(1 << SHARED_BITS):
                xdecref(shared[n].text)
            PyMem_Free(shared)

    @cython.final
    cdef int show(self, text) except -1:
        cdef PyObject* raw = <PyObject*>text
        if not isinstance(text, str):
            damaged("a window holds no text")
        self.length, self.is_ascii = length_of(raw), is_ascii(raw)
        self.width, self.data = width_of(raw), data_of(raw)
        self.start = self.end = 0
        self.text = text
        return 0

    @cython.final
    cdef inline uint32_t at(self, Py_ssize_t index) noexcept:
        return character_at(self.width, self.data, index)

    @cython.final
    cdef inline PyObject* whole(self) except NULL:
        if self.matched == NULL:
            self.matched = self.cut(self.start, self.end)
        return self.matched

    @cython.final
    cdef PyObject* cut(self, Py_ssize_t start, Py_ssize_t end) except NULL:
        """Owned."""
        cdef Py_ssize_t n, count = end - start
        cdef unsigned char narrowed[LONGEST_SHARED]
        cdef uint32_t bits = 0
        if count == 1:
            return new_character(self.at(start))
        if 1 < count <= LONGEST_SHARED:
            if self.is_ascii:
                return self.share(<const unsigned char*>self.data + start, count)
            for n in range(count):
                bits |= self.at(start + n)
                narrowed[n] = <unsigned char>self.at(start + n)
            if bits < 128:
                return self.share(narrowed, count)
        return substring(<PyObject*>self.text, start, end)

    @cython.final
    cdef inline PyObject* share(
        self, const unsigned char* data, Py_ssize_t count
    ) except NULL:
        cdef uint64_t tag = tag_of(data, count)
        cdef Shared* entry = NULL
        if likely(self.shared != NULL):
            entry = &self.shared[tag >> (64 - SHARED_BITS)]
            if entry.tag == tag and entry.text != NULL:
                if length_of(entry.text) == count:
                    if not memcmp(data_of(entry.text), data, count):
                        return new_reference(entry.text)
        else:
            self.cuts += 1
            if self.cuts == SHARING_FROM:
                self.shared = <Shared*>zeroed(1 << SHARED_BITS, sizeof(Shared))
        cdef PyObject* made = new_str(count, 127)
        memcpy(data_of(made), data, count)
        if entry != NULL:
            entry.tag = tag
            replace(&entry.text, new_reference(made))
        return made

    @cython.final
    cdef inline PyObject* part(self, Py_ssize_t first, Py_ssize_t last) except NULL:
        """yytext[first:last], owned."""
        cdef Py_ssize_t count = self.end - self.start
        first = max(0, first + count) if first < 0 else min(first, count)
        last = max(0, last + count) if last < 0 else min(last, count)
        return self.cut(self.start + first, self.start + max(first, last))

    @cython.final
    cdef inline bint contains(self, uint32_t character) noexcept:
        cdef Py_ssize_t index, count = self.end - self.start
        if self.width == 1 and character < 256:
            return memchr(<const char*>self.data + self.start, character, count) != NULL
        for index in range(self.start, self.end):
            if self.at(index) == character:
                return True
        return False

    @cython.final
    cdef PyObject* number(self, bint is_float) except? NULL:
        """The owned value of a short, plain decimal; NULL for any other text.

        With at most 15 digits, the digits and the power of ten are exact doubles, so one
        division rounds correctly (Clinger, "How to read floating point numbers
        accurately", 1990).
        """
        cdef Py_ssize_t index, point = -1, digits = 0
        cdef long long value = 0
        cdef bint is_negative = self.end > self.start and self.at(self.start) == 45
        cdef uint32_t character
        for index in range(self.start + is_negative, self.end):
            character = self.at(index)
            if 48 <= character <= 57 and digits < 15:
                value = value * 10 + (character - 48)
                digits += 1
            elif character == 46 and is_float and point < 0:
                point = digits
            else:
                return NULL
        if not digits:
            return NULL
        if not is_float:
            whole = <object>(-value if is_negative else value)
            return new_reference(<PyObject*>whole)
        cdef double real = value / POWERS_OF_TEN[0 if point < 0 else digits - point]
        return new_float(-real if is_negative else real)
