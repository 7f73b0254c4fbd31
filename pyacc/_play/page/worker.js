// Python, in a thread of its own. It starts from a blob, and so has the page's policy.
const HOME = "/tools";

async function unpack(pyodide, site, name) {
  const response = await fetch(new URL(name, site), { cache: "no-cache" });
  if (!response.ok) throw new Error(`${name}: ${response.status} ${response.statusText}`);
  const archive = await response.arrayBuffer();
  (await pyodide).unpackArchive(archive, "zip", { extractDir: HOME });
}

// Compiling while loading needs the right media type, which not every host sends.
function acceptAnyMediaType() {
  const streaming = WebAssembly.instantiateStreaming;
  WebAssembly.instantiateStreaming = async (pending, imports) => {
    const response = await pending;
    if (response.headers.get("Content-Type") === "application/wasm") return streaming(response, imports);
    return WebAssembly.instantiate(await response.arrayBuffer(), imports);
  };
}

async function boot({ site, pyodideUrl, vizUrl }) {
  acceptAnyMediaType();
  const { loadPyodide } = await import(pyodideUrl);
  const loading = loadPyodide({ indexURL: new URL(".", pyodideUrl).href, stdin: () => null });
  await unpack(loading, site, "tools.zip");
  const pyodide = await loading;
  pyodide.runPython(`import gc, sys; gc.set_threshold(200_000); sys.path.insert(0, "${HOME}")`);
  const answers = pyodide.pyimport("pyacc._play.browser.answers");
  const session = answers.Session("/tmp/specs");
  const loaded = new Set();

  async function loadGraphviz() {
    const viz = await (await import(vizUrl)).instance();
    answers.use_layout((dot) => viz.render(dot, { format: "svg" }).output);
  }

  async function loadBlack() {
    await unpack(pyodide, site, "black.zip");
    pyodide.runPython("import importlib; importlib.invalidate_caches()");
  }

  return async (request) => {
    const load = { report: loadGraphviz, scanner: loadGraphviz, module: loadBlack }[request.what];
    if (load && !loaded.has(load)) {
      await load();
      loaded.add(load);
    }
    return JSON.parse(session.answer(JSON.stringify(request)));
  };
}

let answer = null;

export async function receive({ data }) {
  try {
    if (answer) postMessage({ result: await answer(data) });
    else {
      answer = await boot(data);
      postMessage({ result: null });
    }
  } catch (error) {
    postMessage({ crash: String(error.message ?? error) });
  }
}
