// The build's two jobs for the browser's Python, under Node.js: node rehearse.js compile|open

import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { loadPyodide } from "./pyodide.mjs";
import { SETTINGS, startKernel, taken } from "./python.js";

const here = fileURLToPath(new URL(".", import.meta.url));

function compile(pyodide) {
  pyodide.mountNodeFS("/source", `${here}source`);
  pyodide.runPython(`
    import compileall, py_compile, sys
    sys.stdout, never = sys.stderr, py_compile.PycInvalidationMode.UNCHECKED_HASH
    if not compileall.compile_dir("/source", quiet=1, legacy=True, optimize=2, invalidation_mode=never):
        raise SyntaxError("See above.")`);
}

async function open(pyodide) {
  const compress = pyodide.runPython(`
    from compression.zstd import CompressionParameter as Option, compress
    lambda given: compress(given.to_bytes(), options={Option.compression_level: 19, Option.checksum_flag: 1})`);
  const packages = taken(compress(new Uint8Array(readFileSync(`${here}packages`))));
  writeFileSync(`${here}packages.pack`, packages);
  const kernel = await startKernel(pyodide, packages, () => {});
  writeFileSync(`${here}opening`, taken(kernel.recording()));
}

// Node's own report would begin with a line of Pyodide that is a megabyte long.
process.on("uncaughtException", (error) => (console.error(error.message), process.exit(1)));
await { compile, open }[process.argv[2]](await loadPyodide({ ...SETTINGS, indexURL: here }));
