# The current match in a window of text, and the values that are cut from it.

cdef enum:
    LONGEST_SHARED = 16  # characters
    SHARED_BITS = 12
    SHARING_FROM = 256  # cuts; a short scan would not repay the table

cdef struct Shared:
    uint64_t words[2]  # its characters, and then zeros
    PyObject* text  # owned

cdef double[23] POWERS_OF_TEN = [10.0**n for n in range(23)]
cdef tuple CHARACTERS = tuple(map(chr, range(256)))
# The 16 bytes from the index 16 - n keep the first n characters.
cdef bytes MASKS = b"\xff" * LONGEST_SHARED + bytes(LONGEST_SHARED)


@cython.no_gc_clear
@cython.internal
cdef class Match:
    cdef object text
    cdef const void* data
    cdef int width  # of a character, in bytes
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
        self.length, self.width, self.data = length_of(raw), width_of(raw), data_of(raw)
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
    cdef inline PyObject* cut(self, Py_ssize_t start, Py_ssize_t end) except NULL:
        """Owned."""
        cdef Py_ssize_t count = end - start
        if count == 1 and self.at(start) < 256:
            return new_reference(tuple_item(<PyObject*>CHARACTERS, self.at(start)))
        if 1 < count <= LONGEST_SHARED and start + LONGEST_SHARED <= self.length:
            return self.share(start, count)
        return substring(<PyObject*>self.text, start, end)

    @cython.final
    cdef PyObject* share(self, Py_ssize_t start, Py_ssize_t count) except NULL:
        """It reads 16 characters whatever the count, which spares it most branches."""
        cdef uint64_t words[2]
        cdef uint64_t masks[2]
        cdef unsigned char* narrowed = <unsigned char*>words
        cdef int n
        if self.width == 1:
            memcpy(words, <const char*>self.data + start, 16)
        elif self.width == 2:
            for n in range(16):
                narrowed[n] = min((<const unsigned short*>self.data + start)[n], 255)
        else:
            for n in range(16):
                narrowed[n] = min((<const uint32_t*>self.data + start)[n], 255)
        memcpy(masks, bytes_of(<PyObject*>MASKS) + 16 - count, 16)
        words[0] &= masks[0]
        words[1] &= masks[1]
        if unlikely((words[0] | words[1]) & 0x8080808080808080ULL != 0):  # not ASCII
            return substring(<PyObject*>self.text, start, start + count)
        cdef uint64_t mixed = words[0] * 0x9E3779B97F4A7C15ULL ^ words[1]
        cdef Shared* entry = NULL
        if likely(self.shared != NULL):
            entry = &self.shared[mixed * 0xC2B2AE3D27D4EB4FULL >> (64 - SHARED_BITS)]
            if entry.words[0] == words[0] and entry.words[1] == words[1]:
                if entry.text != NULL and length_of(entry.text) == count:
                    return new_reference(entry.text)
        else:
            self.cuts += 1
            if self.cuts == SHARING_FROM:
                self.shared = <Shared*>zeroed(1 << SHARED_BITS, sizeof(Shared))
        cdef PyObject* made = new_str(count, 127)
        memcpy(data_of(made), words, count)
        if entry != NULL:
            entry.words[0], entry.words[1] = words[0], words[1]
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
        cdef const char* data = <const char*>self.data + self.start * self.width
        cdef const char* end = <const char*>self.data + self.end * self.width
        # memchr is quick at any width, and finds each character with the same low byte.
        while True:
            data = <const char*>memchr(data, character & 255, end - data)
            if data == NULL:
                return False
            if self.at((data - <const char*>self.data) // self.width) == character:
                return True
            data += 1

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
