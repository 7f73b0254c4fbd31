from benchmarks.peers.with_ply.statements import Statements


class Located(Statements):
    """Assignments, names and calls have the number of their line."""

    start = "statements"
    t_ignore = " \t"

    def t_newline(self, t):
        r"\n+"
        t.lexer.lineno += len(t.value)

    def p_assign(self, p):
        """statement : NAME '=' expr ';'"""
        p[0] = ("=", p[1], p[3], p.lineno(1))

    def p_name(self, p):
        """atom : NAME"""
        p[0] = ("name", p[1], p.lineno(1))

    def p_call(self, p):
        """atom : NAME '(' arguments ')'"""
        p[0] = ("call", p[1], p[3], p.lineno(1))

    def parse(self, text):
        self.lexer.lineno = 1
        return super().parse(text)
