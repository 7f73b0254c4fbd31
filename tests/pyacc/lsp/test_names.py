"""Definitions, references, renaming, hover and completion, from texts alone."""

import random
import re

import pytest

from lexyacc._text.diagnostics import Log
from pyacc._lsp.answers.colours import colours, entries
from pyacc._lsp.answers.completion import complete
from pyacc._lsp.answers.hover import as_markdown, as_text, describe
from pyacc._lsp.answers.rename import Refusal, applied, check_renamable, rename
from pyacc._spec.reader import read_grammar
from tests.support.editing import CURSOR, Buffers
from tests.support.tools import ROOT, examples, shared

SAMPLES = sorted(
    path
    for path in ROOT.glob("examples/**/*.[lyg]")
    if not re.search(r"^\s*#\s*include", path.read_text(encoding="utf-8"), re.MULTILINE)
)


def renamed(buffers, new):
    unit, key, mention = buffers.at_cursor()
    check_renamable(unit, key, mention)
    edits = rename(buffers.names, buffers.file, key, new)
    return {
        name: applied(file.text, edits.get(file, ()))
        for name, file in buffers.files.items()
    }


# Each «word» is a mention of one thing, and nothing else is.
GROUPS = {
    "a nonterminal, in actions too": {"g.y": """%start «e»
%type <x> «e»
%%
top: «e» { print($«e», @«e», f"{$«e»} $e", $[«e»], e, m @ e) }  // e
   | e2[e] { $e } | («e») { $«e» } | 'e' «e»* { $«e» } | pair(«e», «e») ;
«e»: 'x' { $«e» = 1 }  /* e */ | 'y' ('z' { $e }) ;
e2: 'e' ;
wrap(e): e { $e } ;
«e»: %empty ;
"""},
    "a token": {
        "g.y": """%lexer "s.l"
%token «NUM» "number" NUMBER
%left «NUM»
%fallback «NUM» NUMBER
%missing «NUM» { 0 }
%message "«NUM» + «NUM»" "NUM"
%message "NUM x" "NUM"
%%
s: «NUM» %prec «NUM» { f($«NUM», «NUM», x.NUM, "NUM", g(NUM=1)) } | "number" NUMBER;
""",
        "s.l": """%{
WORDS = {"NUM": "«NUM»", "x": «NUM»}
%}
NUM [0-9]
%%
{NUM}+  return «NUM»  # NUM
NUM     { return "«NUM»", 1 }
x       |
y       { if yytext == "NUM": yield «NUM» if z else NUMBER }
""",
    },
    "a label": {
        "g.y": "%%\ne: e[«a»] '+' e[b] { $«a» + @«a».line } | e[a] { $a } | a ;\na: ;"
    },
    "the left side's label": {"g.y": "%%\ne[«r»]: 'a' { $«r» = 1 } | { $«r» = 2 };"},
    "a parameter": {"g.y": "%token X\n%%\nf(«X»): «X» f(«X») { $«X» };\ns: f(X) X;"},
    "an attribute": {
        "g.y": "%synthesized «v», w: s\n%%\ns: v { $$.«v» = 1; $s.w = $$.«v» + q.v };\nv: ;"
    },
    "a definition": {
        "s.l": '%import "b.l"\n%override «D» [a]\nE {«D»}[{D}]"{D}"\\p{D}\n%%\n{«D»}D {D}\n',
        "b.l": "«D» [0-9]\n%%\nx{«D»}{2}  ;\n",
    },
    "a condition": {"s.l": """%x «C» B
%%
C  BEGIN «C»
<«C»,B>"<C>"  { yy_push_state(«C»); x = YY_START == «C» }
<«C»>{
    a  BEGIN(«C»)
    # C
}
"""},
    "across imports": {
        "g.y": '%import "lib/b.y"\n%%\n%override «e»: t;\ns: «e» { $«e» };',
        "lib/b.y": "%%\n«e»: t «e»;\nt: 'e';",
    },
    "two grammars of one scanner": {
        "a.y": '%lexer "s.l"\n%token «T»\n%%\ns: «T»;',
        "b.y": '%lexer "s.l"\n%token «T»\n%%\ns: «T» «T»;',
        "s.l": "%%\nT return «T»\n",
    },
    "a scanner of the grammar's name": {
        "a.y": "%token «T»\n%%\ns: «T»;",
        "a.l": "%%\nT return «T»\n",
    },
    "a scanner that imports the tokens": {
        "a.y": "%token «T»\n%%\ns: «T»;",
        "a.l": "%{\nfrom a_tokens import «T», U\n%}\n%%\nT return «T»\n",
    },
    "a condition that the grammar begins, and a variable of its name": {
        "g.y": '%lexer "s.l"\n%%\ns: { yylexer.begin("«c»"); yylexer.begin(«c») };',
        "s.l": "%x «c»\n%%\n<«c»>a BEGIN «c»\n%%\ndef f(a, c): return c\n",
    },
    "a book's words": {"g.g": "S -> «A» + A' | ( «A» )  # A\n«A» -> a «A»\nA' -> 'A'"},
    "a book's letters": {"g.g": "S -> a«A»b | «A»«A»\n«A» -> a"},
    "BNF": {"g.g": "<s> ::= <«a b»> x\n<«a b»> ::= y <«a b»> | y"},
    "EBNF": {"g.g": 'S = «A» {"A" «A»} [«A»].\n«A» = "a".'},
    "a scheme": {"g.g": "«E» -> «E».1 + «E».2 => «E».2 «E».1 p | a => a"},
}


def plain(texts, word=None):
    return {n: re.sub("«(.*?)»", word or r"\1", text) for n, text in texts.items()}


@pytest.mark.parametrize("title", GROUPS)
def test_renaming_from_any_mention_changes_just_these(title, tmp_path):
    texts = GROUPS[title]
    for name, text in texts.items():
        for found in re.finditer("«", text):
            marked = text[: found.end()] + CURSOR + text[found.end() :]
            buffers = Buffers(tmp_path, plain(texts | {name: marked}))
            assert renamed(buffers, "Z") == plain(texts, "Z"), (name, found.start())


def test_a_nonterminal_belongs_to_its_own_grammar(tmp_path):
    texts = dict.fromkeys(("a.y", "b.y"), '%lexer "s.l"\n%%\ns: s;')
    texts |= {"a.y": texts["a.y"].replace("s;", "‸s;"), "s.l": "%%\n"}
    assert renamed(Buffers(tmp_path, texts), "t")["b.y"] == texts["b.y"]


def test_a_dotted_name_gets_brackets_in_actions(tmp_path):
    buffers = Buffers(tmp_path, {"g.y": "%%\ns: ‸e { $e; $[e] };\ne: ;"})
    assert renamed(buffers, "a.b")["g.y"] == "%%\ns: a.b { $[a.b]; $[a.b] };\na.b: ;"


@pytest.mark.parametrize(
    "texts, new, reason",
    [
        ({"g.y": "%%\n‸s: t;\nt: ;"}, "t", "taken"),
        ({"g.y": "%%\n‸s: ;"}, "error", "taken"),
        *(
            ({"g.y": "%%\n‸s: s;"}, new, "no name")
            for new in ("", "a b", "1", "a;", " a")
        ),
        ({"g.y": "%%\ns: ‸e 'x'[v] { $e + $v };\ne: ;"}, "v", "something else"),
        ({"g.y": "%%\nf(X): X ‸e;\ne: ;"}, "X", "something else"),
        ({"s.l": "%%\na return ‸A\n"}, "a", "something else"),
        ({"s.l": "%{\nB = 1\n%}\n%%\na return ‸A\n"}, "B", "something else"),
        (
            {"a.y": "%token ‸T\n%%\ns: T;", "a.l": " T = 1\n%%\na return T\n"},
            "U",
            "variable",
        ),
        ({"g.g": "S -> ‸aS | b"}, "Q", "something else"),
        ({"g.y": "%%\ns: 'a'[‸x] -> A | 'b'[x] -> A;"}, "y", "fields"),
        ({"g.g": "S -> a‸A\nA -> b"}, "Long", "something else"),
        ({"g.y": "%%\ns: ‸'+';"}, "x", "in quotes"),
        ({"g.y": '%token A "a"\n%%\ns: ‸"a";'}, "x", "in quotes"),
        ({"g.y": "%%\ns: ‸list('a');"}, "x", "built in"),
        ({"g.y": "%%\ns: 'a' -> ‸A;"}, "B", "class"),
        ({"s.l": "%import <common.l>\n%%\n{‸INT} ;\n"}, "X", "library"),
        ({"g.y": "%%\n‸s: 'a' { $s\n"}, "t", "mend its errors"),
    ],
)
def test_a_renaming_that_would_do_harm_is_refused(texts, new, reason, tmp_path):
    with pytest.raises(Refusal, match=reason):
        renamed(Buffers(tmp_path, texts), new)


def categories(buffers):
    """A book's terminal that is now a capital gets a warning on its notation."""
    return [p.category for p in buffers.problems() if p.category != "notation"]


def test_renaming_in_the_examples_changes_no_message(tmp_path):
    """The readers are the judge: a mention that was missed would be an undefined name."""
    rng, tried = random.Random(1), 0
    small = [path for path in SAMPLES if path.stat().st_size < 3_000]
    for path in rng.choices(small, k=examples(40)):
        texts = {
            p.name: p.read_text(encoding="utf-8")
            for p in (path, *path.parent.glob("*.[lyg]"))
        }
        buffers = Buffers(tmp_path, texts)
        buffers.file = buffers.root
        unit = buffers.names.units(buffers.root.path)[0]
        own = [
            m
            for m in buffers.root.outline.mentions
            if m.kind != "literal" and unit.key(buffers.root, m)
        ]
        if not own:
            continue
        buffers.offset = rng.choice(own).start
        try:
            after = Buffers(tmp_path, renamed(buffers, "Q"))
        except Refusal as refusal:
            assert (
                re.search("in quotes|built in|class|library", str(refusal))
                or path.suffix == ".g"
            )
            continue
        tried += 1
        assert categories(after) == categories(buffers)
    assert tried >= examples(40) // 2


@pytest.mark.parametrize(
    "texts, expected",
    [
        ({"g.y": "%%\ns: ‸t;\nt: ;\nt: 'a';"}, ["g.y:3", "g.y:4"]),
        ({"g.y": "%left A\n%token A\n%%\ns: ‸A;"}, ["g.y:2"]),
        ({"g.y": '%token LE "<="\n%%\ns: ‸"<=";'}, ["g.y:1"]),
        ({"g.y": "%%\ns: t { ‸$1 };\nt: ;"}, ["g.y:3"]),
        ({"g.y": "%%\ns: { } pair(s, s) %prec X t { ‸$3 };\nt: ;"}, ["g.y:3"]),
        ({"g.y": "%%\ns: 'a' -> A\n | 'b' { ‸A() };"}, ["g.y:2"]),
        ({"g.y": "%left '+'\n%%\ns: ;", "g.l": "%%\nx return '‸+'\n"}, ["g.y:1"]),
        ({"g.g": "S -> id id", "g.l": "%%\nx return '‸id'\n"}, ["g.g:1"]),
        # Half typed.
        ({"g.y": "%%\ns: ‸t { if (\n | 'a\nt: ( ;"}, ["g.y:4"]),
        ({"g.y": "%token A\ns: ‸A"}, ["g.y:1"]),
        ({"g.y": "%%\nt: ‸t;\n" + "\\ " * 30}, ["g.y:2"]),
        ({"g.g": "S -> a ‸A\nB 'x\nA -> b c"}, ["g.g:3"]),
        ({"s.l": "D [0-9\n%%\na { return\n{‸D}( ;\n"}, ["s.l:1"]),
        # In C.
        ({"g.y": "%%\ns: ‸t { /* don't */ f('}'); };\nt: ;"}, ["g.y:3"]),
    ],
)
def test_definitions(texts, expected, tmp_path):
    buffers = Buffers(tmp_path, texts)
    unit, key, _ = buffers.at_cursor()
    assert [
        f"{file.path.rpartition('/')[2]}:{file.source.position(mention.start)[0]}"
        for file, mention in unit.definitions(key)
    ] == expected


@pytest.mark.parametrize(
    "texts, expected",
    [
        (
            {
                "g.y": "%token A\n%%\ns: ‸A;",
                "g.l": "%x C\n%%\n<C>a |\nb+ return A\nc ;\n",
            },
            "token:\n%token A\n\nmatches:\n<C>a    /* g.l:3 */\nb+    /* g.l:4 */",
        ),
        ({"g.y": "%%\ns: ‸t;\nt: 'a'\n | ;\nu: ;"}, "nonterminal:\nt: 'a'\n | ;"),
        (
            {"g.y": "%%\ns: ‸ioption(s);"},
            "standard rule:\n%inline ioption(X): %empty | X ;",
        ),
        ({"s.l": "D  [0-9]\n%%\n{‸D} ;\n"}, "definition:\nD  [0-9]"),
        ({"g.y": "%%\ns: ‸nope;"}, "undefined"),
    ],
)
def test_hover(texts, expected, tmp_path):
    unit, key, _ = Buffers(tmp_path, texts).at_cursor()
    assert as_text(describe(unit, key, {})) == expected


def test_users_text_cannot_leave_a_hovers_fence(tmp_path):
    text = "%%\n‸s: /*\n```\n![x](y) */ ;"
    unit, key, _ = Buffers(tmp_path, {"g.y": text}).at_cursor()
    assert re.fullmatch(
        r"\*\*\w+\*\*\n````yacc\n(?s:.*)\n````", as_markdown(describe(unit, key, {}))
    )


@pytest.mark.parametrize(
    "name, text, typed, wanted, unwanted",
    [
        ("g.y", "%to‸", "%to", "%token %import %glr-parser", "%option %skeleton"),
        ("g.y", "%define lr.t‸\n%%", "lr.t", "lr.type", "ielr"),
        ("g.y", "%define lr.type ‸\n%%", "", "ielr", "lr.type"),
        ("g.y", "%token A\n%%\nf(X): s‸\ns: ;", "s", "A s X separated_list", "%left"),
        ("g.y", "%%\ns: t[a] u { $‸ } | v;", "", "s a u", "v"),
        ("g.y", "%%\ns: t[a] { $a + $‸", "", "a", "yyerrok"),
        ("g.y", "%token A\n%%\ns: { yy‸ };", "yy", "yyerrok A", "yytext s"),
        ("g.y", '%lexer "‸', "", "disk.l", "disk.y"),
        ("g.y", '%import "d‸"\n%%', "d", "disk.y", "disk.l"),
        ("g.g", "S -> A ‸\nA -> id A", "", "S A id", "list"),
        ("s.l", "%option noyywrap case-‸\n%%", "case-", "caseless nodefault", "ecs"),
        ("s.l", "%‸\n%%", "%", "%option %x %import", "%token"),
        ("s.l", "%import <‸\n%%", "", "common.l", "disk.l"),
        ("s.l", "D x\n%x C\n%%\na{‸", "", "D", "C"),
        ("s.l", "D x\n%x C\n%%\n<INITIAL,‸", "", "C", "D"),
        ("s.l", "%x C\n%%\na  BEGIN(‸)", "", "C INITIAL", "yytext"),
        ("s.l", "%%\na  return A\nb  { return ‸ }", "", "A yytext", "YYABORT"),
    ],
)
def test_completion(name, text, typed, wanted, unwanted, tmp_path):
    for each in "disk.l", "disk.y":
        (tmp_path / each).touch()
    buffers = Buffers(tmp_path, {name: text})
    unit = buffers.names.units(buffers.file.path)[0]
    start, offers = complete(unit, buffers.file, buffers.offset)
    assert buffers.file.text[start : buffers.offset] == typed
    assert {*wanted.split()} <= offers.keys() and not {
        *unwanted.split()
    } & offers.keys()


def test_colours(tmp_path):
    texts = {
        "g.l": "D x\n%%\na{D}b  return A  # c\n",
        "g.y": "%token A\n%%\ns: A[v] { $v + $1 };",
    }
    buffers = Buffers(tmp_path, texts)
    unit = buffers.names.units(buffers.root.path)[0]
    found = [
        f"{file.text[each.start : each.end]}={each.colour}"
        for file in buffers.files.values()
        for each in colours(unit, file)
    ]
    assert " ".join(found) == (
        "D=macro x=regexp %%=keyword a{=regexp D=macro }b=regexp return=keyword "
        "A=enumMember # c=comment %token=keyword A=enumMember %%=keyword s=function "
        "A=enumMember v=variable $=variable v=variable $1=variable"
    )


def ask_everything(buffers, offsets):
    file = buffers.root
    unit, text = buffers.names.units(file.path)[0], file.source.text
    done = 0
    for start, end, _, _ in colours(unit, file):
        assert done <= start < end <= len(text) and "\n" not in text[start:end]
        done = end
    for entry in entries(file):
        assert entry.name.strip()
        assert entry.whole.start <= entry.own.start <= entry.own.end <= entry.whole.end
    for offset in offsets:
        assert 0 <= complete(unit, file, offset)[0] <= offset
        if found := buffers.names.at(file, offset):
            assert describe(found[0], found[1], {})
            assert buffers.names.references(file, found[1])


def test_any_damage_leaves_answers(tmp_path):
    rng = random.Random(2)
    texts = [(p.name, p.read_text(encoding="utf-8")[:1_500]) for p in SAMPLES]
    texts += [item for group in GROUPS.values() for item in plain(group).items()]
    bits = [
        *"{}()[]<>'\"\\|:;$@%#\n\f\0😀",
        "%%\n",
        "%{",
        "/*",
        "->",
        '"""',
        "%import ",
    ]
    for name, text in rng.choices(texts, k=examples(600)):
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(text) + 1)
            rest = rng.choice(
                [text[at:], text[at:], text[at + rng.randint(1, 9) :], ""]
            )
            text = text[:at] + rng.choice(bits) + rest
        offsets = [rng.randrange(len(text) + 1) for _ in range(8)]
        ask_everything(Buffers(tmp_path, {name: text}), offsets)


@pytest.mark.parametrize("name", ["awk.y", "jq.y", "plpgsql.y", "yosys.y"])
def test_the_outline_has_the_readers_symbols(name, tmp_path):
    buffers = Buffers(tmp_path, {name: shared(f"corpus/{name}").read_text()})
    grammar = read_grammar(buffers.root.source, Log(), ignore_actions=True)
    unit = buffers.names.units(buffers.root.path)[0]
    written = {s.name for s in grammar.symbols if s.name[0].isalpha() and not s.helper}
    assert unit.tokens | unit.nonterminals == written - {"error"}
