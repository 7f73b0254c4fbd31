from ply import lex

from benchmarks.peers.common import FLOAT, INTEGER, STRING, unescape
from benchmarks.peers.with_ply.base import Language


class Json(Language):
    tokens = ("STRING", "INTEGER", "FLOAT", "TRUE", "FALSE", "NULL")
    literals = "[]{}:,"

    @lex.TOKEN(STRING)
    def t_STRING(self, t):
        text = t.value[1:-1]
        t.value = unescape(text) if "\\" in text else text
        return t

    @lex.TOKEN(FLOAT)
    def t_FLOAT(self, t):
        t.value = float(t.value)
        return t

    @lex.TOKEN(INTEGER)
    def t_INTEGER(self, t):
        t.value = int(t.value)
        return t

    def t_TRUE(self, t):
        "true"
        t.value = True
        return t

    def t_FALSE(self, t):
        "false"
        t.value = False
        return t

    def t_NULL(self, t):
        "null"
        t.value = None
        return t

    def p_value(self, p):
        """value : STRING
        | INTEGER
        | FLOAT
        | TRUE
        | FALSE
        | NULL"""
        p[0] = p[1]

    def p_empty_object(self, p):
        """value : '{' '}'"""
        p[0] = {}

    def p_object(self, p):
        """value : '{' members '}'"""
        p[0] = p[2]

    def p_empty_array(self, p):
        """value : '[' ']'"""
        p[0] = []

    def p_array(self, p):
        """value : '[' elements ']'"""
        p[0] = p[2]

    def p_member(self, p):
        """members : STRING ':' value"""
        p[0] = {p[1]: p[3]}

    def p_members(self, p):
        """members : members ',' STRING ':' value"""
        p[1][p[3]] = p[5]
        p[0] = p[1]

    def p_element(self, p):
        """elements : value"""
        p[0] = [p[1]]

    def p_elements(self, p):
        """elements : elements ',' value"""
        p[1].append(p[3])
        p[0] = p[1]

    def p_error(self, p):
        raise SyntaxError(p)
