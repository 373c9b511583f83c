// Runs the everyday programs under a setting, on a first call and once hot, and lists those that were not always exact.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { compileOperators } from "../../dist/esm/markers/compile.js";
import { root } from "../support/bundle.js";
import { writeFiles } from "../support/process.js";
import { runOn } from "./engines.js";

const mainFor = (carrier) => `import { defineException, inspect } from "snan";
import { PROGRAMS } from "./programs.js";
const NoPrice = defineException("NoPrice", "no price", { carrier: "${carrier}", stack: false });
export default async function () {
  const inexact = new Set();
  for (const [name, program] of Object.entries(PROGRAMS)) {
    for (let call = 0; call <= 20_000; call++) {
      const isFailing = call % 2000 === 0;
      const result = program(isFailing ? NoPrice.defer(call) : 9.5);
      const value = result instanceof Promise ? await result : result;
      if (isFailing && inspect(value)?.details !== call) inexact.add(name);
    }
  }
  return { count: Object.keys(PROGRAMS).length, inexact: [...inexact] };
}`;

export async function runEveryday(engine, carrier, folder) {
  const source = readFileSync(join(root, "test/engines/suite/everyday.js"), "utf8");
  const setting = { isStrict: true, isBoxed: carrier === "boxed", isEsm: true };
  const { code } = compileOperators(source, "programs.js", undefined, setting);
  writeFiles(folder, { "programs.js": code, "main.js": mainFor(carrier) });
  return (await runOn(engine, join(folder, "main.js"))).result;
}
