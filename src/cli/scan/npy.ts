// The header of NumPy's .npy format, versions 1 to 3.
import { describe } from "../../engine/describe.js";
import { UsageError } from "../usage.js";

export type ElementType = "f64" | "f32" | "f16";

/** How a file's values are laid out. */
export interface Layout {
  readonly type: ElementType;
  readonly isBigEndian: boolean;
  readonly isFortranOrder: boolean;
  readonly shape: readonly number[];
  readonly dataOffset: number;
}

export const WIDTH: Record<ElementType, number> = { f64: 8, f32: 4, f16: 2 };
/** NumPy itself refuses a header over 10,000 bytes unless told otherwise. */
export const MAX_HEADER_BYTES = 65_536;

const MAGIC = "\x93NUMPY";
const TYPES: Record<string, ElementType> = { 8: "f64", 4: "f32", 2: "f16" };
const OTHER_DTYPES: Record<string, string> = {
  i: "integers",
  u: "integers",
  b: "booleans",
  c: "complex numbers",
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

export function lengthOf({ shape }: Layout): number {
  return shape.includes(0) ? 0 : shape.reduce((product, extent) => product * extent, 1);
}

export function dataBytesOf(layout: Layout): number {
  return lengthOf(layout) * WIDTH[layout.type];
}

function damaged(reason: string): UsageError {
  return new UsageError(`its .npy header is damaged: ${reason}`);
}

/** The header is a Python dictionary with three keys. */
function readFields(text: string): Map<string, string | boolean | number[]> {
  if (/['"]descr['"]\s*:\s*[[(]/.test(text))
    throw new UsageError("it holds records (a structured dtype); save one float column alone");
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

export function readNpyHeader(head: Buffer): Layout {
  const truncated = (): UsageError => new UsageError("it is truncated, inside its .npy header");
  if (head.length < 12) throw truncated();
  const [major, minor] = [head[6], head[7]];
  if (major < 1 || major > 3 || minor !== 0)
    throw new UsageError(`it has .npy version ${major}.${minor}; snan reads 1.0 to 3.0`);
  const textOffset = major === 1 ? 10 : 12;
  const dataOffset = textOffset + head.readUIntLE(8, textOffset - 8);
  if (dataOffset > MAX_HEADER_BYTES)
    throw damaged(`it claims ${dataOffset} bytes, and the limit is ${MAX_HEADER_BYTES}`);
  if (dataOffset > head.length) throw truncated();

  const fields = readFields(head.toString(major === 3 ? "utf8" : "latin1", textOffset, dataOffset));
  const [descr, isFortranOrder, shape] = ["descr", "fortran_order", "shape"].map((key) => fields.get(key));
  if (
    typeof descr !== "string" ||
    typeof isFortranOrder !== "boolean" ||
    !Array.isArray(shape) ||
    fields.size !== 3
  ) {
    throw damaged("it must have descr, fortran_order and shape, and nothing else");
  }
  const [, order, size] = descr.match(/^([<>=]?)f([248])$/) ?? [];
  if (!size) {
    const contents = OTHER_DTYPES[descr.match(/^[<>=|]?([a-zA-Z])/)?.[1] ?? ""];
    throw new UsageError(
      `its dtype is ${describe(descr)}${contents ? ` (${contents})` : ""}; snan reads f2, f4 and f8`,
    );
  }
  const layout = { type: TYPES[size], isBigEndian: order === ">", isFortranOrder, shape, dataOffset };
  if (![...shape, dataBytesOf(layout)].every(Number.isSafeInteger)) throw damaged("its shape is impossible");
  return layout;
}

/** The indices, in the array's shape, of the value that is `position`th in the file. */
export function indicesOf(position: number, { shape, isFortranOrder }: Layout): number[] {
  const indices = shape.map(() => 0);
  let rest = position;
  for (const axis of isFortranOrder ? shape.keys() : [...shape.keys()].reverse()) {
    indices[axis] = rest % shape[axis];
    rest = Math.floor(rest / shape[axis]);
  }
  return indices;
}
