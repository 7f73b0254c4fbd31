import pytest

from pylex._spec.limits import MAX_ERRORS, MAX_NESTING
from tests.support.lexspecs import diagnostics_of

# In each spec, ☞ stands before the character that the one message must point to.
ERRORS = [
    ("☞a ;", "no %% line"),
    (" ☞%%\na ;", "must begin its line"),
    ("☞%{\nx = 1\n%%\n", "no closing %}"),
    ("☞/* x\n%%\n", "never closed"),
    ("/*\n%%\n*/☞", "no %% line"),
    ("☞%}\n%%", "closes nothing"),
    ("☞%optoin debug\n%%", "did you mean %option"),
    ("☞%token A\n%%", "belongs in a grammar"),
    ("%option ☞noyywarp\n%%", "did you mean noyywrap"),
    ("%option ☞prefix\n%%", "needs a value"),
    ("%option ☞debug=1\n%%", "takes no value"),
    ("%option prefix=☞“x”\n%%", "LEFT DOUBLE QUOTATION MARK"),
    ("%option debug☞–warn\n%%", "EN DASH"),
    ("☞%x\n%%", "needs the names"),
    ("☞D\n%%", "has no pattern"),
    ("D a\n☞D b\n%%\n{D} ;", "defined twice"),
    ("D =☞ [0-9]\n%%\n{D} ;\n{D}x ;", "with no ="),
    ("☞[a-z] ;\n%%", "rules come after"),
    ("DIGIT [0-9]\n%%\n☞{DIGT} ;", "did you mean {DIGIT}"),
    ("  D [0-9]\n%%\n☞{D} ;", "must begin its line"),
    ("A x☞{B}\nB {A}y\n%%\n{A} ;\n{B} ;", "recursive: A -> B -> A"),
    ("A ☞{A}\n%%", "recursive: A -> A"),
    ("A a☞/b\n%%\n{A} ;", "inside a definition"),
    ("A ^a\n%%\nb☞{A} ;", "must begin the rule"),
    ("A ☞(a\n%%\n{A}) ;", "never closed"),
    ("%x STR\n%%\n<☞STRR>a ;", "did you mean STR"),
    ("%%\na BEGIN ☞S;", "%x S"),
    ("%%\na yy_push_state(☞'S')", "undeclared start condition S"),
    ("%%\n☞<= ;", '"<="'),
    ("%x A\n%%\n<A☞> a ;", "no blank between"),
    ("%x A\n%%\n<A>☞{\na ;", "never closed"),
    ("%%\n☞}", "closes nothing"),
    ("%%\na ☞|", "none follows"),
    ("%%\n<<EOF>>☞a ;", "stand alone"),
    ('%%\n☞"a { f() }\nb ;', "string is never closed"),
    ("%%\n☞[a { f() }\nb ;", "class is never closed"),
    ("%%\n☞(a b) ;", "a blank ends the pattern"),
    ("%%\na☞) ;", "closes nothing"),
    ("%%\n☞+ ;", "nothing to repeat"),
    ("%%\n(a|☞) ;", "x? for x or nothing"),
    ("%%\na☞{ return A }", "needs a blank before it"),
    ("%%\na☞{,2} ;", "{0,5}"),
    ("%%\na☞{3,2} ;", "backwards"),
    ("%%\n[☞z-a] ;", "backwards"),
    ("%%\n[☞a-\\d] ;", "must end in one character"),
    ("%%\n[☞[:alfa:]] ;", "did you mean [:alpha:]"),
    ('%%\n[a]☞{-}"bc" ;', "class on each side"),
    ("%%\na/b☞/c ;", "only one trailing context"),
    ("%%\n^☞$ ;", "an empty line is ^\\n"),
    ("%%\na☞\\", "backslash ends the line"),
    ("%%\n☞\\u{110000} ;", "past the last character"),
    ("%%\n☞\\u{xyz} ;", "hexadecimal"),
    ("%%\n☞\\N{NO SUCH} ;", "no character named"),
    ("%%\n☞\\p{Leter} ;", "did you mean Letter"),
    ("%%\n.☞*?x ;", "no lazy quantifiers"),
    ("%%\na☞{1,2}? ;", "no lazy quantifiers"),
    ("%%\na☞(?=b) ;", "a/b"),
    ("%%\na☞(?!b) ;", "a/[^b]"),
    ("%%\n☞(?<=a)b ;", "start condition"),
    ("%%\n(a)☞\\1 ;", "no back-references"),
    ("%%\n☞(?P<n>a) ;", "no named groups"),
    ("%%\n☞(?i)a ;", "(?i:...)"),
    ("%%\na { x = ☞= 1 }", "Python syntax error"),
    ("%%\na ☞{ f()\nb ;", "never closed"),
    ("%%\na { f() } ☞g()", "after the action"),
    ("%%\na\n  ☞{ f()\n  }", "line of its pattern"),
    ("%%\nabc  f()\n  ☞return A", "looks like code"),
    ("%%\n  a  ☞return A", "do not indent"),
    ("%%\na ;\n☞%{\nx = 1\n%}", "between rules"),
    ("%%\n%%\ndef f(☞:", "Python syntax error"),
    ("%%\na☞{99999} ;", "at most 32,767"),
    ("%%\n(a{1000})☞{1000} ;", "more than 500,000"),
    ("%%\n[a-z]+ ;\n☞(a|b)*a(a|b){20} ;\nab ;", "--max-states"),
]
WARNINGS = [
    ("☞D a\n%%", "D is never used"),
    ("☞import re\n%%", "must be indented"),
    ("%s A\n%x ☞A\n%%", "already declared"),
    ("%%\n[a-z]+ ;\n☞if ;", "'if' goes to this earlier rule"),
    ("%%\na ;\nb ;\n☞[ab] ;", "rules on lines 2 and 3 hide it"),
    ("%%\na\\n ;\n☞a$ ;", "'a\\n' goes to"),
    ("%%\n☞[a]{-}[a] ;", "matches no text"),
    ("%%\n☞a* ;", "matches the empty string"),
    ("%%\n☞a*/b ;", "for ever"),
    ("%%\n☞. return A", "no rule matches '\\n'"),
    ("%%\n[^a] return A\n☞ab ;", "'a' alone"),
    ("%%\n[^a] return A\n☞^a ;", "'a' alone"),
    ("%option nodefault\n%%\n☞[^?] ;", "no rule matches '?'"),
    ("%x ☞S\n%%\n.|\\n return A\n<S>[^*] ;", "'*' in the start condition S"),
    ("%x S\n%%\n<<EOF>> ;\n<S>☞<<EOF>> ;", "already has an <<EOF>> rule"),
    ("%%\n☞[:alpha:] ;", "[[:alpha:]]"),
    ("%%\n(?i:[☞@-C]) ;", "ambiguous"),
    ("%%\n☞\\bif ;", "no word boundaries"),
    ("%%\n☞“a ;", "LEFT DOUBLE QUOTATION MARK"),
    ("%%\n[a☞–z] ;", "EN DASH"),
    ("%%\n☞'if'|'else' ;", "single quotes match themselves"),
    ("%%\n☞'+' ;", "single quotes match themselves"),
    ("%%\n☞r'\\d+' ;", "not a Python string"),
    ('%%\n☞r"[a-z]+" ;', "not a Python string"),
    ("%%\n☞\\pL+ ;", "needs braces"),
    ("%%\n☞\\Aif ;", "start of a line"),
    ("%%\nif☞\\Z ;", "<<EOF>>"),
    ("%%\n(?x: a  ☞# the start\n  b) ;", "starts no comment"),
    ("%%\n☞# Keywords\nif ;", "taken as a comment"),
]


@pytest.mark.parametrize(
    ("marked", "words", "severity"),
    [(*case, "error") for case in ERRORS] + [(*case, "warning") for case in WARNINGS],
)
def test_one_message_at_the_right_place(marked, words, severity):
    lines = marked.partition("☞")[0].split("\n")
    (found,) = diagnostics_of(marked.replace("☞", ""))
    assert words in str(found)
    place = len(lines), len(lines[-1]) + 1
    assert (found.severity, found.line, found.column) == (severity, *place)


@pytest.mark.parametrize(
    "text",
    [
        "%%\n[a-z]+ REJECT\nif ;",
        "%%\n'[^']*' ;\nr'.' ;\nb'\\\\n' ;\nx'' ;\n'{3} ;",
        "%%\n^a ;\na ;",
        "%s S\n%%\n<S>a ;\na ;",
        '%x S\n%%\n""/a BEGIN(S)\n<S>a BEGIN(0)',
        "%%\na print(yytext)",
        '%%\n"“"[^”]*[”] ;',
        "%option nowarn\nD a\n%%\na* return A\na ;",
        "%option indent\n%%\n[^ \\t\\n] return A",
        "%%\n  saved = 0\na saved = YY_START; BEGIN(saved)\nb BEGIN(saved)",
    ],
)
def test_nothing_to_say(text):
    assert diagnostics_of(text) == []


def test_reject_excuses_only_the_rules_behind_it():
    (hidden,) = diagnostics_of("%%\na REJECT\n[ab] ;\nb ;\n")
    assert hidden.line == 4


def test_habits_from_elsewhere_only_warn_in_a_spec_for_flex():
    found = diagnostics_of("%%\n(a)b+?\\1 ;\n", ignore_actions=True)
    assert [d.severity for d in found] == ["warning", "warning"]


def test_all_errors_come_in_one_run_in_order():
    text = "%option x\n%{\n1 +\n%}\n%%\n(a ;\nb { ) }\n<S>c ;\n{D} ;\n%%\nif\n"
    assert [d.line for d in diagnostics_of(text)] == [1, 3, 6, 7, 8, 9, 11]


def test_reading_stops_after_many_errors():
    found = diagnostics_of("%%\n" + "( ;\n" * 1000)
    assert len(found) == MAX_ERRORS + 1 and "not read" in found[-1].message


def test_max_states_moves_the_limit():
    text = "%%\n(a|b)*a(a|b){6} ;\n"
    assert "past 100 states" in diagnostics_of(text, max_states=100)[0].message
    assert diagnostics_of(text, max_states=200) == []


def test_an_exploding_reversed_tail_is_blamed_too():
    (error,) = diagnostics_of("%%\ny ;\nx+/(a|b){9}a(a|b)* ;\n", max_states=100)
    assert error.line == 3


def chain(first, step, length):
    lines = [f"A{n + 1} {step.replace('_', f'{{A{n}}}')}" for n in range(length)]
    return "\n".join([f"A0 {first}", *lines, "%%", f"{{A{length}}} ;"])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("%%\n" + "(" * 5000 + "a" + ")" * 5000 + " ;", None),
        ("%%\nb+/" + "(b|" * (MAX_NESTING - 1) + "c+" + ")" * (MAX_NESTING - 1), None),
        ("%%\n" + "(a" * 5000 + ")" * 5000 + " ;", "nested more than"),
        ("%%\na" + "+" * 5000 + " ;", "nested more than"),
        ("%%\na{" + "9" * 5000 + "} ;", "at most"),
        ("%%\n" + "a ;\n" * 30_000, "more than 20,000 rules"),
        ("%%\n[" + "][".join(map(chr, range(0x20000, 0x30000))) + "]", "too large"),
        (chain("a", "_", 3000), None),
        (chain("a", "__", 100), "grow to more than"),
        (chain("a$", "__$", 100), "grow to more than"),
        (chain("{A3000}", "_", 3000), "recursive"),
    ],
    ids=lambda value: ascii(value)[:20],
)
def test_extremes_work_or_are_refused(text, words):
    found = [d.message for d in diagnostics_of(text)]
    assert len(found) == bool(words) and all(words in message for message in found)
