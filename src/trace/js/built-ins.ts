// Lists the built-ins whose arguments are watched where they are called. A wrapper would slow them too much.

export type Conversion = "text" | "integer" | "length" | "timer" | "date" | "store" | "bytes";

const each = (conversion: Conversion, names: string): [string, Conversion][] =>
  names.split(/\s+/).map((name) => [name, conversion]);

const INTEGERS = "Int8 Uint8 Int16 Uint16 Int32 Uint32".split(" ");
const DATE_PARTS = "FullYear Month Date Hours Minutes Seconds Milliseconds".split(" ");
const BUFFER_WRITES = ["Int", "UInt", "Uint"].flatMap((sign) =>
  "LE BE 8 16LE 16BE 32LE 32BE".split(" ").map((width) => `write${sign}${width}`),
);

/** What each does to a number, by the name that it is called or constructed under. */
export const CONVERSIONS: ReadonlyMap<string, Conversion> = new Map([
  ...each(
    "text",
    "String Error TypeError RangeError encodeURI encodeURIComponent btoa alert replace replaceAll",
  ),
  ...each("timer", "setTimeout setInterval timeout"),
  ...each(
    "length",
    `Array ArrayBuffer SharedArrayBuffer Uint8ClampedArray Float16Array Float32Array Float64Array
    BigInt64Array BigUint64Array ${INTEGERS.map((type) => `${type}Array`).join(" ")} alloc allocUnsafe repeat`,
  ),
  ...each(
    "integer",
    `BigInt imul clz32 at charAt charCodeAt codePointAt fromCharCode fromCodePoint slice substr
    substring subarray splice padStart padEnd copyWithin toFixed toPrecision toExponential
    ${[...INTEGERS.map((type) => `set${type}`), ...BUFFER_WRITES].join(" ")}`,
  ),
  ...each("date", ["setTime", ...DATE_PARTS.flatMap((part) => [`set${part}`, `setUTC${part}`])].join(" ")),
  ...each("bytes", "setFloat16 setFloat32 setFloat64 writeFloatLE writeFloatBE writeDoubleLE writeDoubleBE"),
  ...each("store", "push"),
]);

/** The arguments that are converted, where the others are only stored or are not numbers. */
export function isConverted(name: string, position: number, count: number): boolean {
  if (name === "splice") return position < 2;
  if (name === "Array") return count === 1;
  if (name === "setTimeout" || name === "setInterval") return position < 2;
  return !name.startsWith("pad") || position === 0;
}

/** Gives NaN past the end of a string. Parsers do that on purpose, and compare what they get. */
export const CHARACTER_READ = "charCodeAt";
