// Rough colours for .l, .y and .g files. What a file means is for pylex and pyacc to say.
import { StreamLanguage } from "@codemirror/language";

const KEYWORD =
  /^(?:and|as|assert|break|class|continue|def|del|elif|else|except|finally|for|from|global|if|import|in|is|lambda|nonlocal|not|or|pass|raise|return|try|while|with|yield|None|True|False)\b/;
const QUOTED = /^(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')/;
const WORD = /^[\p{L}_][\p{L}\p{N}_]*/u;
const PATTERN = /^(?:"(?:[^"\\]|\\.)*"|\[\^?\]?(?:\[:\w+:\]|[^\]\\]|\\.)*\]|\\.|\S)+/;

// Goes on with a comment or a string that may span lines.
function inside(stream, state) {
  const { closer, style } = state.open;
  if (stream.skipTo(closer) && stream.match(closer)) state.open = null;
  else stream.skipToEnd();
  return style;
}

function opening(stream, state, closer, style) {
  state.open = { closer, style };
  return inside(stream, state);
}

function python(stream, state) {
  if (stream.match(/^#.*/)) return "comment";
  if (stream.match(/^(?:"""|''')/)) return opening(stream, state, stream.current(), "string");
  if (stream.match(QUOTED)) return "string";
  if (stream.match(/^(?:[$@](?:\$|-?\d+)|\$\w+|(?:yy|YY)\w+)/)) return "labelName";
  if (stream.match(KEYWORD)) return "keyword";
  if (stream.match(WORD)) return null;
  if (stream.match(/^\d[\w.]*/)) return "number";
  const character = stream.next();
  if (character === "{") state.braces += 1;
  if (character === "}" && state.braces) state.braces -= 1;
  return null;
}

function inScanner(stream, state) {
  if (state.section === 1 && stream.sol()) return stream.match(PATTERN) && "atom";
  if (state.section === 1) return python(stream, state);
  if (stream.sol() && stream.match(/^#.*/)) return "comment";
  if (stream.sol() && stream.match(/^[\w-]+(?=\s)/)) return "heading";
  return stream.match(PATTERN) && (stream.string.startsWith("%") ? null : "atom");
}

function inGrammar(stream, state) {
  if (stream.match(/^(?:#|\/\/).*/)) return "comment";
  if (state.section && stream.peek() === "{") return python(stream, state);
  if (stream.match(QUOTED)) return "string";
  if (stream.match(/^(?:->|→|::=|=>)/)) return "meta";
  if (stream.match(/^\[\w+\]/)) return "labelName";
  if (!stream.match(WORD)) return stream.next() && null;
  stream.match(/^'+(?=\s|$)/);
  if (stream.match(state.section ? /^\s*:/ : /^\s*(?:->|→|::=)/, false)) return "heading";
  return /^[A-Z_\d]{2,}$/.test(stream.current()) ? "atom" : null;
}

function language(ownToken) {
  return StreamLanguage.define({
    startState: () => ({ section: 0, braces: 0, prologue: false, open: null }),
    token(stream, state) {
      if (state.open) return inside(stream, state);
      if (stream.eatSpace()) return null;
      if (stream.sol() && state.section < 2 && stream.match("%%")) {
        Object.assign(state, { section: state.section + 1, braces: 0 });
        return "meta";
      }
      if (!state.braces && stream.match(state.prologue ? "%}" : "%{")) {
        state.prologue = !state.prologue;
        return "meta";
      }
      if (state.prologue || state.braces || state.section === 2) return python(stream, state);
      if (stream.match("/*")) return opening(stream, state, "*/", "comment");
      if (stream.match(/^%[a-z][\w-]*/)) return "meta";
      const style = ownToken(stream, state);
      if (!stream.current()) stream.next();
      return style || null;
    },
    languageData: { closeBrackets: { brackets: [] } },
  });
}

export const scannerLanguage = language(inScanner);
export const grammarLanguage = language(inGrammar);
