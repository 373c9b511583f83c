// Says what a marker does at each of the compiler's SIMD built-ins. A lane follows the rule of its scalar.
import type { Mode } from "./markers.js";

export interface VectorRule {
  readonly operation: string;
  /** The method of `Vectors`. Without one, the built-in cannot be checked. */
  readonly test?: string;
  /** It is `undefined` for a generic built-in, whose type argument says. */
  readonly lane?: "f32" | "f64";
}

const BUILT_IN = /^~lib\/builtins\/(v128|(f32)x4|(f64)x2|i32x4)\.(relaxed_)?(\w+)$/;
const ORDERINGS = ["lt", "le", "gt", "ge"];
const STEPS = ["add", "sub", "mul", "div", "neg", "abs", "sqrt", "ceil", "floor", "trunc", "nearest"];
/** These round once or twice, as the machine chooses, so no step can be named. */
const FUSED = ["madd", "nmadd"];

export function vectorRule(internalName: string, mode: Mode): VectorRule | undefined {
  const [, shape, narrow, wide, relaxed, name] = internalName.match(BUILT_IN) ?? [];
  if (!name || mode === "off") return undefined;
  // A truncation names the integers that it gives. From f64, it fills half the lanes with zero.
  if (name.startsWith("trunc_") || (relaxed && name === "trunc"))
    return { operation: "toInt32", test: "use", lane: name.endsWith("zero") ? "f64" : "f32" };
  if (shape === "i32x4") return undefined;
  const lane = (narrow ?? wide) as VectorRule["lane"];
  if (ORDERINGS.includes(name)) return { operation: name, test: "use", lane };
  if (/^p?(min|max)$/.test(name)) {
    const passing = relaxed ? "passOn" : name.startsWith("p") ? "passOnSecond" : "restore";
    return { operation: name.slice(-3), test: mode === "operators" ? "use" : passing, lane };
  }
  if (mode === "uses") return undefined;
  if (FUSED.includes(name)) return { operation: `relaxed_${name}`, lane };
  const test = mode === "operators" ? "result" : "deferResult";
  return STEPS.includes(name) ? { operation: name === "nearest" ? "round" : name, test, lane } : undefined;
}
