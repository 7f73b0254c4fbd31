"use strict";
// The page reads well without this script. Users' text is only ever set as text.
const byId = (id) => document.getElementById(id);
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const targetOf = (link) => byId(link.getAttribute("href").slice(1));

function element(tag, text, className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

function copyOf(original) {
  const copy = original.cloneNode(true);
  for (const node of [copy, ...all("[id]", copy)]) node.removeAttribute("id");
  return copy;
}

// Scrolls `box` alone, so that the page stays where the reader left it.
function keepInView(box, node) {
  const outer = box.getBoundingClientRect(), inner = node.getBoundingClientRect();
  if (inner.top < outer.top + 30 || inner.bottom > outer.bottom)
    box.scrollTop += inner.top - outer.top - outer.height / 2;
  if (inner.left < outer.left || inner.right > outer.right)
    box.scrollLeft += inner.left - outer.left - outer.width / 2;
}

function setUpStepper() {
  const { tokens, steps } = JSON.parse(byId("steps").textContent);
  if (!steps.length) return;
  const stepper = byId("stepper"), slider = byId("slider");
  const rows = all("#trace-table tbody tr"), growing = all("[data-step]", stepper);
  let now = 0, timer = null;

  function showInput(done, at) {
    const first = Math.max(0, at - 60);
    const spans = tokens.slice(first, at + 60).map((text, offset) => {
      const n = first + offset;
      return element("span", text, n < done ? "done" : n < at ? "read" : n === at ? "at" : "");
    });
    byId("input").replaceChildren(...spans);
    if (spans[at - first]) keepInView(byId("input"), spans[at - first]);
  }

  function highlight(node, box) {
    node?.classList.add("now");
    if (node && node.closest(box)) keepInView(node.closest(box), node);
  }

  function show(wanted) {
    now = Math.max(0, Math.min(steps.length - 1, wanted));
    const [row, stack, done, at, action, focus] = steps[now];
    byId("stack").replaceChildren(...stack.map((entry) => element("span", entry)));
    byId("stack").scrollLeft = byId("stack").scrollWidth;
    showInput(done, at);
    byId("action").textContent = action;
    byId("action").className = action.startsWith("error") ? "bad" : "";
    byId("counter").textContent = `step ${now + 1} of ${steps.length}`;
    slider.value = now;
    byId("first").disabled = byId("back").disabled = now === 0;
    byId("last").disabled = byId("next").disabled = now === steps.length - 1;
    for (const node of all("#trace .now")) node.classList.remove("now");
    highlight(rows[row], ".scroll");
    if (focus) highlight(stepper.querySelector(`.graph a[href="#${focus}"]`), ".picture");
    byId("focus")?.replaceChildren(...(focus && byId(focus) ? [copyOf(byId(focus))] : []));
    for (const node of growing) {
      node.classList.toggle("later", Number(node.dataset.step) > now);
      if (Number(node.dataset.step) === now && node.matches("a, g")) highlight(node, ".picture");
    }
    if (now === steps.length - 1) pause();
  }

  function pause() {
    clearInterval(timer);
    timer = null;
    byId("play").textContent = "Play";
  }

  function play() {
    if (now === steps.length - 1) show(0);
    timer = setInterval(() => show(now + 1), 700);
    byId("play").textContent = "Pause";
  }

  const go = (step) => { pause(); show(step); };
  byId("first").onclick = () => go(0);
  byId("back").onclick = () => go(now - 1);
  byId("next").onclick = () => go(now + 1);
  byId("last").onclick = () => go(steps.length);
  byId("play").onclick = () => (timer ? pause() : play());
  slider.max = steps.length - 1;
  slider.oninput = () => go(Number(slider.value));
  rows.forEach((row, number) => row.addEventListener("click", (event) => {
    const step = steps.findIndex(([ofRow]) => ofRow === number);
    if (step >= 0 && !event.target.closest("a")) go(step);
  }));
  document.addEventListener("keydown", (event) => {
    const move = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    const { top, bottom } = byId("trace").getBoundingClientRect();
    const busy = event.target.matches("input") || event.altKey || event.metaKey;
    if (!move || busy || bottom < 0 || top > innerHeight) return;
    event.preventDefault();
    go(now + move);
  });
  stepper.hidden = false;
  show(0);
}

// Pointing at a link to a state, a rule or a row shows it without leaving the place.
function setUpPreviews() {
  const preview = byId("preview");
  let timer = null;

  function contentOf(target) {
    if (target.matches(".card")) return copyOf(target);
    const card = element("div", "", "card"), table = element("table", "");
    const head = target.closest("table").tHead;
    table.append(...(head ? [copyOf(head)] : []), copyOf(target));
    card.append(table);
    return card;
  }

  function open(link, target) {
    preview.replaceChildren(contentOf(target));
    preview.hidden = false;
    const { left, top, bottom } = link.getBoundingClientRect();
    const above = bottom + preview.offsetHeight + 16 > innerHeight;
    preview.style.left = "0";
    preview.style.top = `${Math.max(4, above ? top - preview.offsetHeight - 8 : bottom + 8)}px`;
    preview.style.left = `${Math.max(4, Math.min(left, innerWidth - preview.offsetWidth - 24))}px`;
  }

  function close() {
    clearTimeout(timer);
    preview.hidden = true;
  }

  document.addEventListener("mouseover", (event) => {
    close();
    const link = event.target.closest("main a[href^='#']"), target = link && targetOf(link);
    if (target?.matches(".card, tr") && !target.contains(link))
      timer = setTimeout(() => open(link, target), 300);
  });
  document.addEventListener("click", close);
  document.addEventListener("scroll", () => { preview.hidden = true; }, true);
}

function setUpFind() {
  const find = byId("find");
  const named = new Map(all("[data-name]").map((node) => [node.dataset.name, node.id]));
  byId("names").append(...[...named.keys()].map((name) => new Option(name)));
  find.hidden = false;
  find.oninput = () => find.classList.remove("missing");
  find.onchange = () => {
    const text = find.value.trim(), lower = text.toLowerCase();
    if (!text) return;
    const numbered = [lower.replace(/\s+/, "-"), `state-${lower}`, `min-${lower}`].find(byId);
    const partial = [...named.keys()].find((name) => name.toLowerCase().includes(lower));
    const id = named.get(text) ?? numbered ?? named.get(partial);
    find.classList.toggle("missing", !id);
    if (id) location.hash = id;
  };
}

// A picture that had to shrink gets a button; one that would be unreadable starts large.
function setUpZoom() {
  for (const figure of all(".picture")) {
    const svg = figure.querySelector("svg");
    const scale = svg.getBoundingClientRect().width / svg.width.baseVal.value;
    if (scale >= 0.98 || scale <= 0) continue;
    const button = element("button", "", "zoom");
    const toggle = (full) => {
      button.textContent = figure.classList.toggle("full", full) ? "Fit" : "Actual size";
    };
    button.onclick = () => toggle(!figure.classList.contains("full"));
    toggle(scale < 0.45);
    figure.prepend(button);
    const entry = figure.querySelector(".node a");
    if (entry) keepInView(figure, entry);
  }
}

function setUpContents() {
  const links = all("nav a:not(.brand)");
  const mark = () => {
    const passed = links.findLast((a) => targetOf(a).getBoundingClientRect().top < 160);
    for (const link of links) link.classList.toggle("here", link === (passed ?? links[0]));
  };
  addEventListener("scroll", mark, { passive: true });
  mark();
}

function setUpPrinting() {
  let opened = [];
  addEventListener("beforeprint", () => {
    opened = all("details.printed:not([open])");
    for (const details of opened) details.open = true;
    // A table wider than the paper is scaled down to fit.
    for (const table of all(".matrix table"))
      table.style.zoom = Math.min(1, 860 / table.offsetWidth);
  });
  addEventListener("afterprint", () => {
    for (const details of opened) details.open = false;
    for (const table of all(".matrix table")) table.style.zoom = "";
  });
}

if (byId("steps")) setUpStepper();
setUpPreviews();
setUpFind();
setUpZoom();
setUpContents();
setUpPrinting();
