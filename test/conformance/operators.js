import { checked, deferring, inspect } from "snan";
import { compileOperators } from "../../dist/esm/markers/compile.js";
import { asHex, raisedName } from "./scalar.js";

const SYMBOLS = { add: "+", sub: "-", mul: "*", div: "/", lt: "<", le: "<=", gt: ">", ge: ">=" };
const FORMULAS = {
  ...Object.fromEntries(Object.entries(SYMBOLS).map(([op, symbol]) => [op, `v[0] ${symbol} v[1]`])),
  ...Object.fromEntries(["abs", "ceil", "floor", "sqrt", "trunc"].map((op) => [op, `Math.${op}(v[0])`])),
  min: "Math.min(v[0], v[1])",
  max: "Math.max(v[0], v[1])",
  neg: "-v[0]",
};

function subject(mode, namespace) {
  const members = Object.entries(FORMULAS).map(([op, formula]) => `${op}: (v) => ${formula}`);
  const { code } = compileOperators(`${mode}.operators(); return { ${members} };`, "formulas.js");
  const formulas = new Function(mode, code)(namespace);
  return ({ op, operands }) => {
    if (!formulas[op]) return undefined;
    const evaluate = () => {
      const result = formulas[op](operands);
      const isDeferred = mode === "deferring" && inspect(result);
      return isDeferred ? inspect(result).name : String(asHex(result));
    };
    // Under `deferring`, only a comparison may raise.
    return mode === "checked" || !(op in deferring) ? raisedName(evaluate) : evaluate();
  };
}

export const operatorSubjects = {
  "checked.operators()": subject("checked", checked),
  "deferring.operators()": subject("deferring", deferring),
};
