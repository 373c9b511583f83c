// The built-in functions that use a number, by name, and which of their arguments they use.

export interface UsedArguments {
  readonly first: number;
  readonly last: number;
  /** A pattern for the classes whose method uses them, where another's takes a NaN as it is. */
  readonly type?: string;
}

const words = (text: string): string[] => text.trim().split(/\s+/);
const entries = (names: string, ...used: UsedArguments[]): [string, UsedArguments[]][] =>
  words(names).map((name) => [name, used]);
const range = (first: number, last = first, type?: string): UsedArguments => ({ first, last, type });

const INTEGERS = "/Int\\d|Uint/";
const ALL = range(0, Infinity);
const DATE_FIELDS = "FullYear Month Date Hours Minutes Seconds Milliseconds";
const INTEGER_TYPES = "Int8 Uint8 Int16 Uint16 Int32 Uint32 BigInt64 BigUint64";
const FLOAT_TYPES = "Float16 Float32 Float64";
const spelled = (pattern: string, names: string): string => names.replace(/\w+/g, pattern);

export const METHODS: ReadonlyMap<string, readonly UsedArguments[]> = new Map([
  ...entries("at charAt charCodeAt codePointAt repeat flat resize grow transfer clz32", range(0)),
  ...entries("toFixed toPrecision toExponential toString", range(0)),
  ...entries("slice substring substr subarray splice toSpliced padStart padEnd imul", range(0, 1)),
  ...entries("indexOf lastIndexOf includes startsWith endsWith split replace replaceAll", range(1)),
  ...entries("copyWithin fromCharCode fromCodePoint UTC setTime setYear", ALL),
  ...entries(spelled("set$& setUTC$&", DATE_FIELDS), ALL),
  ...entries(spelled("get$&", `${INTEGER_TYPES} ${FLOAT_TYPES}`), range(0)),
  ...entries(spelled("set$&", FLOAT_TYPES), range(0)),
  ...entries(spelled("set$&", INTEGER_TYPES), range(0, 1)),
  ...entries(spelled("writeInt$& writeUInt$& writeUint$&", "8 16LE 16BE 32LE 32BE LE BE"), range(0, 1)),
  ...entries("format formatToParts formatRange formatRangeToParts select selectRange", range(0, 1, "/Intl/")),
  ...entries("concat", range(0, Infinity, "/String/")),
  ...entries("of", range(0, Infinity, INTEGERS)),
  ...entries("set", range(1, 1, "/Array/")),
  ...entries("fill", range(0, 0, INTEGERS), range(1, 2)),
  ...entries("with", range(0), range(1, 1, INTEGERS)),
]);

export const INTEGER_ARRAYS: readonly string[] = words(spelled("$&Array", `${INTEGER_TYPES} Uint8Clamped`));

/** Called or constructed. */
export const GLOBALS: ReadonlyMap<string, readonly UsedArguments[]> = new Map([
  ...entries("BigInt Array ArrayBuffer SharedArrayBuffer", range(0)),
  ...entries(`DataView ${INTEGER_ARRAYS.join(" ")} ${spelled("$&Array", FLOAT_TYPES)}`, range(0, 2)),
  ...entries("setTimeout setInterval", range(1)),
  ...entries("Date", ALL),
]);

export const MAKES_TEXT: readonly string[] = words("String encodeURI encodeURIComponent");
/** Methods that make text of the number that they are called on. */
export const NUMBER_TO_TEXT: readonly string[] = words(
  "toFixed toPrecision toExponential toString toLocaleString",
);
export const LIST_TO_TEXT: readonly string[] = words("join toString toLocaleString");
/** Methods whose callback gives an order, or in an integer array, an element. */
export const USES_RESULTS: readonly string[] = words("sort toSorted map");
/** These drop a NaN's payload, or give an ordinary number for it. */
export const DROPS_EXCEPTION: readonly string[] = words("pow max min hypot");

export function isWatchedMethod(name: string): boolean {
  return (
    METHODS.has(name) || [NUMBER_TO_TEXT, LIST_TO_TEXT, USES_RESULTS].some((list) => list.includes(name))
  );
}
