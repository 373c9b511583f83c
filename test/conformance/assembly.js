import Markers from "snan/asc";
import { link } from "snan/wasm";
import { compileAssembly, instantiate } from "../support/compile.js";
import { bitsAt } from "../support/values.js";
import { raisedName } from "./scalar.js";

const ARITHMETIC = { add: "+", sub: "-", mul: "*", div: "/" };
const ORDERINGS = { lt: "<", le: "<=", gt: ">", ge: ">=" };
const formulas = (names, write) => Object.fromEntries(names.map((op) => [op, write(op)]));
const FORMULAS = {
  ...formulas(Object.keys(ARITHMETIC), (op) => `a ${ARITHMETIC[op]} b`),
  ...formulas(Object.keys(ORDERINGS), (op) => `a ${ORDERINGS[op]} b`),
  ...formulas(["abs", "ceil", "floor", "nearest", "sqrt", "trunc"], (op) => `${op}(a)`),
  ...formulas(["min", "max", "copysign"], (op) => `${op}(a, b)`),
  neg: "-a",
};

/** Operands and results cross in memory, where no engine changes their bits. */
export async function assemblySubjects(type) {
  const functions = Object.entries(FORMULAS).map(
    ([op, formula]) => `export function run_${op}(): void {
      const a = load<${type}>(SLOTS), b = load<${type}>(SLOTS + sizeof<${type}>());
      store<${type}>(SLOTS, ${type}(${formula}));
    }`,
  );
  const source = `import { checked } from "snan/assembly";
    checked.operators();
    export const SLOTS = memory.data(16, 8);
    ${functions.join("\n")}`;
  const wasm = instantiate((await compileAssembly(source, undefined, [Markers])).bytes, { snan: link() });
  const slots = new (type === "f64" ? Float64Array : Float32Array)(wasm.memory.buffer, wasm.SLOTS.value, 2);
  return {
    "AssemblyScript checked.operators()"({ op, operands }) {
      if (!(op in FORMULAS)) return undefined;
      slots.set(operands);
      return raisedName(() => {
        wasm[`run_${op}`]();
        return op in ORDERINGS ? String(slots[0] === 1) : bitsAt(slots, 0).toString(16);
      });
    },
  };
}
