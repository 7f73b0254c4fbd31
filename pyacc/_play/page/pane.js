// One of the three editors.
import { syntaxHighlighting } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { highlightSelectionMatches, searchKeymap } from "@codemirror/search";
import { EditorState } from "@codemirror/state";
import { keymap, lineNumbers, placeholder } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { EditorView, minimalSetup } from "codemirror";
import { byId } from "./dom.js";

const SEVERITIES = { error: "error", warning: "warning" };

export class Pane {
  constructor(id, hint, language, onEdit) {
    this.box = byId(`${id}-pane`);
    this.extensions = [
      minimalSetup,
      lineNumbers(),
      highlightSelectionMatches(),
      keymap.of(searchKeymap),
      placeholder(hint),
      language ? [language, syntaxHighlighting(classHighlighter)] : [],
      EditorView.contentAttributes.of({ "aria-label": id }),
      EditorView.updateListener.of((update) => {
        if (!update.docChanged) return;
        this.box.classList.remove("empty");
        onEdit(update.state.doc.toString());
      }),
    ];
    this.view = new EditorView({ parent: byId(id) });
  }

  show(text) {
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions }));
    this.box.classList.toggle("empty", !text);
  }

  // Python counts a column in code points, and JavaScript in UTF-16 units.
  offset(line, column) {
    const { doc } = this.view.state;
    if (line > doc.lines) return doc.length;
    const { from, text } = doc.line(Math.max(1, line));
    return from + [...text].slice(0, column - 1).join("").length;
  }

  mark(marks) {
    const diagnostics = marks.map(({ line, column, end_line, end_column, severity, text }) => {
      const from = this.offset(line, column);
      const to = Math.max(from, this.offset(end_line, end_column));
      return { from, to, severity: SEVERITIES[severity] ?? "info", message: String(text) };
    });
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  goTo(line, column) {
    this.view.dispatch({ selection: { anchor: this.offset(line, column) }, scrollIntoView: true });
    this.view.focus();
  }
}
