"""Reads all the C of a lab, once, into pieces that are then translated many times."""

from dataclasses import dataclass, field

from lexyacc._text.source import Source, Span
from pyacc._convert.c.reading.macros import Leftover, Preprocessor
from pyacc._convert.c.reading.syntax import Parser, Piece
from pyacc._convert.c.reading.words import Word
from pyacc._convert.c.specs.grammar import Block, Grammar


@dataclass
class Stretch:
    """The code of one span."""

    pieces: list[Piece]
    leftovers: list[Leftover]


@dataclass(eq=False)
class File:
    """What the C compiler would be given at once."""

    preprocessor: Preprocessor
    parser: Parser = field(default_factory=Parser)
    declaring: list[Stretch] = field(default_factory=list)
    has_value_type: bool = False  # by a macro of its own


@dataclass
class Sources:
    encoding: str | None
    has_grammar: bool
    files: dict[Source, File] = field(default_factory=dict)
    stretches: dict[Span, Stretch] = field(default_factory=dict)
    names: set[str] = field(default_factory=set)
    shares_value_type: bool = False  # the header that Bison writes has it

    def file(self, source: Source) -> File:
        if source not in self.files:
            self.files[source] = File(Preprocessor(self.encoding, self.has_grammar))
        return self.files[source]

    def _words(self, span: Span) -> tuple[list[Word], list[Leftover]]:
        words, leftovers = self.file(span.source).preprocessor.run(span)
        self.names.update(word.text for word in words if word.is_name)
        return words, leftovers

    def declarations(self, span: Span, before: str = "", after: str = "") -> None:
        file = self.file(span.source)
        words, leftovers = self._words(span)
        head, tail = ([Word(t, span) for t in text.split()] for text in (before, after))
        pieces = file.parser.declarations([*head, *words[:-1], *tail, words[-1]])
        self.stretches[span] = Stretch(pieces, leftovers)
        file.declaring.append(self.stretches[span])

    def action(self, span: Span) -> None:
        words, leftovers = self._words(span)
        piece = self.file(span.source).parser.action(words)
        self.stretches[span] = Stretch([piece], leftovers)

    def value_macro(self, source: Source) -> None:
        """`#define YYSTYPE double` says what a typedef would."""
        file = self.file(source)
        macro = file.preprocessor.macros.get("YYSTYPE")
        if macro and macro.body and not file.has_value_type:
            file.has_value_type = True
            place = macro.body[0].span
            words = [Word("typedef", place), *file.preprocessor.expand(macro.body)]
            words += [Word(text, place) for text in ("YYSTYPE", ";", "")]
            file.declaring.append(Stretch(file.parser.declarations(words), []))

    def grammar_start(self, grammar: Grammar, scanner: Source | None) -> None:
        file = self.file(grammar.source)
        if scanner and ".yy.c" in grammar.source.text:  # it includes the scanner
            self.files[scanner] = file
        for block in grammar.blocks:
            self._block(block)
            if block.kind == "shared" and scanner:
                seen = self.file(scanner)
                seen.preprocessor.macros |= file.preprocessor.macros
                seen.parser.types |= file.parser.types
        self.value_macro(grammar.source)

    def _block(self, block: Block) -> None:
        self.shares_value_type |= block.kind in ("union", "type") or (
            block.kind == "shared" and "YYSTYPE" in block.code.text
        )
        if block.kind == "union":
            self.declarations(block.code, "typedef union {", "} YYSTYPE ;")
        elif block.kind == "type":
            self.declarations(block.code, "typedef", "YYSTYPE ;")
        else:
            self.declarations(block.code)
