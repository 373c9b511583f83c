// Puts a whole module under a marker, for the suites that compare it with the bare code.
import { compileOperators } from "../dist/esm/markers/compile.js";

export const MARKERS = {
  checked: "checked.operators()",
  deferring: "deferring.operators()",
  object: 'deferring.operators({ carrier: "object" })',
  uses: "checked.uses()",
  boxed: 'checked.uses({ carrier: "boxed" })',
  strict: "checked.uses({ strict: true })",
};

export function compileUnder(marker, source, file, { isMinified = false } = {}) {
  const [namespace] = marker.split(".");
  const marked = `import { ${namespace} } from "snan";\n${marker};\n${source}`;
  const compiled = compileOperators(marked, file, { inputMap: () => undefined, isMinified });
  if (!compiled) throw new Error(`${marker} was not compiled in ${file}`);
  return compiled.code;
}
