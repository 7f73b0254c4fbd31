"""pyacc report"""

from pathlib import Path

from lexyacc._command.cli import new_parser, parse_arguments, reporting
from lexyacc._views.cli import add_report_flags, read_input, write_report
from pyacc._cli.options import add_grammar_flags, options_of, source_of
from pyacc._pipeline import read_written
from pyacc._views.report.material import gather_material
from pyacc._views.report.page import report_page


def main(argv: list[str]) -> int:
    parser = new_parser(
        "pyacc report",
        "Write one HTML file with the rules, sets, tables, states and conflicts and,\n"
        "given an input, a trace to step through. No code of the spec is run.",
        "The file is GRAMMAR's name with .html, in the current folder.",
    )
    add_grammar_flags(parser, ["pda"])
    add_report_flags(parser)
    parser.add_argument(
        "--start", metavar="NAME", help="which of several start symbols"
    )
    arguments = parse_arguments(parser, argv)
    options = options_of(arguments)
    with reporting(arguments) as log:
        written = read_written(source_of(arguments), log, options)
        starts = [written.name(start.symbol) for start in written.starts]
        if arguments.start not in (None, *starts):
            parser.error(f"--start must be one of: {', '.join(starts)}")
        start = starts.index(arguments.start or starts[0])
        material = gather_material(written, read_input(arguments), start, options, log)
        page = report_page(material)
    stem = "grammar" if arguments.grammar == "-" else Path(arguments.grammar).stem
    write_report(page, f"{stem}.html", arguments)
    return 0
