"""Programs and habits from flex, with nothing changed but the language of the code."""

import io

import pytest

import pyacc
from tests.support.scanners import echoed, pairs, scanner, types


@pytest.mark.parametrize(
    "name", ["YYYY", "YY_DATE", "_IF", "EOF", "BEGIN", "ECHO", "REJECT"]
)
def test_any_upper_case_name_can_be_a_token(name):
    rules = (
        f"a return {name}\nb return {{'b': {name}}}[yytext]\nc yield X if 0 else {name}"
    )
    assert types(scanner(f"%%\n{rules}\n"), "abc") == [name] * 3
    parser = pyacc.load(
        f"%token {name}\n%%\ns: {name} {{ $$ = $1 * 2 }}",
        lexer=f"%%\n.|\\n return {name}",
    )
    assert parser.parse("a") == "aa"


@pytest.mark.parametrize("head", ["", "%{\nBEGIN = 'BEGIN'\n%}\n"])
def test_begin_is_a_token_and_a_command_in_one_spec(head):
    module = scanner(f"{head}%x B\n%%\na {{ BEGIN B; return BEGIN }}\n<B>a return A\n")
    assert types(module, "aa") == ["BEGIN", "A"]


@pytest.mark.parametrize(
    "loop",
    [
        "while (c := input()) != '*' and c != EOF: output(c)",
        "while (c := input()) not in ('*', 0): output(c)",
        "c = input()\n while EOF != c: output(c); c = input()",
    ],
)
def test_a_loop_over_input_ends_as_in_c(loop):
    assert echoed(scanner(f"%%\n# {{\n {loop}\n output('!')\n}}\n"), "#ab") == "ab!"


@pytest.mark.parametrize(
    "action", ["yyleng and ECHO", "None, ECHO", "ECHO if yyleng else None"]
)
def test_echo_is_a_command_wherever_its_value_is_dropped(action):
    assert echoed(scanner(f"%%\na {action}\n"), "a") == "a"


def test_a_loop_over_yylex_ends_as_in_c():
    module = scanner("""
        %%
        [a-z]   return L
        %%
        def count():
            n = 0
            while (token := yylex()) != 0 and n < 9:
                n += 1
            return n, n == 0
    """)
    module.yyin = "abc"
    assert module.count() == (3, False)


@pytest.mark.parametrize(
    "test", ["YY_START == 1", "YYSTATE != 0", "YY_START", "yyleng and YY_START"]
)
def test_a_condition_is_tested_as_a_number(test):
    module = scanner(f"%s S\n%%\na return YES if {test} else NO\nb BEGIN(S)\n")
    assert types(module, "aba") == ["NO", "YES"]


def test_the_handle_of_a_reentrant_scanner_may_be_passed():
    module = scanner("""
        %option reentrant stack
        %x S
        %%
        a       yy_push_state(S, yyscanner)
        <S>a    { yy_pop_state(yyscanner); return A, yyscanner.condition }
    """)
    assert pairs(module, "aa") == [("A", "INITIAL")]


def test_a_command_without_arguments_needs_no_parentheses():
    module = scanner(
        "%s S\n%%\na yymore; yy_push_state(S)\nb yy_pop_state; return YY_START"
    )
    assert pairs(module, "ab") == [("INITIAL", "ab")]


def test_the_user_action_runs_before_every_action():
    module = scanner("""
        %{
        def YY_USER_ACTION():
            yyextra.append(yytext)
        %}
        %%
        a   |
        b   return L
        " " ;
        <<EOF>> yyterminate()
    """)
    seen = []
    assert echoed(module, "a b?? " * 20, extra=seen) == "??" * 20
    assert seen == [*"a b?? "] * 20


def test_a_function_may_change_yytext():
    module = scanner("""
        %%
        [a-z]+  { ECHO; return yytext }
        %%
        def YY_USER_ACTION():
            global yytext
            yytext = yytext.upper()
    """)
    out = io.StringIO()
    assert types(module, "ab é c", yyout=out) == ["AB", "C"]
    assert out.getvalue() == "AB É C"


def test_the_user_init_may_choose_the_input():
    module = scanner("%%\n. return yytext\n%%\ndef YY_USER_INIT(): yyin = 'ab'\n")
    assert [*iter(module.yylex, None)] == ["a", "b"]


@pytest.mark.parametrize(
    "action", ["yytext = yytext[:-2]; yymore()", "yymore(); yytext = yytext[:-2]"]
)
def test_yymore_keeps_the_text_as_it_was_changed(action):
    module = scanner(f"%%\n[a-z] yymore()\n\\\\\\n {action}\n; return LINE\n")
    (token,) = module.Lexer("ab\\\nc\\\n;")
    assert (token.value, token.start) == ("abc;", 0)


def test_the_last_section_sees_what_the_code_before_the_rules_sets():
    module = scanner("""
        %%
            output = []
            yycolumn = 0
        .   { yycolumn += 10; note() }
        %%
        def note(): output.append(yycolumn)
        def main():
            yylex()
            return output
    """)
    module.yyin = "ab"
    assert module.main() == [10, 20]


def test_files_are_joined_by_an_end_rule():
    module = scanner("""
        %%
        <<EOF>> {
            if not yyextra:
                yyterminate()
            yyin = yyextra.pop()
            YY_NEW_FILE
        }
    """)
    assert echoed(module, "a", extra=[io.StringIO("c"), io.StringIO("b")]) == "abc"


def test_a_destroyed_scanner_starts_afresh():
    module = scanner("""
        %s S
        %%
        a   { BEGIN(S); return A }
        \\n  ;
        %%
        def first(text):
            yy_scan_bytes(text, 2)
            found = YY_START, [*iter(yylex, None)], yylineno
            yylex_destroy()
            return found
    """)
    assert module.first("a\na") == module.first("a\na") == ("INITIAL", ["A"], 2)


def test_flushing_drops_the_rest_of_a_typed_line():
    module = scanner("""
        %%
            yy_set_interactive(True)
        !   { unput("x"); yy_flush_buffer(YY_CURRENT_BUFFER) }
        ^b  output("B")
    """)
    assert echoed(module, io.StringIO("a!rest\nb\n")) == "aB\n"


def test_the_specs_yyerror_may_use_output_and_take_a_location():
    module = scanner("""
        %%
        \\?  yyerror("stray")
        %%
        def yyerror(message, where): output(f"<{message} {where.column}>")
    """)
    assert echoed(module, "a?") == "a<stray 2>"


def test_a_field_that_shows_its_name_shows_the_one_written():
    module = scanner("%%\na return A, f'{yyleng=} {YY_START = } {yylineno=:02}'\n")
    assert pairs(module, "a") == [("A", "yyleng=1 YY_START = 'INITIAL' yylineno=01")]


def test_comments_of_c_may_follow_an_action_or_open_a_scope():
    module = scanner("""
        %%
        a   return A;   /* it's (so) */
        b   return '/*';  // too
        <*>{ // anywhere
        c   return C /* over
                        lines */
        }
    """)
    assert types(module, "abc") == ["A", "/*", "C"]
