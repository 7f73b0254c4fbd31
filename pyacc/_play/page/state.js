// The whole state, as the part of a link after #, which browsers do not send to a host.
export const MAX_STATE = 1_000_000; // characters, as in states.py
const MAX_FILES = 100;
const VERSION = "#1=";
const TEXTS = ["grammar", "scanner", "input", "method", "start"];
export const FLAGS = ["rewrite", "ignore_actions"];

export const blankState = () => ({
  files: { "grammar.y": "", "scanner.l": "" },
  grammar: "grammar.y",
  scanner: "scanner.l",
  input: "",
  method: "",
  rewrite: false,
  ignore_actions: false,
  start: "",
});

export const sizeOf = (state) =>
  Object.values(state.files).reduce((sum, text) => sum + text.length, state.input.length);

async function through(bytes, transform) {
  const reader = new Blob([bytes]).stream().pipeThrough(transform).getReader();
  const chunks = [];
  let size = 0;
  for (let read; !(read = await reader.read()).done; chunks.push(read.value)) {
    size += read.value.length;
    // In JSON, a character takes at most six bytes.
    if (size > 7 * MAX_STATE) throw new RangeError("too large");
  }
  return new Blob(chunks);
}

export async function toFragment(state) {
  const packed = await through(JSON.stringify(state), new CompressionStream("deflate"));
  const bytes = new Uint8Array(await packed.arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return VERSION + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

// Throws if the link is cut short, too large, or not a state.
export async function fromFragment(fragment) {
  if (!fragment.startsWith(VERSION)) throw new TypeError("not a state");
  // A link that ends a sentence is often copied with its punctuation.
  const [base64] = fragment.slice(VERSION.length).match(/^[\w-]*/);
  const binary = atob(base64.replaceAll("-", "+").replaceAll("_", "/"));
  const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
  const given = JSON.parse(await (await through(bytes, new DecompressionStream("deflate"))).text());
  const files = Object.entries(given.files);
  const state = { files: Object.fromEntries(files) };
  for (const key of FLAGS) state[key] = given[key] === true;
  for (const key of TEXTS) state[key] = given[key];
  const texts = [...files.map(([, text]) => text), ...TEXTS.map((key) => state[key])];
  const isWhole = [state.grammar, state.scanner].every((name) => Object.hasOwn(state.files, name));
  if (!isWhole || state.grammar === state.scanner || texts.some((text) => typeof text !== "string"))
    throw new TypeError("not a state");
  if (files.length > MAX_FILES || sizeOf(state) > MAX_STATE) throw new RangeError("too large");
  return state;
}
