// Writes the functions that a rewritten file declares for itself. They are hoisted, so that they are there even for a
// function that an import cycle calls early. Where there is no runtime, the code runs untraced.
import { RUNTIME } from "./table.js";

const HAS_RUNTIME = `typeof ${RUNTIME}=="object"`;
/** In place of an entry's index, it makes the operation run as it does where there is no runtime. */
export const UNTRACED = -1;

/** A formula's values by role: a leaf, a step's result, the holder that it is stored in, or something else. */
export type Role = "l" | "r" | "h" | "o";

/** The runtime's stacks start below the function that the code called, which a helper passes as `this`. */
export function dispatcher(name: string, table: string, isPartial: boolean): string {
  const guard = isPartial ? `i!=${UNTRACED}&&` : "";
  const run = `${RUNTIME}.run(typeof this=="function"?this:${name},${table},i,v)`;
  return `function ${name}(i,...v){v=${guard}${HAS_RUNTIME}?${run}:v[v.length-1];return v}`;
}

/**
 * Stands between a formula and the dispatcher, and is small enough to be inlined. An infinity that came from a leaf,
 * or a NaN that the hardware has handed on with its tag, needs no more done. The last value is the formula's.
 */
export function passingOn(name: string, dispatcher: string, roles: readonly Role[], what: string): string {
  const values = roles.map((_, i) => `v${i}`);
  const x = values[values.length - 1];
  const of = (role: Role): string[] => values.slice(0, -1).filter((_, i) => roles[i] === role);
  const isInfinite = (names: string[]): string =>
    `(${names.map((v) => `${v}===1/0||${v}===-1/0`).join("||") || "!1"})`;
  const isTagged = [
    `${HAS_RUNTIME}&&${RUNTIME}.carries(${x})`,
    ...of("r").map((v) => `(${v}===${v}||${RUNTIME}.carries(${v}))`),
    ...of("h").map((v) => `${RUNTIME}.keeps(${v})`),
  ];
  const ifInfinite = what.includes("I") ? `${isInfinite([x])}&&${isInfinite(of("l"))}` : "!1";
  const test = `${x}===${x}?${ifInfinite}:${what.includes("N") ? isTagged.join("&&") : "!1"}`;
  return `function ${name}(i,${values}){if(!(${test}))${x}=${dispatcher}.call(${name},i,${values});return ${x}}`;
}

export function floatsTest(name: string): string {
  return `function ${name}(a){return ${HAS_RUNTIME}&&${RUNTIME}.holdsFloats(a)}`;
}

export function listTest(name: string): string {
  return `function ${name}(a){return typeof a=="object"&&${HAS_RUNTIME}&&${RUNTIME}.mayListNaN(a)}`;
}

export function textCounter(name: string): string {
  return `function ${name}(){return ${HAS_RUNTIME}?${RUNTIME}.texts[0]:0}`;
}
