// Joins the controls, the panes, the address and the results.
import { grammarLanguage, scannerLanguage } from "./colours.js";
import { byId, notify } from "./dom.js";
import { showMessages } from "./outcome.js";
import { Pane } from "./pane.js";
import { Runner } from "./runner.js";
import { blankState, FLAGS, fromFragment, toFragment } from "./state.js";
import { Views } from "./views.js";

const PAUSE = 200; // milliseconds after a keystroke
const TOP_DOWN = ["ll1", "descent"];
const ROLES = ["scanner", "grammar"];

const { methods, examples } = await (await fetch("start.json", { cache: "no-cache" })).json();
examples.push({ group: "New", title: "Empty panes", about: "", state: blankState() });

let state = blankState();
let trusted = false;
let timer = null;
let saving = Promise.resolve();
const shown = {}; // the file in each pane, which may be one that is imported

function specPane(role, hint, language) {
  return new Pane(role, hint, language, (text) => {
    state.files[shown[role]] = text;
    changed(PAUSE);
  });
}

const panes = {
  scanner: specPane("scanner", "A .l file, or an automaton. It may stay empty.", scannerLanguage),
  grammar: specPane("grammar", "A .y file, or rules as in a book: E -> E + T | T", grammarLanguage),
  input: new Pane("input", "The text to parse", null, (text) => {
    state.input = text;
    changed(PAUSE);
  }),
};
const views = new Views(() => runner.work());
const runner = new Runner({ views, showCheck, showFaults });

function roleOf(name) {
  const isScanner = name === state.scanner || (name !== state.grammar && name.endsWith(".l"));
  return isScanner ? "scanner" : "grammar";
}

function showFile(name) {
  const role = roleOf(name);
  shown[role] = byId(`${role}-file`).value = name;
  panes[role].show(state.files[name]);
}

function goTo({ file, line, column }) {
  if (!Object.hasOwn(state.files, file)) return;
  if (shown[roleOf(file)] !== file) showFile(file);
  panes[roleOf(file)].goTo(line, column);
}

function showCheck(check) {
  showMessages(check, goTo);
  for (const role of ROLES)
    panes[role].mark(check.messages.filter(({ file, line }) => line && file === shown[role]));
  byId("start").replaceChildren(...check.starts.map((name) => new Option(name, name, false, name === state.start)));
  byId("start-label").hidden = check.starts.length < 2;
}

function showFaults(faults) {
  const placed = faults.filter(({ line }) => line);
  panes.input.mark(placed.map((f) => ({ ...f, end_line: f.line, end_column: f.column + f.size, severity: "error" })));
}

// The history's entry remembers what was typed here, so a reload does not ask again.
function remember(method = "replaceState") {
  const [now, wasTrusted] = [structuredClone(state), trusted];
  saving = saving
    .then(() => toFragment(now))
    .then((fragment) => history[method]({ trusted: wasTrusted && fragment }, "", fragment))
    .catch(() => notify("This is too large for a link, and would be lost if you left the page."));
  return saving;
}

function submit() {
  byId("rewrite-label").hidden = !TOP_DOWN.includes(state.method);
  byId("distrust").hidden = trusted;
  runner.submit(state, trusted);
}

function changed(delay = 0) {
  document.body.ariaBusy = true;
  clearTimeout(timer);
  timer = setTimeout(() => {
    notify("");
    remember();
    submit();
  }, delay);
}

function open(given, isTrusted, about = "") {
  clearTimeout(timer);
  [state, trusted] = [structuredClone(given), isTrusted];
  for (const role of ROLES) {
    const names = Object.keys(state.files).filter((name) => roleOf(name) === role);
    byId(`${role}-file`).replaceChildren(...names.map((name) => new Option(name, name)));
    byId(`${role}-file`).disabled = names.length < 2;
    showFile(state[role]);
  }
  panes.input.show(state.input);
  byId("method").value = state.method;
  for (const key of FLAGS) byId(key).checked = state[key];
  const others = Object.keys(state.files).length - ROLES.length;
  byId("about").textContent = about || (others ? "There are more files: see the lists above the panes." : "");
  submit();
}

async function openAddress() {
  const fragment = location.hash;
  notify("");
  try {
    if (fragment) return open(await fromFragment(fragment), history.state?.trusted === fragment);
  } catch {
    notify("This link is cut short, damaged or too large, so the page starts afresh.");
  }
  open(examples[0].state, true, examples[0].about);
}

function setUpExamples() {
  const list = byId("example"), groups = new Map();
  for (const [number, { group, title }] of examples.entries()) {
    if (!groups.has(group)) groups.set(group, Object.assign(document.createElement("optgroup"), { label: group }));
    groups.get(group).append(new Option(title, number));
  }
  list.append(new Option("Start from…", ""), ...groups.values());
  list.onchange = () => {
    const example = examples[list.value];
    list.value = "";
    if (!example) return;
    remember(); // so that Back returns to the work that this replaces
    notify("");
    open(example.state, true, example.about);
    remember("pushState");
  };
}

async function share() {
  await remember();
  try {
    await navigator.clipboard.writeText(location.href);
    byId("share").textContent = "Copied";
    setTimeout(() => (byId("share").textContent = "Copy link"), 1500);
  } catch {
    notify("The browser does not let this page copy. The link is in the address bar.");
  }
}

setUpExamples();
byId("method").append(...methods.map((name) => new Option(name)));
for (const key of ["method", "start", ...FLAGS])
  byId(key).onchange = () => {
    state[key] = byId(key)[FLAGS.includes(key) ? "checked" : "value"];
    changed();
  };
for (const role of ROLES)
  byId(`${role}-file`).onchange = ({ target }) => {
    showFile(target.value);
    changed();
  };
byId("share").onclick = share;
byId("trust").onclick = () => {
  trusted = true;
  changed();
};
addEventListener("hashchange", openAddress);
await openAddress();
