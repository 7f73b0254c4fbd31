"""A file's own level: types, variables and functions. And actions, which are like functions.

Everything is declared before anything is translated, as the files share their names.
"""

from pycparser import c_ast

from pyacc._convert.c.code import classic, flow, pointers, semantics
from pyacc._convert.c.code.body import Body, Match, Rule, has_code
from pyacc._convert.c.code.calls import owner_key
from pyacc._convert.c.code.declarations import type_of, variable_type
from pyacc._convert.c.code.expressions import translate
from pyacc._convert.c.code.statements import emit_statement
from pyacc._convert.c.code.variables import check_extern, definition
from pyacc._convert.c.model.program import Function, Meaning, Program, Unit, Variable
from pyacc._convert.c.model.types import INT, VOID, Array, Pointer, Refusal, is_string
from pyacc._convert.c.reading.syntax import Node, Piece

_TOO_DEEP = "this code is nested too deeply"


class TopLevel:
    def __init__(self, program: Program) -> None:
        self.program = program
        self.refusals: dict[int, Refusal] = {}  # by the piece's id
        self.definitions: dict[Variable | Function, Node] = {}

    def body(
        self, unit: Unit, piece: Piece, owner: Function | Rule | Match | None = None
    ) -> Body:
        return Body(self.program, unit, piece, translate, owner)

    def declare(self, unit: Unit, piece: Piece) -> None:
        body = self.body(unit, piece)
        for node in piece.nodes:
            name = getattr(getattr(node, "decl", node), "name", None)
            try:
                self._declare(body, node)
            except (Refusal, RecursionError) as error:
                self.refusals[id(piece)] = _as_refusal(error)
                self.program.globals[name or ""] = None

    def _declare(self, body: Body, node: Node) -> None:
        if isinstance(node, c_ast.Typedef):
            kind = type_of(body, node, node.name)
            if node.name == "YYSTYPE":
                body.unit.value_type = kind
            elif self.program.typedefs.setdefault(node.name, kind) != kind:
                raise Refusal(f"the type {node.name} is defined in two ways")
        elif isinstance(node, c_ast.FuncDef):
            self._declare_function(body, node)
        elif not isinstance(node, c_ast.Decl) or isinstance(node.type, c_ast.FuncDecl):
            pass
        elif node.name is None:
            type_of(body, node)
        elif node.name == "yylval" and self.program.lab.has_grammar:
            if (kind := type_of(body, node)) != body.unit.value_type:
                body.unit.value_type = kind
        elif self._is_classic(node.name):
            if node.init:
                raise Refusal(f"{node.name} belongs to flex or Bison")
        elif node.init or "extern" not in node.storage:
            self._declare_variable(body, node)

    def _is_classic(self, name: str) -> bool:
        lab = self.program.lab
        is_of_bison = name in ("yynerrs", "yychar", "yydebug")
        return name in classic.DECLARED and (
            lab.has_grammar if is_of_bison else lab.has_scanner
        )

    def _scope(self, body: Body, node: Node) -> dict[str, Meaning]:
        return body.unit.statics if "static" in node.storage else self.program.globals

    def _declare_variable(self, body: Body, node: Node) -> None:
        scope, kind = self._scope(body, node), variable_type(body, node)
        known = scope.get(node.name)
        if not isinstance(known, Variable):
            name = self.program.global_name(node.name)
            known = scope[node.name] = Variable(name, kind, ("global", name), True)
            self.definitions[known] = node
        elif known.type != kind or (node.init and self.definitions[known].init):
            raise Refusal(f"{node.name} is defined in two ways")
        elif node.init:
            self.definitions[known] = node

    def _declare_function(self, body: Body, node: Node) -> None:
        name, shape, program = node.decl.name, node.decl.type, self.program
        scope = self._scope(body, node.decl)
        is_generated = name == "yyparse" and program.lab.has_grammar
        if is_generated or (name == "yylex" and program.lab.has_scanner):
            raise Refusal(f"{name} is generated, and cannot be defined too")
        if scope.get(name):
            raise Refusal(f"{name} is defined twice")
        key = "function", body.key(node.decl), name
        parameters = _parameters(body, node)
        function = Function(name, key, type_of(body, shape.type), parameters)
        if not self._keeps_name(function):
            wanted = "report_error" if name == "yyerror" else name
            function.name = program.global_name(wanted)
        if name in ("yyerror", "yywrap", "yylex"):
            program.facts.add(("does", "actions"), ("does", key))
        scope[name] = function
        self.definitions[function] = node

    def _keeps_name(self, function: Function) -> bool:
        """Those that the generated code calls, if it can call them as they are."""
        lab, facts = self.program.lab, self.program.facts
        kinds = [parameter.type for parameter in function.parameters]
        if function.name == "yyerror":
            is_plain = all(
                is_string(kind) and pointers.held(facts, kind, "").form == "text"
                for kind in kinds
            )
            return (
                is_plain and len(kinds) < 2 and not facts.has(function.key, "is used")
            )
        is_hook = {"yywrap": lab.has_scanner, "yylex": lab.has_grammar}
        if is_hook.get(function.name) and kinds:
            raise Refusal(f"a {function.name} with parameters is not converted")
        return is_hook.get(function.name, False)

    def translate(self, unit: Unit, piece: Piece) -> list[str]:
        body = self.body(unit, piece)
        body.keep_comments(0)
        try:
            if piece.fault or id(piece) in self.refusals:
                raise (
                    Refusal(piece.fault[1]) if piece.fault else self.refusals[id(piece)]
                )
            for node in piece.nodes:
                self._translate(body, node)
        except (Refusal, RecursionError) as error:
            body.leave(_as_refusal(error))
        for remark in piece.remarks if has_code(body.lines) else ():
            body.comment(remark)
        return body.lines

    def _translate(self, body: Body, node: Node) -> None:
        declaration = getattr(node, "decl", node)
        if not isinstance(declaration, c_ast.Decl) or declaration.name is None:
            return
        name, meaning = declaration.name, body.meaning(declaration.name)
        if isinstance(declaration.type, c_ast.FuncDecl):
            body.unit.prototypes.add(name)
        elif "extern" in node.storage or self._is_classic(name):
            check_extern(body, name, type_of(body, node))
        if isinstance(meaning, Variable) and self.definitions[meaning] == node:
            body.emit(definition(body, meaning, node.init))
        elif isinstance(meaning, Function) and self.definitions.get(meaning) is node:
            _define_function(body, self.body(body.unit, body.piece, meaning), node)

    def action(self, unit: Unit, piece: Piece, owner: Rule | Match) -> list[str]:
        body = self.body(unit, piece, owner)
        try:
            if piece.fault:
                raise Refusal(piece.fault[1])
            statements = flow.reached(flow.items_of(piece.nodes[0]))
            for statement in statements:
                emit_statement(body, statement)
        except (Refusal, RecursionError) as error:
            body.lines = []
            body.leave(_as_refusal(error))
            return body.lines
        body.keep_comments(len(piece.words))
        if isinstance(owner, Rule) and not flow.leaves(piece.nodes[0]):
            semantics.leave_action(body)
        body.effects.publish(owner_key(body), body.local_keys)
        return body.opening + body.lines


def _as_refusal(error: Exception) -> Refusal:
    return error if isinstance(error, Refusal) else Refusal(_TOO_DEEP)


def _parameters(body: Body, node: Node) -> list[Variable]:
    shape = node.decl.type
    old_style = {each.name: each for each in node.param_decls or []}
    parameters = []
    for index, each in enumerate(shape.args.params if shape.args else []):
        if isinstance(each, c_ast.EllipsisParam):
            raise Refusal("a function with ... is not converted")
        each = old_style.get(each.name, each)
        kind = INT if isinstance(each, c_ast.ID) else type_of(body, each)
        if isinstance(kind, Array):
            kind = Pointer(kind.target, kind.cell)
        if kind == Pointer(VOID):
            raise Refusal("a pointer to void is not converted")
        if kind != VOID:
            key = "parameter", body.key(node.decl), node.decl.name, index
            parameters.append(Variable(each.name or "unused", kind, key, False))
    return parameters


def _define_function(outer: Body, body: Body, node: Node) -> None:
    function = body.owner
    assert isinstance(function, Function)
    names = []
    for parameter in function.parameters:
        name = body.local_name(parameter.name)
        body.scopes[0][parameter.name] = Variable(
            name, parameter.type, parameter.key, False
        )
        body.local_keys.add(parameter.key)
        names.append(name)
        if body.facts.has(parameter.key, "boxed"):
            body.emit(f"{name} = [{name}]")
    if node.decl.name == "main" and function.result == VOID:
        body.warn(
            node.decl,
            "in C, the exit status of a void main is an accident; here it is 0",
        )
    body.skip_comments(0)
    emit_statement(body, node.body)
    is_used = body.facts.has(function.key, "is used") or function.name == "yylex"
    if is_used and function.result != VOID and not flow.leaves(node.body):
        body.emit(f'raise RuntimeError("{node.decl.name} has ended with no value")')
    body.effects.publish(owner_key(body), body.local_keys)
    if function.name == "yyerror" and not names:
        names = ["_message"]
    shared = ", ".join(sorted(body.assigned_globals))
    lines = [f"global {shared}"] * bool(shared) + body.lines
    outer.emit_block(f"def {function.name}({', '.join(names)}):", lines)
    outer.emit("")
