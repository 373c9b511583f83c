import { readdirSync } from "node:fs";
import { buildSync } from "esbuild";
import { engineBinary, installEngines } from "../engines/binaries.js";
import { run, scratchFolder, writeFiles } from "./process.js";

/** Bundles a worker whose `test` handler does the work, runs it, and gives all that it printed. */
export function runWorker(contents, resolveDir, conditions = ["workerd"]) {
  installEngines();
  const folder = scratchFolder();
  const stdin = { contents, resolveDir };
  buildSync({
    stdin,
    bundle: true,
    format: "esm",
    conditions,
    loader: { ".wasm": "copy" },
    outfile: `${folder}/worker.js`,
  });
  const wasm = readdirSync(folder).filter((name) => name.endsWith(".wasm"));
  const modules = [
    '(name = "worker.js", esModule = embed "worker.js")',
    ...wasm.map((name) => `(name = "${name}", wasm = embed "${name}")`),
  ];
  writeFiles(folder, {
    "config.capnp": `using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (services = [
        (name = "main", worker = (modules = [${modules}], compatibilityDate = "2025-01-01"))]);`,
  });
  const { stdout, stderr } = run(engineBinary("workerd"), ["test", "config.capnp"], { cwd: folder });
  return stdout + stderr;
}
