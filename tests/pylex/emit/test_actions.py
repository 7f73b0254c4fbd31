"""What an action's names and results mean."""

import io

import pytest

from tests.support.scanners import echoed, pairs, scanner, types


@pytest.mark.parametrize(
    ("action", "wanted"),
    [
        ("return WORD", [("WORD", "ab")]),
        ("return '+'", [("+", "ab")]),
        ("return yytext", [("ab", "ab")]),
        ("return yytext[0]", [("a", "ab")]),
        ("{ yylval = None; return A }", [("A", None)]),
        ("{ yylval = yyleng; return A }", [("A", 2)]),
        ("{ yylval += '!'; return A }", [("A", "ab!")]),
        ("{\n if not yytext: yylval = 1\n return A\n}", [("A", "ab")]),
        ("{\n if yytext: return A\n yylval = 1\n return B\n}", [("A", "ab")]),
        ("{\n global yylval\n yylval = 1\n return A\n}", [("A", 1)]),
        ("{ yytext = yytext.upper(); return A }", [("A", "AB")]),
        ("{ yyleng -= 1; return A, yyleng }", [("A", 1)]),
        ("{ len = 5; return A, len + yyleng }", [("A", 7)]),
        ("return A if yyleng > 5 else B", [("B", "ab")]),
        ("return A if yyleng > 5 else None", []),
        ("return (A, 7)", [("A", 7)]),
        ("return {'ab': KEY}.get(yytext, NAME)", [("KEY", "ab")]),
        ("return {}.get(yytext)", []),
        ("return f'{A}_{yytext}'", [("A_ab", "ab")]),
        ("return A, f'{yylineno}:{yycolumn}:{yyleng:02}'", [("A", "1:1:02")]),
        ("return A, dict(yylineno=yylineno)", [("A", {"yylineno": 1})]),
        ("return A, [yyleng for yyleng in 'x']", [("A", ["x"])]),
        ("return A, ('é', yyleng)", [("A", ("é", 2))]),
        ("return", []),
        ("return yylex()", []),
        (
            "{ yield A; yylval = 1; yield B; return C }",
            [("A", "ab"), ("B", 1), ("C", 1)],
        ),
        ("{ yield from [A, (B, 2)]; yield }", [("A", "ab"), ("B", 2)]),
        ("{ yyless(1); return A }", [("A", "a")]),
        ("{\n if not yytext: yylval = 1\n yyless(1); return A\n}", [("A", "a")]),
    ],
)
def test_the_tokens_of_an_action(action, wanted):
    module = scanner(f"%%\nab  {action}\n.|\\n  ;\n")
    assert pairs(module, "ab") == wanted
    if "yycolumn" not in action:
        assert pairs(module, "ab " * 50) == wanted * 50  # in a batch


def test_an_upper_case_name_that_the_spec_binds_keeps_its_value():
    module = scanner(
        "%{\nNUM = 258\nWORDS = {'if': IF}\n%}\n%%\n1 return NUM\nif return WORDS[yytext]"
    )
    assert types(module, "1if") == [258, "IF"]


@pytest.mark.parametrize("stop", ["yyterminate()", "yyterminate", "return 0"])
def test_a_stopped_scan_can_be_taken_up_again(stop):
    lexer = scanner(f"%%\n[a-z] return L\n; {stop}\n").Lexer("abc;de")
    assert [token.text for token in lexer] == ["a", "b", "c"]
    assert [token.text for token in lexer] == ["d", "e"]
    assert list(lexer) == []


def test_no_action_runs_before_its_token_is_asked_for():
    module = scanner("%%\n[a-z] { yyextra.append(yytext); return L }\n")
    seen = []
    for count, _ in enumerate(module.Lexer("abcdefgh", extra=seen), 1):
        assert len(seen) == count


def test_actions_share_the_variables_of_the_module():
    module = scanner("""
        %{
        len = 0
        if True:
            words = 0
        %}
        %%
        [a-z]+  { len += yyleng; words += 1 }
        .       ;
    """)
    types(module, "one three")
    assert (module.len, module.words) == (8, 2)


def test_what_the_code_before_the_first_rule_binds_belongs_to_one_scanner():
    module = scanner("""
        %%
            import math
            depth: int = 0
            def deeper(): return depth + 1
        "("  { depth = deeper(); return OPEN, f"{depth} {math.floor(0.5)}" }
    """)
    one, two = module.Lexer("(("), module.Lexer("((")
    values = [next(lexer).value for lexer in (one, two, two, one)]
    assert values == ["1 0", "1 0", "2 0", "2 0"]


def test_yyextra_starts_as_the_spec_or_the_caller_says():
    module = scanner("%{\nyyextra = 10\n%}\n%%\na { yyextra += 1; return A, yyextra }")
    assert pairs(module, "aa") == [("A", 11), ("A", 12)]
    assert pairs(module, "a", extra=0) == [("A", 1)]


def test_helpers_use_the_names_of_lex():
    module = scanner("""
        %%
        "/*"    skip_comment()
        [0-9]+  return number()
        .|\\n    show()
        %%
        def skip_comment():
            while (c := input()) != "":
                if c == "*":
                    if (c := input()) == "/":
                        return
                    unput(c)
            yyerror("unclosed comment")

        def number():
            yylval = int(yytext), yyleng, yylineno
            return NUMBER

        def show():
            ECHO
            output("!")
    """)
    assert pairs(module, "1/*\n**/22", yyout=io.StringIO()) == [
        ("NUMBER", (1, 1, 1)),
        ("NUMBER", (22, 2, 2)),
    ]
    assert echoed(module, "a/* */b") == "a!b!"
    with pytest.raises(module.LexError, match="1:2: unclosed comment"):
        types(module, "1/* *")


def test_input_stays_pythons_outside_the_actions(monkeypatch):
    module = scanner(
        "%%\na return A\n%%\ndef ask():\n    return input(), input('? ')\n"
    )
    monkeypatch.setattr("sys.stdin", io.StringIO("one\ntwo\n"))
    assert module.ask() == ("one", "two")


def test_yylineno_can_be_set_and_tokens_follow():
    module = scanner("""
        %%
        #[0-9]+\\n  yylineno = int(yytext[1:])
        x          return X, yylineno
        \\n         ;
    """)
    tokens = module.Lexer("x\n#40\nx\nx")
    assert [(t.value, t.line) for t in tokens] == [(1, 1), (40, 40), (41, 41)]


@pytest.mark.parametrize("head", ["", "%{\nyylineno = 1\n%}\n"])
def test_lines_counted_by_hand_are_not_counted_twice(head):
    module = scanner(f"{head}%%\n\\n yylineno += 1\nx return X, yylineno\n")
    assert pairs(module, "x\n\nx") == [("X", 1), ("X", 3)]


def test_a_condition_may_share_its_name_with_a_builtin_or_a_token():
    module = scanner("""
        %x str STRING
        %%
        '               BEGIN(str)
        <str>[a-z]+     { BEGIN STRING; return STRING, str(YY_START) }
        <STRING>'       { assert YY_START == STRING and YY_START != str; BEGIN(0) }
        [a-z]           return YY_START
    """)
    assert pairs(module, "'ab'c") == [("STRING", "STRING"), ("INITIAL", "c")]


def test_the_caller_changes_the_condition_between_two_tokens():
    module = scanner("%x RAW\n%%\n[a-z] return L\n<RAW>.+ return REST\n")
    lexer = module.Lexer("abcdefgh")
    texts = []
    for token in lexer:
        texts.append(token.text)
        if token.text == "c":
            lexer.begin("RAW")
    assert (texts, lexer.condition) == (["a", "b", "c", "defgh"], "RAW")
    with pytest.raises(ValueError, match="no start condition 'ROW' among INITIAL, RAW"):
        lexer.begin("ROW")


def test_popping_an_empty_stack_names_the_rule():
    with pytest.raises(IndexError, match="stack of start conditions") as caught:
        types(scanner("%%\na yy_pop_state()\n"), "a")
    assert caught.value.__notes__[0] == "in the code at scan.l:2"


def test_text_that_is_put_back_stands_where_the_macro_ended():
    module = scanner("%%\nM unput('x\\ny')\n[a-z] return L, yylineno\n\\n ;\n")
    tokens = [
        (t.text, t.start, t.end, t.line, t.column) for t in module.Lexer("aMb\nc")
    ]
    assert tokens == [
        ("a", 0, 1, 1, 1),
        ("x", 2, 2, 1, 3),
        ("y", 2, 2, 1, 3),
        ("b", 2, 3, 1, 3),
        ("c", 4, 5, 2, 1),
    ]


def test_yyless_may_give_back_what_yymore_kept():
    module = scanner("""
        %x AGAIN
        %%
        a           yymore()
        b           { yyless(1); BEGIN(AGAIN); return A }
        <AGAIN>.+   return REST
    """)
    tokens = [(t.text, t.start) for t in module.Lexer("aaab")]
    assert tokens == [("a", 0), ("aab", 1)]


def test_a_skipped_match_of_no_text_does_not_hang():
    assert echoed(scanner("%%\na*/b ;\n"), "aabb") == "bb"


@pytest.mark.parametrize("name", ["संख्या", "и\u0306", "a-b", "class"])
def test_a_name_need_not_be_one_of_pythons(name):
    module = scanner(
        f"{name} b\n%x {name}\n%%\na BEGIN {name}\n<{name}>{{{name}}} return B"
    )
    assert types(module, "ab") == ["B"]
