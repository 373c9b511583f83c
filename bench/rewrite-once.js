// Rewrites so many megabytes of one shape of code, and prints the cost. Usage: rewrite-once.js SHAPE MEGABYTES
import { readFileSync } from "node:fs";
import { traceSource } from "../dist/esm/hosts/trace.js";

const library = readFileSync(new URL("../node_modules/matter-js/build/matter.js", import.meta.url), "utf8");
const PIECES = {
  library: () => `(function () {\n${library}\n});\n`,
  "one line": (i) => `function f${i}(a,b){return a*b+Math.sqrt(a/${i})}`,
  "one scope": (i) => `var v${i} = x * ${i} + y / z;\n`,
};

function generate(piece, length) {
  let code = "";
  for (let i = 0; code.length < length; i++) code += piece(i);
  return code;
}

const [shape, megabytes] = process.argv.slice(2);
const code = generate(PIECES[shape], megabytes * 1e6);
const before = { memory: process.memoryUsage.rss(), time: process.cpuUsage() };
const traced = traceSource(code, "generated.js");
if (traced.code === code) throw new Error(`nothing was rewritten: ${traced.warning}`);
const { user, system } = process.cpuUsage(before.time);
const bytes = process.resourceUsage().maxRSS * 1024 - before.memory;
console.log(JSON.stringify({ seconds: (user + system) / code.length, megabytes: bytes / code.length }));
