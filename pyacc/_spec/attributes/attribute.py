"""From a grammar whose actions are equations to one that any method can run."""

from dataclasses import replace

from lexyacc._code.names import module_variables
from lexyacc._text.diagnostics import Log, SpecError
from pyacc._grammar.model import Grammar
from pyacc._spec.attributes.checks import check_definitions, classify
from pyacc._spec.attributes.circularity import check_circularity
from pyacc._spec.attributes.equations import read_production
from pyacc._spec.attributes.lowering import lower
from pyacc._spec.attributes.model import Production, Signature
from pyacc._spec.syntax import AttributeDeclaration


def attribute(
    grammar: Grammar, declared: list[AttributeDeclaration], log: Log
) -> Grammar:
    productions = _productions(grammar, _signatures(grammar, declared, log), log)
    log.stop_on_errors()
    check_circularity(grammar, productions, log)
    log.stop_on_errors()
    attributes = classify(grammar, productions, declared[0].name.span)
    lowered = (replace(p.rule, semantics=lower(grammar, p)) for p in productions)
    return replace(
        grammar,
        rules=(*grammar.rules[: len(grammar.starts)], *lowered),
        declarations=replace(grammar.declarations, attributes=attributes),
    )


def _productions(
    grammar: Grammar, signatures: list[Signature], log: Log
) -> list[Production]:
    prologue, epilogue = grammar.declarations.prologue, grammar.declarations.epilogue
    variables = module_variables([*prologue, epilogue] if epilogue else prologue)
    productions = []
    for rule in grammar.rules[len(grammar.starts) :]:
        try:
            productions.append(
                read_production(grammar, rule, signatures, variables, log)
            )
        except SpecError as error:
            log.absorb(error)
        else:
            check_definitions(grammar, productions[-1], log)
    return productions


def _signatures(
    grammar: Grammar, declared: list[AttributeDeclaration], log: Log
) -> list[Signature]:
    numbers = {grammar.name(symbol): symbol for symbol in grammar.nonterminals}
    starts = {start.symbol for start in grammar.starts}
    inherits: list[dict[str, bool]] = [{} for _ in grammar.symbols]
    for declaration in declared:
        key = declaration.name.key
        for name in declaration.symbols:
            symbol = numbers.get(name.key)
            if symbol is None:
                log.error(
                    name.span,
                    f"{name.span.text} cannot have attributes",
                    "only nonterminals that are not %inline can; a token's value is $n",
                )
            elif key in inherits[symbol]:
                log.error(name.span, f"{name.key} already has an attribute {key}")
            elif declaration.inherited and symbol in starts:
                log.error(
                    name.span,
                    f"the start symbol {name.key} cannot inherit {key}",
                    f"add a start rule that defines it: top: {name.key} {{ $1.{key} = ... }}",
                )
            else:
                inherits[symbol][key] = declaration.inherited
    log.stop_on_errors()
    return [_signature(own) if own else Signature() for own in inherits]


def _signature(inherits: dict[str, bool]) -> Signature:
    return Signature(
        tuple(name for name, inherited in inherits.items() if inherited),
        tuple(name for name, inherited in inherits.items() if not inherited),
    )
