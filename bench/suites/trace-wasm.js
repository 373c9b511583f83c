import { readFileSync } from "node:fs";
import { traceWasm } from "snan/trace";
import { compileAssembly, instantiate } from "../../test/support/compile.js";
import { heading, measure, measureOnce, report } from "../harness.js";
import { bytes as product } from "../matrix-product.js";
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

// The newest engines read branch hints unasked.
const nbodyTarget = { atMost: Number.parseInt(process.versions.v8, 10) >= 14 ? 1.5 : 1.8 };

heading("Traced WebAssembly");
report("n-body by traceWasm, time over untraced", time.traced / time.plain, nbodyTarget);
report(
  "n-body under snan run, time over untraced",
  tracedOverPlain("nbody-workload.js", { input: bytes }).nbody,
  nbodyTarget,
);
const products = tracedOverPlain("flood-workload.js", { input: product });
report("SIMD matrix product of numbers, time over untraced", products.numbers);
report("SIMD matrix product of tagged NaNs, time over untraced", products.tagged, { atMost: 10 });
report("SIMD matrix product of untagged NaNs, time over untraced", products.untagged, { atMost: 10 });
report(`rewriting rapier, ${(rapier.length / 1e6).toFixed(1)} MB, cold`, rewriting, { unit: "s", atMost: 1 });
