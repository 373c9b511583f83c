// The header of NumPy's .npy format, versions 1 to 3.
import { describe } from "../../core/engine/describe.js";
import { UsageError } from "../usage.js";
import { dataBytesOf, type ElementType, type Layout, lengthOf, type Passed } from "./layout.js";
import type { Source } from "./source.js";

/** NumPy itself refuses a header over 10,000 bytes unless told otherwise. */
const MAX_HEADER_BYTES = 65_536;

const MAGIC = "\x93NUMPY";
const TYPES: Record<string, ElementType> = { 8: "f64", 4: "f32", 2: "f16" };
const OTHER_DTYPES: Record<string, string> = {
  i: "integers",
  u: "integers",
  b: "booleans",
  c: "complex long doubles",
  V: "opaque bytes, as bfloat16 is saved",
  O: "Python objects",
  S: "text",
  U: "text",
  M: "dates",
  m: "durations",
  f: "long doubles",
};
const FIELD = /\s*(['"])(\w+)\1\s*:\s*(?:(['"])(.*?)\3|(True|False)|\(([\d\sL,]*)\))\s*(?:,|(?=\}))/gy;

export function isNpy(head: Buffer): boolean {
  return head.length > 0 && MAGIC.startsWith(head.toString("latin1", 0, MAGIC.length));
}

function damaged(reason: string): UsageError {
  return new UsageError(`its .npy header is damaged: ${reason}`);
}

/** The header is a Python dictionary with three keys. */
function readFields(text: string): Map<string, string | boolean | number[]> {
  const body = text.trim();
  const matches = body.startsWith("{") ? [...body.slice(1).matchAll(FIELD)] : [];
  const rest = body.slice(1 + matches.reduce((sum, [whole]) => sum + whole.length, 0));
  if (rest.trim() !== "}") throw damaged(`cannot read ${describe(rest.trim())}`);
  const extents = (list: string): number[] =>
    list
      .trim()
      .replace(/,$/, "")
      .split(",")
      .map((item) => (/^\s*\d+L?\s*$/.test(item) ? Number.parseInt(item, 10) : NaN));
  return new Map(
    matches.map(([, , key, , string, flag, tuple]) => [
      key,
      string ?? (flag ? flag === "True" : tuple.trim() ? extents(tuple) : []),
    ]),
  );
}

/** Reads up to the first value. */
export async function readNpy(source: Source): Promise<Layout | Passed> {
  const truncated = (): UsageError => new UsageError("it is truncated, inside its .npy header");
  const start = await source.peek(12);
  if (start.length < 12) throw truncated();
  const [major, minor] = [start[6], start[7]];
  if (major < 1 || major > 3 || minor !== 0)
    throw new UsageError(`it has .npy version ${major}.${minor}; snan reads 1.0 to 3.0`);
  const textOffset = major === 1 ? 10 : 12;
  const dataOffset = textOffset + start.readUIntLE(8, textOffset - 8);
  if (dataOffset > MAX_HEADER_BYTES)
    throw damaged(`it claims ${dataOffset} bytes, and the limit is ${MAX_HEADER_BYTES}`);
  const header = Buffer.alloc(dataOffset);
  if ((await source.read(header)) < dataOffset) throw truncated();

  const text = header.toString(major === 3 ? "utf8" : "latin1", textOffset);
  if (/['"]descr['"]\s*:\s*[[(]/.test(text)) {
    const reason = "it holds records (a structured dtype); save one float column alone";
    return { dtype: "records", reason, mayHoldNaN: true, bytes: undefined };
  }
  const fields = readFields(text);
  const [descr, isFortranOrder, shape] = ["descr", "fortran_order", "shape"].map((key) => fields.get(key));
  if (
    typeof descr !== "string" ||
    typeof isFortranOrder !== "boolean" ||
    !Array.isArray(shape) ||
    fields.size !== 3
  ) {
    throw damaged("it must have descr, fortran_order and shape, and nothing else");
  }
  const [, order, code, digits] = descr.match(/^([<>=|]?)([a-zA-Z])(\d*)(?:\[\w+\])?$/) ?? [];
  const isComplex = code === "c";
  const type = code === "f" || isComplex ? TYPES[Number(digits) / (isComplex ? 2 : 1)] : undefined;
  const contents = type
    ? { type, isComplex, isBigEndian: order === ">", isFortranOrder, shape }
    : passed(descr, code, digits, shape);
  const bytes = "type" in contents ? dataBytesOf(contents) : (contents.bytes ?? 0);
  if (![...shape, bytes].every(Number.isSafeInteger)) throw damaged("its shape is impossible");
  return contents;
}

function passed(dtype: string, code: string, digits: string, shape: number[]): Passed {
  const contents = OTHER_DTYPES[code];
  const isSized = contents !== undefined && code !== "O" && digits !== "";
  const mayHoldNaN = !isSized || "fcV".includes(code);
  const reason = `its dtype is ${describe(dtype)}${contents ? ` (${contents})` : ""}; snan reads f2, f4, f8, c8 and c16`;
  const bytes = isSized ? lengthOf({ shape }) * Number(digits) * (code === "U" ? 4 : 1) : undefined;
  return { dtype, reason: mayHoldNaN ? reason : contents, mayHoldNaN, bytes };
}
