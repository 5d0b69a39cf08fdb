// Starts the dashboard's Python. The browser's worker and the build's rehearsal both do it this way.

import { damaged, listing } from "./pack.js";

export const SETTINGS = {
  env: { PYTHONOPTIMIZE: "2", PYTHONNODEBUGRANGES: "1", JUPYTER_WIDGETS_ECHO: "0" }, // modules have no docstrings, and no second page needs an echo
  lockFileContents: { info: { abi_version: "2026_0" }, packages: {} }, // so Pyodide fetches no packages of its own
};

// Python keeps an object that JavaScript has seen until it is told to let go.
export function taken(object) {
  const copy = object.toJs();
  object.destroy();
  return copy;
}

// The files of a pack, one at a time, because Python's memory never shrinks again once it has grown.
// Python's Zstandard packs a fifth tighter than the gzip that browsers have.
function* unpackZstd(pyodide, bytes) {
  const open = "import io; from compression import zstd; lambda given: zstd.open(io.BytesIO(given.to_bytes()))";
  const pack = pyodide.runPython(open)(bytes);
  try {
    for (const [name, size] of listing(taken(pack.readline()))) yield [name, taken(pack.read(size))];
    taken(pack.read()); // the checksum comes last
  } catch (error) {
    throw damaged("packages.pack", error.type ?? error.message);
  }
  pack.close();
  pack.destroy();
}

// Gives kernel.py's Kernel. `packages` are the bytes of packages.pack.
export async function startKernel(pyodide, packages, post) {
  const folder = pyodide.runPython("import site; site.getsitepackages()[0]");
  const solver = {};
  for (const [name, bytes] of unpackZstd(pyodide, packages)) {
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
