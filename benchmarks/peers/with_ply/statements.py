from benchmarks.peers.with_ply.base import Words

RESERVED = {
    word: word.upper() for word in ("if", "else", "while", "return", "and", "or", "not")
}


class Statements(Words):
    tokens = ("NAME", "NUMBER", "STRING", "EQ", "LE", *RESERVED.values())
    literals = "-+*/<=(){},;"
    t_ignore_comment = r"\#.*"
    t_EQ = "=="
    t_LE = "<="

    def t_NAME(self, t):
        "[A-Za-z_][A-Za-z0-9_]*"
        t.type = RESERVED.get(t.value, "NAME")
        return t

    def t_STRING(self, t):
        r'"[^"\n]*"'
        t.value = t.value[1:-1]
        return t

    def p_none(self, p):
        """statements :"""
        p[0] = []

    def p_statements(self, p):
        """statements : statements statement"""
        p[1].append(p[2])
        p[0] = p[1]

    def p_assign(self, p):
        """statement : NAME '=' expr ';'"""
        p[0] = ("=", p[1], p[3])

    def p_if(self, p):
        """statement : IF '(' expr ')' block"""
        p[0] = ("if", p[3], p[5], None)

    def p_else(self, p):
        """statement : IF '(' expr ')' block ELSE block"""
        p[0] = ("if", p[3], p[5], p[7])

    def p_while(self, p):
        """statement : WHILE '(' expr ')' block"""
        p[0] = ("while", p[3], p[5])

    def p_return(self, p):
        """statement : RETURN expr ';'"""
        p[0] = ("return", p[2])

    def p_block(self, p):
        """block : '{' statements '}'"""
        p[0] = p[2]

    def p_or(self, p):
        """expr : expr OR conjunction"""
        p[0] = (p[2], p[1], p[3])

    def p_expr(self, p):
        """expr : conjunction"""
        p[0] = p[1]

    def p_and(self, p):
        """conjunction : conjunction AND comparison"""
        p[0] = (p[2], p[1], p[3])

    def p_conjunction(self, p):
        """conjunction : comparison"""
        p[0] = p[1]

    def p_compare(self, p):
        """comparison : sum '<' sum
        | sum LE sum
        | sum EQ sum"""
        p[0] = (p[2], p[1], p[3])

    def p_comparison(self, p):
        """comparison : sum"""
        p[0] = p[1]

    def p_add(self, p):
        """sum : sum '+' term
        | sum '-' term"""
        p[0] = (p[2], p[1], p[3])

    def p_sum(self, p):
        """sum : term"""
        p[0] = p[1]

    def p_multiply(self, p):
        """term : term '*' unary
        | term '/' unary"""
        p[0] = (p[2], p[1], p[3])

    def p_term(self, p):
        """term : unary"""
        p[0] = p[1]

    def p_negate(self, p):
        """unary : '-' unary"""
        p[0] = ("neg", p[2])

    def p_not(self, p):
        """unary : NOT unary"""
        p[0] = ("not", p[2])

    def p_unary(self, p):
        """unary : atom"""
        p[0] = p[1]

    def p_constant(self, p):
        """atom : NUMBER
        | STRING"""
        p[0] = p[1]

    def p_name(self, p):
        """atom : NAME"""
        p[0] = ("name", p[1])

    def p_call(self, p):
        """atom : NAME '(' arguments ')'"""
        p[0] = ("call", p[1], p[3])

    def p_group(self, p):
        """atom : '(' expr ')'"""
        p[0] = p[2]

    def p_argument(self, p):
        """arguments : expr"""
        p[0] = [p[1]]

    def p_arguments(self, p):
        """arguments : arguments ',' expr"""
        p[1].append(p[3])
        p[0] = p[1]

    def p_error(self, p):
        raise SyntaxError(p)
