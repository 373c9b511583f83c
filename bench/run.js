// Runs each suite in a process of its own, on this Node and on the newest one. Usage: run.js [suite...]
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { engineBinary, installEngines } from "../test/engines/binaries.js";

const folder = fileURLToPath(new URL("suites/", import.meta.url));
const known = readdirSync(folder).map((file) => file.replace(/\.js$/, ""));
const wanted = process.argv.length > 2 ? process.argv.slice(2) : known;
const unknown = wanted.find((name) => !known.includes(name));
if (unknown) throw new Error(`no suite named ${unknown}; choose from ${known.join(", ")}`);

const nodes = [process.execPath];
if (process.platform === "linux" && process.arch === "x64") {
  installEngines();
  nodes.push(engineBinary("node"));
}
// These suites start their own engines or time nothing, so they run once.
const RUN_ONCE = ["application", "formulas", "growth", "page", "page-load"];
const onEachNode = wanted.filter((name) => !RUN_ONCE.includes(name));
for (const name of wanted.filter((name) => RUN_ONCE.includes(name))) {
  execFileSync(process.execPath, [`${folder}${name}.js`], { stdio: "inherit" });
}
for (const node of onEachNode.length > 0 ? nodes : []) {
  console.log(`\n=== Node ${execFileSync(node, ["--version"], { encoding: "utf8" }).trim()} ===`);
  for (const name of onEachNode)
    execFileSync(node, ["--expose-gc", `${folder}${name}.js`], { stdio: "inherit" });
}
