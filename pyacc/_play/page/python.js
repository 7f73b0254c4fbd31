// The page's side of the worker: one question at a time, and a way to stop it.
export class Stopped extends Error {}

const absolute = (name) => new URL(name, import.meta.url).href;

export class Python {
  #worker = null;
  #started = null;
  #waiting = null;

  // Starts the worker, unless it is running.
  start() {
    if (this.#worker) return this.#started;
    const code = `import { receive } from ${JSON.stringify(absolute("worker.js"))}; onmessage = receive;`;
    const url = URL.createObjectURL(new Blob([code], { type: "text/javascript" }));
    this.#worker = new Worker(url, { type: "module" });
    this.#worker.onmessage = ({ data }) => {
      if (data?.crash) this.#end(new Error(data.crash));
      else if (data?.result !== undefined) this.#waiting?.resolve(data.result);
    };
    this.#worker.onerror = (event) => {
      event.preventDefault();
      this.#end(new Error(event.message ?? "the worker could not be loaded"));
    };
    this.#started = this.ask({
      site: absolute("."),
      pyodideUrl: import.meta.resolve("pyodide"),
      vizUrl: import.meta.resolve("@viz-js/viz"),
    }).finally(() => URL.revokeObjectURL(url));
    return this.#started;
  }

  ask(request) {
    return new Promise((resolve, reject) => {
      if (!this.#worker) throw new Stopped("Stopped.");
      this.#waiting = { resolve, reject };
      this.#worker.postMessage(request);
    });
  }

  // Interrupting Python would need headers that static hosts do not send.
  stop(reason) {
    this.#end(new Stopped(reason));
  }

  #end(error) {
    this.#worker?.terminate();
    this.#worker = null;
    this.#waiting?.reject(error);
  }
}
