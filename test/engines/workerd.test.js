import { readdirSync } from "node:fs";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { root } from "../support/bundle.js";
import { run, scratchFolder, writeFiles } from "../support/process.js";
import { engineBinary, installEngines } from "./binaries.js";
import { compiledSuite } from "./compiled-suite.js";

installEngines();

const worker = (suite) => `import runSuite from ${JSON.stringify(suite)};
  export default { async test() { console.log("RESULT", JSON.stringify(await runSuite())); } };`;

async function runWorker(conditions) {
  const folder = scratchFolder();
  const stdin = { contents: worker(await compiledSuite()), resolveDir: root };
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

test("the behaviour suite passes on workerd, through its export condition", async () => {
  const printed = await runWorker(["workerd"]);
  expect(printed).toContain("RESULT");
  expect(JSON.parse(printed.match(/RESULT (.*)/)[1]).failures).toEqual([]);
});

test("without the condition, the error names it", async () => {
  expect(await runWorker([])).toContain("needs that export condition");
});
