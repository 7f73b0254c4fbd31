# Reads and checks the recipes that lexyacc/_engine/recipes.py wrote; it lists the steps.

cdef enum Code:
    CONSTANT, GLOBAL, TEXT, CUT, CONVERT, ITEM, OR, TUPLE, LIST, DICT, ADD, SUBTRACT
    MULTIPLY, CALL, METHOD, PLACE, APPEND, STORE, IF_HAS, RETURN, TOKEN, SKIP, PYTHON

cdef enum:
    MOST_VALUES = 96  # arguments and results of steps, on one path
    MOST_OPERANDS = 16

cdef struct Instruction:
    Code code
    int count
    unsigned char operands[MOST_OPERANDS]  # the numbers of earlier values
    Py_ssize_t first, last  # plain numbers
    PyObject* constant
    PyObject* layout  # of the class that a CALL met last

# A step's code, the words that come before its operands ("k" for a constant, "n" for a
# number), the least and most operands, and the functions that may have it.
cdef dict STEPS = {
    "constant": (CONSTANT, "k", 0, 0, "both"),
    "global": (GLOBAL, "k", 0, 0, "both"),
    "text": (TEXT, "", 0, 0, "action"),
    "cut": (CUT, "nn", 0, 0, "action"),
    "convert": (CONVERT, "", 1, 1, "action"),
    "item": (ITEM, "n", 1, 1, "both"),
    "or": (OR, "", 2, 2, "both"),
    "tuple": (TUPLE, "", 0, MOST_OPERANDS, "both"),
    "list": (LIST, "", 0, MOST_OPERANDS, "both"),
    "dict": (DICT, "", 0, MOST_OPERANDS, "both"),
    "add": (ADD, "", 2, 2, "both"),
    "subtract": (SUBTRACT, "", 2, 2, "both"),
    "multiply": (MULTIPLY, "", 2, 2, "both"),
    "call": (CALL, "k", 1, MOST_OPERANDS, "both"),
    "method": (METHOD, "k", 1, MOST_OPERANDS, "both"),
    "place": (PLACE, "n", 1, 1, "reducer"),
    "append": (APPEND, "", 2, 2, "reducer"),
    "store": (STORE, "", 3, 3, "reducer"),
    "has": (IF_HAS, "n", 0, 0, "action"),
    "return": (RETURN, "", 1, 1, "reducer"),
    "token": (TOKEN, "", 2, 2, "action"),
    "skip": (SKIP, "", 0, 0, "action"),
    "python": (PYTHON, "", 0, 0, "both"),
}


@cython.final
@cython.no_gc_clear
cdef class Recipes:
    """Those of one module. `records` are the classes that only store their arguments."""

    cdef str packed
    cdef tuple constants
    cdef dict by_name, layouts
    cdef Places places

    def __cinit__(
        self, str packed not None, tuple constants not None, records, Places places=None
    ):
        self.packed, self.constants, self.places = packed, constants, places
        self.layouts = {
            owner: Layout(owner, fields)
            for owner, fields in records.items()
            if len(fields) < MOST_OPERANDS
        }

    cdef Recipe find(self, function, str role, Py_ssize_t arguments):
        if type(function) is not FunctionType:
            return None
        if self.by_name is None:
            self.by_name = dict([e.partition(":")[::2] for e in self.packed.split(";")])
        text = self.by_name.get(function.__code__.co_name)
        if not text:
            return None
        if role == "reducer" and function.__code__.co_argcount != arguments + 1:
            return None
        cdef Recipe recipe = Recipe.__new__(Recipe)
        recipe.book, recipe.names = self, function.__globals__
        recipe.read(text.split(","), role, arguments)
        return recipe


@cython.final
@cython.no_gc_clear
@cython.internal
cdef class Recipe:
    cdef Recipes book
    cdef dict names
    cdef Instruction* steps
    cdef int arguments

    def __dealloc__(self):
        PyMem_Free(self.steps)

    cdef int read(self, list steps, str role, Py_ssize_t arguments) except -1:
        """Every path must end, and use only values that it has made."""
        self.steps = <Instruction*>zeroed(len(steps), sizeof(Instruction))
        cdef Py_ssize_t n, values = arguments
        cdef Instruction* step
        forks = []
        for n in range(len(steps)):
            step = &self.steps[n]
            if not 0 <= values < MOST_VALUES:
                damaged("a recipe's length")
            try:
                self.read_step(step, steps[n].split(), role, values)
            except (LookupError, ValueError, OverflowError):
                damaged(f"the step {steps[n]!r} of a recipe")
            if step.code == IF_HAS:
                forks.append((n, values))
            elif step.code < RETURN:
                values += 1
            elif forks:
                fork, values = forks.pop()
                self.steps[fork].last = n + 1 - fork  # the way to its other branch
            else:
                values = -1
        if values >= 0:
            damaged("a recipe has no end")
        self.arguments = arguments
        return 0

    cdef int read_step(
        self, Instruction* step, list words, str role, Py_ssize_t values
    ) except -1:
        step.code, leading, least, most, allowed = STEPS[words[0]]
        numbers = list(map(int, words[1:]))
        operands = numbers[len(leading):]
        if allowed not in ("both", role) or not least <= len(operands) <= most:
            raise ValueError
        if leading == "k":
            constant = self.book.constants[numbers[0]]
            step.constant = <PyObject*>constant
            if step.code != CONSTANT:
                if type(constant) is not (tuple if step.code == CALL else str):
                    raise ValueError
        elif leading:
            step.first, step.last = numbers[0], numbers[len(leading) - 1]
        if step.code == DICT and len(operands) % 2:
            raise ValueError
        for operand in operands:
            if not 0 <= operand < values:
                raise ValueError
            step.operands[step.count] = operand
            step.count += 1
        return 0
