// Places that have warned under `"untagged": "warn"`, and go on meeting NaNs, over the bare code.
import { createRequire } from "node:module";
import { compileOperators } from "../../dist/esm/markers/compile.js";
import { heading, measure, report } from "../harness.js";

const require = createRequire(import.meta.url);
const SETTING = { isStrict: false, warns: true, isBuilt: false, isEsm: false };
const USES = {
  comparison: "if (x > 0.5) total++;",
  "comparison of an element": "if (values[i] > 0.5) total++;",
  integer: "total += (x * 4) | 0;",
  text: "total += x.toFixed(1).length;",
};
const SHARES = { "one in 100": 100, "every value": 1 };

require("snan").configure({ onUntagged() {} });
heading("A place that has warned, time over the bare code");
for (const [name, use] of Object.entries(USES)) {
  for (const [share, period] of Object.entries(SHARES)) {
    const values = Float64Array.from({ length: 4096 }, (_, i) => (i % period ? Math.sin(i) : NaN));
    // The comment keeps the engine from sharing one function's feedback among the cases.
    const source = `exports.run = function (values) { /* ${share} */
      let total = 0;
      for (let i = 0; i < values.length; i++) { const x = values[i]; ${use} }
      return total;
    };`;
    const [bare, warned] = [source, compileOperators(source, "warned.cjs", undefined, SETTING).code].map(
      (code) => {
        const exports = {};
        new Function("exports", "require", code)(exports, require);
        return () => exports.run(values);
      },
    );
    if (bare() !== warned()) throw new Error(`${name} gives another result`);
    const times = measure({ bare, warned }, { rounds: 2 });
    report(`${name}, ${share} a NaN`, times.warned / times.bare, { atMost: 3 });
  }
}
