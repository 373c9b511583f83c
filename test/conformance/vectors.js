import { readFileSync } from "node:fs";
import { join } from "node:path";
import { arrayOfBits } from "../support/values.js";

/** The rows of `f64.tsv` or `f32.tsv`, each with the outcome that snan promises. */
export function readVectors(folder, format) {
  const Type = format === "f64" ? Float64Array : Float32Array;
  const lines = readFileSync(join(folder, `${format}.tsv`), "utf8")
    .trim()
    .split(/\r?\n/);
  return lines.slice(1).map((line) => {
    const [op, a, b, result] = line.split("\t");
    const operands = arrayOfBits(
      [a, b].filter((hex) => hex !== "-").map((hex) => BigInt(`0x${hex}`)),
      Type,
    );
    return { line, op, operands, expected: expectation(op, operands, result, Type) };
  });
}

// Worked out from the row alone, so that it shares no logic with the code under test.
function expectation(op, operands, result, Type) {
  if (operands.some(Number.isNaN)) return "UntaggedNaN";
  if (result === "nan") return "InvalidOperation";
  if (result === "true" || result === "false") return result;
  const [value] = arrayOfBits([BigInt(`0x${result}`)], Type);
  if (Number.isFinite(value) || !operands.every(Number.isFinite)) return BigInt(`0x${result}`).toString(16);
  return op === "div" && operands[1] === 0 ? "DivisionByZero" : "Overflow";
}
