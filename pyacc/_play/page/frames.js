// Embeds a report as it is, in a frame that has no access to this page.
import { byId } from "./dom.js";

// This runs in the frame. It shows one section, or with no id, the whole report.
function guest() {
  const section = (id) => document.getElementById(id)?.closest("section");
  let narrowed = false;

  function narrow(target) {
    narrowed = Boolean(target);
    for (const node of document.querySelectorAll("[data-away], [data-kept]")) {
      delete node.dataset.away;
      delete node.dataset.kept;
    }
    for (let node = target; node && node !== document.body; node = node.parentElement) {
      node.parentElement.dataset.kept = "";
      for (const other of node.parentElement.children)
        if (other !== node && other.id !== "preview") other.dataset.away = "";
    }
  }

  addEventListener("message", ({ source, data }) => {
    if (source !== parent) return;
    narrow(data.id && section(data.id));
    scrollTo(0, data.top);
    dispatchEvent(new Event("scroll"));
    parent.postMessage({ found: !data.id || Boolean(section(data.id)) }, "*");
  });
  addEventListener("scroll", () => parent.postMessage({ top: scrollY }, "*"));
  // Links are followed here, so that they add nothing to the page's history.
  addEventListener("click", (event) => {
    const href = event.target.closest("a")?.getAttribute("href");
    const target = href?.startsWith("#") && document.getElementById(href.slice(1));
    if (!target || event.defaultPrevented) return;
    event.preventDefault();
    if (narrowed && !target.checkVisibility()) {
      narrow(null);
      parent.postMessage({ widened: true }, "*");
    }
    location.replace(`about:srcdoc${href}`);
  });
}

const ADDITION = `<base href="about:srcdoc"><style>
[data-away] { display: none !important }
[data-kept] { display: block !important; margin: 0 !important; padding: 0 5px !important }
[data-kept] > section > h2 { display: none }
</style><script>(${guest})()</script>`;

export class Frames {
  #frame = null;
  #html = null;
  #id = null;
  #top = 0;

  // `onShown` hears whether the section exists; `onWidened`, that a link led out of it.
  constructor(onShown, onWidened) {
    addEventListener("message", ({ source, data }) => {
      if (source !== this.#frame?.contentWindow) return;
      if (typeof data.top === "number") this.#top = data.top;
      if (data.widened) {
        this.#id = "";
        onWidened();
      }
      if (typeof data.found !== "boolean") return;
      this.#frame.classList.remove("covered");
      for (const old of [...byId("frames").children]) if (old !== this.#frame) old.remove();
      onShown(data.found);
    });
  }

  // The old frame stays in view until the new one is ready.
  show(html, id) {
    if (id !== this.#id) this.#top = 0;
    this.#id = id;
    if (html === this.#html) return this.#narrow();
    this.#html = html;
    if (this.#frame?.matches(".covered")) this.#frame.remove();
    this.#frame = Object.assign(document.createElement("iframe"), {
      title: "Report",
      className: "covered",
      sandbox: "allow-scripts",
    });
    byId("frames").append(this.#frame);
    this.#frame.getBoundingClientRect(); // it needs its size before the report measures itself
    this.#frame.onload = () => this.#narrow();
    this.#frame.srcdoc = html.replace("</head>", () => `${ADDITION}</head>`);
  }

  #narrow() {
    this.#frame.contentWindow.postMessage({ id: this.#id, top: this.#top }, "*");
  }
}
