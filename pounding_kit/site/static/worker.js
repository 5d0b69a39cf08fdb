// Python runs here, beside the page, so that the scenes keep moving while it loads and computes.

import { download, unpack } from "./pack.js";
import { SETTINGS, startKernel } from "./python.js";

// Packs arrive compressed, and with the right types, whatever the host does. Pyodide wants addresses.
async function loadPython(files) {
  const address = (name, type) => URL.createObjectURL(new Blob([files.get(name)], { type }));
  const { loadPyodide } = await import(address("pyodide.mjs", "text/javascript"));
  return loadPyodide({
    ...SETTINGS,
    createPyodideModule: (await import(address("pyodide.asm.mjs", "text/javascript"))).default,
    indexURL: `${address("pyodide.asm.wasm", "application/wasm")}#`, // it adds a file's name, which then does no harm
    stdLibURL: address("python_stdlib.zip"),
  });
}

async function start() {
  const arrived = (bytes) => postMessage({ kind: "arrived", bytes });
  const python = download("pyodide.pack", { gzipped: true, arrived }).then(unpack).then(loadPython);
  const [pyodide, packages] = await Promise.all([python, download("packages.pack", { arrived })]);
  postMessage({ kind: "starting" });
  const kernel = await startKernel(pyodide, packages, (message) => postMessage(message, message.buffers.map((each) => each.buffer)));
  postMessage({ kind: "ready" });
  globalThis.pyodide = pyodide; // for whoever opens the browser's console, and for the tests
  return kernel;
}

const fail = (error) => postMessage({ kind: "failed", why: error.message ?? String(error) });
let turn = start(); // it gives the kernel, once the messages before this one are dealt with
turn.catch(fail);

// The page holds back a widget's next value until it hears "done", and then sends only the newest.
onmessage = ({ data: { id, json, buffers, number } }) => {
  turn = turn.then(async (kernel) => {
    await kernel.receive(id, json, buffers).catch(fail);
    postMessage({ kind: "done", number });
    return kernel;
  });
  turn.catch(() => {}); // a failed start is reported once, above
};
