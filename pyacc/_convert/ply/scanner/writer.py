"""The text of the .l file."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import combinations

from pyacc._convert.ply import layout
from pyacc._convert.ply.patterns import sets, tree
from pyacc._convert.ply.patterns.reading import Branch, UntranslatableError, read
from pyacc._convert.ply.python.text import mentioned, string
from pyacc._convert.ply.scanner.actions import REST_OF_INPUT
from pyacc._convert.ply.scanner.lexer import ConvertedLexer
from pyacc._convert.ply.scanner.rules import Rule

_MOST_LISTED = 12  # characters that a look-ahead's test names one by one
_PATTERN_COLUMN = 32

_LIKE_AN_ACTION = re.compile(
    r"[{|;]|(return|yield) \S+$|pass$|ECHO|REJECT|BEGIN|\w+(\(| [-+]?= )"
)

_Entry = tuple[str, Rule]  # with what comes before its pattern


class Writer:
    def __init__(self, lexer: ConvertedLexer) -> None:
        self._lexer = lexer
        self._speller = tree.Speller(self._definitions())
        self._ties = {tie for state in lexer.states for tie in state.ties()}
        self._rules = layout.joined(*self._sections())
        self.codes = [
            *lexer.setup,
            *(rule.code for state in lexer.states for rule in state.rules),
            *(rule.code for rule in lexer.ends.values()),
        ]

    def text(self, header: str, prologue: str, *definitions: str) -> str:
        imports = ["import re"] * ("re.match(r" in self._rules)
        if re.search("^import re$", prologue, re.MULTILINE):
            imports = []
        helpers = [REST_OF_INPUT] * ("rest_of_input()" in self._rules)
        code = layout.joined(
            layout.joined(*imports, prologue), *helpers, *definitions, gap=2
        )
        used = dict(reversed(self._speller.used.items()))
        width = max(map(len, used), default=0)
        head = layout.joined(
            header,
            layout.code_block(code),
            "\n".join(self._conditions()),
            "\n".join(f"{name:{width}}  {text}" for name, text in used.items()),
        )
        setup = layout.code_block("\n".join(self._lexer.setup))
        return layout.joined(head, "%%", setup, self._rules) + "\n"

    def _definitions(self) -> dict[tree.Node, str]:
        """The variables that patterns were put together from."""
        scope, found = self._lexer.scope, {}
        pending = [name for name in scope.origins if name.startswith("t_")]
        for name in pending:
            for origin in scope.origins_of(name)[-1:]:
                parts = getattr(origin.node, "decorator_list", [origin.node])
                names = set().union(*map(mentioned, parts))
                pending += sorted(names.difference(pending))
            value = scope.visible().get(name)
            if isinstance(value, str) and not name.startswith("t_") and name.isascii():
                with suppress(UntranslatableError, re.error):
                    branch, *others = read(value, self._lexer.flags)
                    is_plain = branch == Branch(branch.head) and not others
                    if (
                        is_plain
                        and value
                        and not tree.looks_ahead(branch.head)
                        and not tree.fixed_text(branch.head)
                    ):
                        found[branch.head] = name
        return found

    def _conditions(self) -> Iterator[str]:
        for origin in self._lexer.scope.origins_of("states"):
            yield from origin.comments()
        for kind, word in (("inclusive", "%s"), ("exclusive", "%x")):
            states = self._lexer.declared.states.items()
            if names := [n for n, own in states if own == kind and n != "INITIAL"]:
                yield f"{word} {' '.join(names)}"

    def _sections(self) -> Iterator[str]:
        """An inclusive state's own rules come before those that it shares."""
        lexer, kinds = self._lexer, self._lexer.declared.states
        heirs = [s for s, kind in kinds.items() if kind == "inclusive"][1:]
        for state in (
            *heirs,
            "INITIAL",
            *(s for s in kinds if kinds[s] == "exclusive"),
        ):
            ignored, is_first = lexer.ignored[state], state == "INITIAL"
            entries = (
                [("<INITIAL>" * (is_first and bool(heirs)), ignored)] if ignored else []
            )
            entries += [("", rule) for rule in self._in_source_order(lexer.own[state])]
            body = self._block(entries, "" if is_first else "    ")
            yield body if is_first or not body else f"<{state}>{{\n{body}\n}}"
        needed: dict[Rule, list[str]] = {}
        for each in lexer.states:
            winners = {each.rules[number] for number in each.comparison.winners()}
            for rule in (lexer.literals, lexer.errors[each.name]):
                if rule and rule in winners:
                    needed.setdefault(rule, []).append(each.name)
        last = sorted(needed, key=lambda rule: rule is not lexer.literals)
        entries = [(self._prefix(needed[rule]), rule) for rule in last]
        for rule in dict.fromkeys(lexer.ends.values()):
            states = [state for state, own in lexer.ends.items() if own is rule]
            entries.append((self._prefix(states), rule))
        yield self._block(entries, "")

    def _prefix(self, states: list[str]) -> str:
        count = len(self._lexer.states)
        if len(states) == count:
            return "<*>" * (count > 1)
        return f"<{','.join(states)}>"

    def _in_source_order(self, rules: list[Rule]) -> list[Rule]:
        """Order only breaks ties now, so each rule goes back as far as they allow."""
        left = sorted(rules, key=lambda rule: rule.place.start)
        beaten = {pair for pair in combinations(rules, 2) if pair in self._ties}
        ordered = []
        while left:
            losers = {loser for winner, loser in beaten if winner in left}
            ordered.append(next(rule for rule in left if rule not in losers))
            left.remove(ordered[-1])
        return ordered

    def _block(self, entries: Sequence[_Entry], margin: str) -> str:
        heads = [
            [margin + p + self._pattern(r, b) for b in r.branches] for p, r in entries
        ]
        column = layout.column_of((h for own in heads for h in own), _PATTERN_COLUMN)
        lines: list[str] = []
        for (_, rule), own in zip(entries, heads, strict=True):
            lines += [""] * bool(rule.comments and lines)
            lines += [f"    {_between_rules(each)}" for each in rule.comments]
            codes = [_guard(branch) + rule.code for branch in rule.branches]
            for head, code, following in zip(
                own, codes, [*codes[1:], None], strict=True
            ):
                if code and code != following:
                    lines.append(layout.with_action(head, column, code.strip(), margin))
                else:
                    lines.append(f"{head:{column}}  {'|' if code else ';'}")
        return "\n".join(lines)

    def _pattern(self, rule: Rule, branch: Branch) -> str:
        if rule in self._lexer.ends.values():
            return "<<EOF>>"
        is_part = branch.at_line_start or branch.before is not None
        text = "^" * branch.at_line_start + self._speller.spell(
            branch.head, is_part=is_part
        )
        if branch.before:
            text += "/" + self._speller.spell(branch.before, is_part=True)
        return text


def _between_rules(comment: str) -> str:
    """There `#x` is a pattern, and `# x = 1` may be a rule for `#`."""
    words = comment.lstrip("#").strip()
    if _LIKE_AN_ACTION.match(words):
        return f"/* {words.replace('*/', '* /')} */"
    return re.sub(r"^#(?=[^#\s])", "# ", comment.rstrip())


def _guard(branch: Branch) -> str:
    """`r/[^x]` would not match at the end of the input."""
    excluded = branch.not_before and tree.as_set(branch.not_before)
    if not excluded:
        return ""
    if excluded > 0 and excluded.bit_count() <= _MOST_LISTED:
        test = f"ahead and ahead in {string(sets.text_of(excluded))}"
    else:
        pattern = sets.spell(excluded, for_re=True).replace('"', '\\"')
        test = f're.match(r"{pattern}", ahead)'
    return f"ahead = yyinput()\nif {test}:\n    REJECT\nunput(ahead)\n"
