"""Files, streams, the end of input, and changing from one input to another."""

import io
import os
import random
import re
import subprocess
import sys
import threading
import tracemalloc

import pytest

from tests.support.scanners import Trickle, echoed, pairs, scanner, types
from tests.support.tools import examples

WORDS = "%%\n[a-z]+ return WORD\n\\n return LINE\n[ ]+ ;\n"


def texts(lexer):
    return [token.text for token in lexer]


def test_a_file_gives_its_name_to_tokens(tmp_path):
    path = tmp_path / "in.txt"
    path.write_text("one\ntwo", encoding="utf-8")
    with path.open(encoding="utf-8") as file:
        *_, last = scanner(WORDS).Lexer(file)
    assert (last.filename, last.line, last.start) == (str(path), 2, 4)


@pytest.mark.parametrize("source", [b"ab", io.BytesIO(b"ab"), None, ["ab"]])
def test_what_is_not_text_is_refused(source):
    with pytest.raises(TypeError, match="the source must be"):
        types(scanner(WORDS), source)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig"])
def test_a_path_is_read_and_a_byte_order_mark_dropped(tmp_path, encoding):
    module = scanner("%option nodefault\n" + WORDS.replace("%%", "%%\n^a return FIRST"))
    (path := tmp_path / "in.txt").write_bytes("a\r\nbc".encode(encoding))
    text = path.read_text(encoding="utf-8")
    wanted = [("FIRST", 1, 1), ("LINE", 1, 2), ("WORD", 2, 1)]
    for source in text, Trickle(text), io.StringIO(text), path:
        tokens = list(module.Lexer(source))
        assert [(t.type, t.line, t.column) for t in tokens] == wanted
        assert [text[t.start : t.end] for t in tokens] == texts(tokens)
    assert tokens[0].filename == str(path)


def test_only_a_leading_mark_that_no_rule_names_is_dropped():
    assert echoed(scanner(WORDS), Trickle("\ufeff\ufeffa\ufeff")) == "\ufeff\ufeff"
    assert types(scanner(WORDS + "\\ufeff return MARK"), "\ufeffa") == ["MARK", "WORD"]


def test_a_pipe_that_says_it_is_seekable_is_read_by_the_line():
    class AsOnWindows(io.TextIOWrapper):
        def seekable(self):
            return True

        def read(self, size=-1):
            pytest.fail("this would wait for the pipe to fill")

    reader, writer = os.pipe()
    os.write(writer, b"one\n")
    with AsOnWindows(io.BufferedReader(io.FileIO(reader)), "utf-8") as source:
        assert next(scanner(WORDS).Lexer(source)).text == "one"
    os.close(writer)


def test_dead_ends_that_outlast_unput_change_no_token():
    module = scanner(r"""
        %%
        a[ac]*b     return LONG
        c[acx]*d    return LONGER
        x           unput(yyextra.pop() if yyextra else "")
        (?s:.)      return ONE
        """)
    rule, rng = re.compile("a[ac]*b|c[acx]*d|."), random.Random(1)
    for _ in range(examples(30)):
        text = "".join(rng.choices("acxbd", [300, 300, 30, 2, 1], k=1500))
        extra = ["".join(rng.choices("aacxb", k=rng.randint(0, 40))) for _ in range(30)]
        wanted, rest, left = [], text, extra.copy()
        while found := rule.match(rest):
            rest = rest[found.end() :]
            if found[0] == "x":
                rest = (left.pop() if left else "") + rest
            else:
                wanted.append(found[0])
        module._YY_KEPT = rng.choice([7, 64, 1024])
        for source in text, Trickle(text, lambda: rng.randint(1, 200)):
            assert texts(module.Lexer(source, extra=extra.copy())) == wanted


def test_unput_within_a_long_text_that_was_put_back_copies_little_of_it():
    module = scanner(r"""
        %%
        "("     unput("a\n" * 3000)
        a       unput("b")
        b|c     return B, yylineno
        \n      ;
        """)
    tokens = list(module.Lexer("(\nc"))
    assert [token.value for token in tokens] == [*range(-2999, 1), 2]
    assert (tokens[-1].line, tokens[-1].start) == (2, 2)
    assert max(len(token._place.text) for token in tokens[:-1]) < 3000


def test_a_file_that_can_only_read():
    class Reader(io.TextIOBase):
        read = Trickle("one two").read

    assert texts(scanner(WORDS).Lexer(Reader())) == ["one", "two"]


def test_a_line_is_answered_before_the_next_is_read():
    log = []

    class Terminal(io.TextIOBase):
        lines = iter(["one two\n", "three\n"])

        def readline(self, limit):
            log.append("read")
            return next(self.lines, "")

    for token in scanner(WORDS).Lexer(Terminal()):
        log.append(token.text)
    assert log == ["read", "one", "two", "\n", "read", "three", "\n", "read"]


def test_a_program_on_a_pipe_answers_each_line(tmp_path):
    spec = tmp_path / "shout.l"
    spec.write_text(
        "%%\n[a-z]+ output(yytext.upper())\n%%\nyylex()\n", encoding="utf-8"
    )
    subprocess.run([sys.executable, "-m", "pylex", spec], check=True)
    with subprocess.Popen(
        [sys.executable, tmp_path / "shout_lexer.py"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        encoding="utf-8",
        env={**os.environ, "PYTHONUNBUFFERED": ""},
    ) as process:
        watchdog = threading.Timer(60, process.kill)
        watchdog.start()
        try:
            for word in "one", "two":
                print(word, file=process.stdin, flush=True)
                assert process.stdout.readline() == word.upper() + "\n"
        finally:
            watchdog.cancel()


@pytest.mark.parametrize("end", ["\n", " "])
def test_memory_does_not_grow_with_a_file(end):
    module = scanner("%%\nif return IF\n[a-z0-9]+ return WORD\n[ \\n] ;\n")
    module._YY_PIECE, module._YY_REMEMBERED = 2000, 100

    class Endless:
        def __init__(self, count):
            self.numbers = iter(range(count))

        def read(self, limit):
            start = next(self.numbers, None)
            words = () if start is None else range(start * 200, start * 200 + 200)
            return "".join(f"i{n}{end}" for n in words)

    def peak(pieces):
        tracemalloc.start()
        try:
            assert sum(token.line > 0 for token in module.Lexer(Endless(pieces))) > 0
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    peak(1)
    assert peak(300) < 1.5 * peak(50)


@pytest.mark.parametrize(
    "rules",
    [
        "a return A",
        "a unput('c')\nc return A",
        "a { unput('c'); unput('d') }\nc return A\nd ;",
        "a { yylineno = 1; return A }",
    ],
)
def test_backing_up_again_and_again_reads_each_character_a_bounded_number_of_times(
    rules,
):
    module = scanner(f"%%\na*b return B\n{rules}")
    looked_up = 0

    class Counting(module._YYClasses):
        def __getitem__(self, character):
            nonlocal looked_up
            looked_up += 1
            return super().__getitem__(character)

    module._YY_CLASSES = Counting(module._YY_PACKED_CLASSES)
    assert types(module, "a" * 3000) == ["A"] * 3000
    assert looked_up < 3000 * 50


def test_unmatched_text_is_copied(capsys):
    module = scanner("%%\nb+ output('!')\n")
    assert echoed(module, "aaébba\n") == "aaé!a\n"
    types(module, "abc")
    assert capsys.readouterr().out == "a!c"


@pytest.mark.parametrize(
    ("rules", "wanted"),
    [
        ("<<EOF>> return END", ["END"]),
        ("<<EOF>> { yield A; yield B }", ["A", "B"]),
        ("<<EOF>> ;", []),
        ("<<EOF>> {\n if yyextra: return yyextra.pop()\n}", ["2", "1"]),
        ("<X><<EOF>> return B\n<<EOF>> { BEGIN(X); return A }", ["A", "B"]),
        ("<X><<EOF>> BEGIN(INITIAL)\n<<EOF>> BEGIN(X)", []),
        ("<<EOF>> {\n if yyextra: yyextra.pop(); unput('a')\n}", ["L", "L"]),
    ],
)
def test_an_end_rule_always_comes_to_an_end(rules, wanted):
    lexer = scanner(f"%x X\n%%\n<*>a return L\n{rules}\n").Lexer("a", extra=["1", "2"])
    assert [token.type for token in lexer] == ["L", *wanted]
    assert list(lexer) == []


@pytest.mark.parametrize(
    "rules",
    [
        "@[a-z] yypush_buffer_state(yyextra[yytext[1]], yytext[1])",
        "@[a-z] yypush_buffer_state(yyextra[yytext[1]], yytext[1])\n"
        "<<EOF>> {\n yypop_buffer_state()\n if not YY_CURRENT_BUFFER: yyterminate()\n}",
    ],
)
def test_included_text_keeps_its_own_name_and_lines(rules):
    module = scanner(f"%%\n[0-9] return N, yylineno\n\\n ;\n{rules}\n")
    files = {"a": "2\n@b\n4", "b": io.StringIO("\n\n3")}
    tokens = module.Lexer("1\n@a5", "main", extra=files)
    assert [(t.text, t.filename, t.line, t.value) for t in tokens] == [
        ("1", "main", 1, 1),
        ("2", "a", 1, 1),
        ("3", "b", 3, 3),
        ("4", "a", 3, 3),
        ("5", "main", 2, 2),
    ]


def test_includes_with_a_stack_of_buffers_as_in_c():
    module = scanner("""
        %{
        from io import StringIO
        stack = []
        %}
        %%
        @       {
            stack.append(YY_CURRENT_BUFFER)
            yyin = StringIO("xy")
            yy_switch_to_buffer(yy_create_buffer(yyin, YY_BUF_SIZE))
        }
        [a-z]   return yytext
        <<EOF>> {
            if not stack:
                yyterminate()
            yy_delete_buffer(YY_CURRENT_BUFFER)
            yy_switch_to_buffer(stack.pop())
        }
    """)
    module.yyin = io.StringIO("a@b@c")
    assert "".join(iter(module.yylex, None)) == "axybxyc"


def test_yywrap_moves_on_to_the_next_file():
    module = scanner("""
        %{
        files = []
        %}
        %%
        [a-z]+  return WORD, yylineno
        \\n      ;
        %%
        def yywrap():
            if not files:
                return 1
            yyin = files.pop()
            return 0
    """)
    module.files[:] = io.StringIO("c"), io.StringIO("")
    tokens = module.Lexer("a\nb")
    assert [(t.text, t.line, t.value) for t in tokens] == [
        ("a", 1, 1),
        ("b", 2, 2),
        ("c", 1, 2),
    ]


def test_a_yywrap_that_provides_nothing_ends_the_scan():
    module = scanner(WORDS + "%%\ndef yywrap(): return 0\n")
    assert pairs(module, "a") == pairs(module, io.StringIO("a")) == [("WORD", "a")]


def test_yylex_leaves_its_token_in_the_classic_variables():
    module = scanner("%%\n[0-9]+ { yylval = int(yytext); return NUM }\n")
    module.yyin, module.yyout = io.StringIO("a\n12 3"), io.StringIO()
    assert module.yylex() == "NUM"
    classic = module.yytext, module.yyleng, module.yylval, module.yylineno
    assert classic == ("12", 2, 12, 2)
    assert [module.yylex() for _ in range(3)] == ["NUM", None, None]
    assert module.yyout.getvalue() == "a\n "
    module.yyin.seek(0)
    assert (module.yylex(), module.yylval) == ("NUM", 12)
    module.yyin = "7"
    assert (module.yylex(), module.yylval) == ("NUM", 7)


def test_a_main_program_scans_a_string():
    module = scanner(WORDS + """\
%%
def main(text):
    yy_scan_string(text)
    return [(kind, yytext, yylval) for kind in iter(yylex, None)]
""")
    assert module.main("a") == [("WORD", "a", "a")]
    assert module.main("b") == [("WORD", "b", "b")]
