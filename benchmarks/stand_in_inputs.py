"""Texts in C, PHP and HCL, and grammars written for PLY."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from lexyacc._text.diagnostics import Log
from lexyacc._text.files import read_source
from pyacc._grammar.useless import drop_useless
from pyacc._spec.reader import read_grammar

_C = """
typedef struct node_N { int key; unsigned long size; struct node_N *next; } Node_N;
static const char *names_N[] = { "first", "second\\n", "third" };

static int insert_N(Node_N **head, Node_N *item, unsigned long limit)
{
    Node_N *previous = 0, *current = *head;
    double load = 0.75 * (double) limit;
    while (current != 0 && current->key < item->key) {
        if (current->size + sizeof(Node_N) > load || (current->key & 0xFF) == 'x')
            return report(names_N[current->key % 3], current->size, -1);
        previous = current;
        current = current->next;
    }
    for (int i = 0; i < 16; i++)
        item->size += previous ? previous->size >> i : 1;
    item->next = current;
    return 0;
}
"""
_PHP = """
/** Keeps the orders of one customer. */
class Basket_N extends Model implements Countable {
    const LIMIT = 100;
    private $items = array('first' => 1, 'second' => 2.5);

    public function add($name, $count = 1) {
        // Refuse what cannot be stored.
        if (!isset($this->items[$name]) || $count > self::LIMIT) {
            throw new RangeException("cannot add $count of {$name}");
        }
        foreach ($this->items as $key => $value) {
            $total += $value * $count - strlen($key . '_suffix');
        }
        return $total > 0 ? round($total, 2) : null;
    }
}
"""
_HCL = """
# One server, and its disks.
resource "instance" "web_N" {
  image   = "ami-408c7f28"
  count   = 3
  enabled = true
  weight  = 0.25
  zones   = ["east-1a", "east-1b", "${var.zone}"]

  disk {
    size = 100
    tags = { name = "data", tier = 2 }
  }
}
"""


def _repeated(piece: str, size: int) -> str:
    return "".join(piece.replace("_N", f"_{n}") for n in range(size // len(piece) + 1))


def c_text(size: int) -> str:
    return _repeated(_C, size)


def php_text(size: int) -> str:
    return "<?php" + _repeated(_PHP, size)


def hcl_text(size: int) -> str:
    return _repeated(_HCL, size)


def ply_module(
    tokens: Iterable[str],
    precedence: Sequence[object],
    start: str,
    rules: Iterable[str],
) -> str:
    lines = [
        f"tokens = {[*tokens]}",
        f"precedence = {precedence}",
        f"start = {start!r}",
    ]
    lines.append("def p_error(p): pass")
    lines += [f'def p_{n}(p):\n    """{text}"""' for n, text in enumerate(rules)]
    return "\n".join(lines) + "\n"


def bison_as_ply(path: Path) -> str:
    grammar = read_grammar(read_source(path), Log(), ignore_actions=True)
    grammar = drop_useless(grammar, Log())
    names = [
        f"{'T' if grammar.is_terminal(n) else 'n'}{n}"
        for n in range(len(grammar.symbols))
    ]
    names[1] = "error"
    levels: dict[int, list[str]] = {}
    for number in grammar.terminals:
        if ranked := grammar.symbols[number].precedence:
            side = ranked.associativity.replace("precedence", "nonassoc")
            levels.setdefault(ranked.level, [side]).append(names[number])
    rules = []
    for symbol in grammar.nonterminals[1:]:
        bodies = [
            " ".join(names[each] for each in rule.rhs)
            + (f" %prec {names[rule.precedence_symbol]}" if rule.has_prec else "")
            for rule in map(grammar.rules.__getitem__, grammar.rules_of[symbol])
        ]
        rules.append(f"{names[symbol]} : " + "\n    | ".join(bodies))
    precedence = [levels[level] for level in sorted(levels)]
    start = names[grammar.starts[0].symbol]
    return ply_module(names[2 : grammar.terminal_count], precedence, start, rules)
