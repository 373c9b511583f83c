// A module hands a constant NaN to JavaScript. The module is its source, not the first arithmetic on it.
import assert from "node:assert/strict";
import { project } from "../../support/project.mjs";

// (module (import "env" "put" (func (param f64))) (func (export "parse") (call 0 (f64.const nan))))
const { traced } = project({
  "app.cjs": `const bytes = Buffer.from("0061736d0100000001080260017c00600000020b0103656e760370757400000302010107090105706172736500010a0f010d0044000000000000f87f10000b", "hex");
let channel;
new WebAssembly.Instance(new WebAssembly.Module(bytes), { env: { put: (value) => { channel = value; } } }).exports.parse();
console.log(Math.round(channel * 255).toString(16));`,
});
assert.match(traced("app.cjs").origins[0].file, /wasm/);
