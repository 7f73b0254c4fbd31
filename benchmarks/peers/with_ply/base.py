from ply import lex, yacc


class Language:
    t_ignore = " \t\r\n"

    def __init__(self):
        self.lexer = lex.lex(module=self)
        if hasattr(self, "p_error"):
            self.parser = yacc.yacc(module=self, debug=False, write_tables=False)

    def t_error(self, t):
        raise SyntaxError(t)

    def scan(self, text):
        self.lexer.input(text)
        return iter(self.lexer.token, None)

    def parse(self, text):
        return self.parser.parse(text, lexer=self.lexer)


class Words(Language):
    def t_NUMBER(self, t):
        "[0-9]+"
        t.value = int(t.value)
        return t
