// Users' text, and whatever the worker sends, only ever enters the page as text.
export const byId = (id) => document.getElementById(id);

export function element(tag, text = "", className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

export const remark = (text) => element("p", text, "remark");

export function notify(text) {
  byId("notice").textContent = text;
  byId("notice").hidden = !text;
}
