import { readFileSync } from "node:fs";
import { traceWasm } from "snan/trace";
import { compileAssembly, instantiate } from "../../test/support/compile.js";
import { heading, measure, measureOnce, report } from "../harness.js";
import { tracedOverPlain } from "../traced-process.js";

// First, and once: a program pays for a rewriter that is still cold.
const rapier = readFileSync(
  new URL("../../node_modules/@dimforge/rapier2d-compat/dist/rapier_wasm2d_bg.wasm", import.meta.url),
);
const { rewriting } = measureOnce({ rewriting: () => traceWasm(rapier) }, { rounds: 1 });

const { bytes } = await compileAssembly(
  readFileSync(new URL("../assembly/nbody.ts", import.meta.url), "utf8"),
);
const rewritten = traceWasm(bytes);
const [plain, traced] = [instantiate(bytes, {}), instantiate(rewritten.bytes, rewritten.imports)];
const time = measure({ plain: () => plain.simulate(20), traced: () => traced.simulate(20) });
if (!Object.is(plain.simulate(20), traced.simulate(20)))
  throw new Error("the traced kernel gives another result");

heading("Traced WebAssembly");
report("n-body by traceWasm, time over untraced", time.traced / time.plain, { atMost: 1.8 });
report(
  "n-body under snan run, time over untraced",
  tracedOverPlain("nbody-workload.js", { input: bytes }).nbody,
  { atMost: 1.8 },
);
report(`rewriting rapier, ${(rapier.length / 1e6).toFixed(1)} MB, cold`, rewriting, { unit: "s", atMost: 1 });
