// Starts the dashboard's Python. The browser's worker and the build's rehearsal both do it this way.

import { unpack } from "./pack.js";

export const SETTINGS = {
  env: { PYTHONOPTIMIZE: "2", PYTHONNODEBUGRANGES: "1", JUPYTER_WIDGETS_ECHO: "0" }, // modules have no docstrings, and no second page needs an echo
  lockFileContents: { info: { abi_version: "2026_0" }, packages: {} }, // so Pyodide fetches no packages of its own
};

// Calls Python's Zstandard, which packs a fifth tighter than the gzip that browsers have.
export function zstd(pyodide, call, bytes) {
  const made = pyodide.runPython(`from compression import zstd; lambda given: zstd.${call}`)(bytes);
  const copy = made.toJs();
  made.destroy();
  return copy;
}

// Gives kernel.py's Kernel. `packages` are the bytes of packages.pack.
export async function startKernel(pyodide, packages, post) {
  const files = unpack(zstd(pyodide, "decompress(given.to_bytes())", packages));
  const folder = pyodide.runPython("import site; site.getsitepackages()[0]");
  const solver = {};
  for (const [name, bytes] of files) {
    if (name.startsWith("solver/")) {
      solver[name.slice("solver/".length, -".wasm".length)] = await solverFunction(pyodide, bytes);
    } else {
      pyodide.FS.mkdirTree(`${folder}/${name}`.replace(/[^/]*$/, ""));
      pyodide.FS.writeFile(`${folder}/${name}`, bytes, { canOwn: true });
    }
  }
  const { Kernel } = pyodide.pyimport("pounding_kit.site.kernel");
  return Kernel(pyodide.toPy(solver), (kind, id, json, buffers) => post({ kind, id, json, buffers: buffers.toJs() }));
}

// The solver works on NumPy's arrays where they lie, so it shares Python's memory.
async function solverFunction(pyodide, bytes) {
  const env = Object.assign(Object.create(Math), { __linear_memory: pyodide._module.memory });
  return (await WebAssembly.instantiate(bytes, { env })).instance.exports.run;
}
