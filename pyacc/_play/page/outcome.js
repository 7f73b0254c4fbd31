// The messages about the specs, and what the run printed.
import { byId, element, remark } from "./dom.js";

export function showMessages({ messages, left_out }, goTo) {
  const nodes = messages.map((message) => {
    const node = element("pre", message.text, message.severity);
    if (!message.line) return node;
    node.tabIndex = 0;
    node.onclick = () => getSelection().toString() || goTo(message);
    node.onkeydown = (event) => {
      if (event.key !== "Enter") return;
      event.preventDefault();
      goTo(message);
    };
    return node;
  });
  if (left_out) nodes.push(remark(`And ${left_out} more.`));
  byId("messages").replaceChildren(...nodes);
}

export function showRemark(text) {
  byId("output").replaceChildren(remark(text));
  byId("output").classList.remove("stale");
}

export function showOutput({ output, accepted, faults }, hasRun, hasErrors) {
  if (output.length) {
    byId("output").replaceChildren(...output.map(([stream, text]) => element("span", text, stream)));
    return byId("output").classList.remove("stale");
  }
  const [first] = faults;
  const verdict = accepted
    ? "The input is accepted. "
    : first
      ? `The input is rejected at ${first.line}:${first.column}: ${first.text}. `
      : "";
  const reason = hasRun ? "Nothing was printed, and there is no value." : "No code was run.";
  showRemark(hasErrors ? "" : verdict + reason);
}
