// Compiles and runs a function's body in which snan's namespaces are the source's own.
import { createRequire } from "node:module";
import { setFlagsFromString } from "node:v8";
import { compileFunction } from "node:vm";
import * as snan from "../../src/core/index.js";
import { compileOperators } from "../../src/markers/compile.js";

export const FILE = "marked-by-user.js";

export const MARKERS = {
  uses: "checked.uses();",
  strict: "checked.uses({ strict: true });",
  all: 'checked.uses({ strict: "all" });',
  boxed: 'checked.uses({ carrier: "boxed" });',
  boxedAll: 'checked.uses({ strict: "all", carrier: "boxed" });',
  off: "unchecked.operators();",
  object: 'deferring.operators({ carrier: "object" });',
};

export const OUTPUTS = { full: { isMinified: false }, compact: { isMinified: true } };

export function compile(body, output = OUTPUTS.full) {
  return compileOperators(body, FILE, { inputMap: () => undefined, ...output }).code;
}

/** As the `uses` setting of a package.json has it compiled. */
export function compileBySetting(body, setting) {
  const whole = { isStrict: false, warns: false, isBuilt: false, isEsm: false, ...setting };
  return compileOperators(body, FILE, undefined, whole)?.code ?? body;
}

const nodeRequire = createRequire(import.meta.url);
const require = (name) => (name === "snan" ? snan : nodeRequire(name));

export function evaluate(code, given = {}) {
  const scope = {
    checked: snan.checked,
    collecting: snan.collecting,
    deferring: snan.deferring,
    unchecked: snan.unchecked,
    require,
    ...given,
  };
  return compileFunction(code, Object.keys(scope), { filename: FILE })(...Object.values(scope));
}

setFlagsFromString("--allow-natives-syntax");

/** Has V8 optimize a function for this argument at once, as a long loop would in time. */
export const heat = compileFunction(
  `%PrepareFunctionForOptimization(run);
  for (let i = 0; i < 20; i++) run(argument);
  %OptimizeFunctionOnNextCall(run);
  return run(argument);`,
  ["run", "argument"],
);
