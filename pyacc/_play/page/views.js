// The tabs on the right.
import { byId, element, remark } from "./dom.js";
import { Frames } from "./frames.js";

const TREE_STYLE = `path { stroke: var(--faint); stroke-width: 1.5 }
text { font: 13px var(--mono); text-anchor: middle; fill: var(--ink); white-space: pre }
rect { stroke: var(--faint); stroke-width: 1.2; fill: var(--accent-wash) }
.terminal rect { fill: var(--good-wash) }`;
const SMALLEST_SCALE = 0.7;

// Of each tab that shows a report: which one, its section, and what to say if that is absent.
const EMBEDDED = {
  trace: ["report", "trace", "There is no trace: see Report for the reason."],
  conflicts: ["report", "conflicts", "There are no conflicts."],
  table: ["report", "table", "There is no parse table: see Report and Scanner."],
  report: ["report", ""],
  scanner: ["scanner", ""],
};

// As an image, in which no script can run.
function treePicture({ svg, text }) {
  if (!svg) return element("pre", text);
  const page = getComputedStyle(document.body);
  const style = TREE_STYLE.replace(/var\((.+?)\)/g, (_, name) => page.getPropertyValue(name));
  const file = svg.replace(">", ` xmlns="http://www.w3.org/2000/svg"><style>${style}</style>`);
  const image = Object.assign(new Image(), { alt: text });
  const width = Number(svg.match(/width="(\d+)"/)[1]);
  image.src = `data:image/svg+xml,${encodeURIComponent(file)}`;
  image.style.width = `clamp(${width * SMALLEST_SCALE}px, 100%, ${width}px)`;
  return image;
}

function tokenTable(tokens) {
  const table = element("table");
  const add = (tag, cells) => table.insertRow().append(...cells.map((text) => element(tag, text)));
  add("th", ["at", "type", "text", "value"]);
  for (const [line, column, ...rest] of tokens) add("td", [line ? `${line}:${column}` : "", ...rest]);
  return table;
}

export class Views {
  #tab = "tree";
  #answers = {};

  // `onNeed` is called when a tab is chosen whose report is not at hand.
  constructor(onNeed) {
    this.frames = new Frames(
      (found) => this.#shown(found),
      () => this.#select("report"),
    );
    const tabs = [...byId("tabs").children];
    for (const [number, tab] of tabs.entries()) {
      tab.onclick = () => {
        this.#select(tab.id.replace("tab-", ""));
        this.#draw();
        if (this.needed) onNeed();
      };
      tab.onkeydown = ({ key }) => {
        const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
        const next = step && tabs.at((number + step) % tabs.length);
        next?.focus();
        next?.click();
      };
    }
    matchMedia("(prefers-color-scheme: dark)").onchange = () => this.#draw();
    this.#select("tree");
  }

  // What the worker must yet be asked for the chosen tab, if anything.
  get needed() {
    const what = EMBEDDED[this.#tab]?.[0];
    return what && !this.#answers[what] ? what : null;
  }

  forget() {
    this.#answers = {};
    byId("view").classList.add("stale");
  }

  take(what, answer) {
    this.#answers[what] = answer;
    this.#draw();
  }

  #select(name) {
    this.#tab = name;
    for (const tab of byId("tabs").children) {
      const isChosen = tab.id === `tab-${name}`;
      tab.ariaSelected = isChosen;
      tab.tabIndex = isChosen ? 0 : -1;
    }
  }

  #draw() {
    const [what, section] = EMBEDDED[this.#tab] ?? ["run"];
    const answer = this.#answers[what];
    if (!answer) return byId("view").classList.add("stale");
    if (answer.failure) return this.#plain(remark(answer.failure));
    if (what !== "run") return this.frames.show(answer.html, section);
    const notes = answer.remark ? [remark(answer.remark)] : [];
    if (this.#tab === "tokens")
      return this.#plain(...notes, answer.tokens.length ? tokenTable(answer.tokens) : remark("No tokens."));
    const why = answer.accepted === false ? "the input is rejected. See Trace" : "it takes a grammar that gives a parser";
    this.#plain(...notes, answer.tree ? treePicture(answer.tree) : remark(`No tree: ${why}.`));
  }

  #shown(found) {
    const [what, , absence] = EMBEDDED[this.#tab] ?? [];
    if (!this.#answers[what]?.html) return;
    if (found) this.#plain();
    else this.#plain(remark(absence));
  }

  // With no nodes, the report shows.
  #plain(...nodes) {
    byId("plain").replaceChildren(...nodes);
    byId("plain").hidden = !nodes.length;
    byId("frames").inert = nodes.length > 0;
    byId("view").classList.remove("stale");
  }
}
