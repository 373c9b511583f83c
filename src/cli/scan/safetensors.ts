// The header of a .safetensors file: a length, then JSON that places each tensor.
import { describe } from "../../core/engine/describe.js";
import { dataBytesOf, type ElementType, type Layout, lengthOf, type Passed, plainLayout } from "./layout.js";
import { cutShort, damaged, readMembers } from "./members.js";
import { type Source, truncated } from "./source.js";

/** The format's own limit. */
const MAX_HEADER_BYTES = 100_000_000;
const MAX_SHARED_LAYOUTS = 1000;
const MAX_DIMENSIONS = 64;
const FLOATS = new Map<string, ElementType>([
  ["F64", "f64"],
  ["F32", "f32"],
  ["F16", "f16"],
  ["BF16", "bf16"],
  ["C64", "f32"],
]);

export interface Tensor {
  readonly name: string;
  readonly contents: Layout | Passed;
  readonly start: number;
  readonly end: number;
}

export function isSafetensors(head: Buffer): boolean {
  const text = head.toString("latin1", 8);
  if (!/^\s*\{\s*["}]/.test(text)) return false;
  // As an f64, so small a length is a subnormal. One that lies is known by the JSON after it.
  return head.readUInt32LE(4) === 0
    ? head.readUInt32LE(0) > 0
    : head.subarray(0, 8).some((byte) => byte < 9 || byte > 126) &&
        /"(data_offsets|__metadata__)"/.test(text);
}

function isCounts(value: unknown): value is number[] {
  return Array.isArray(value) && value.every((item) => Number.isSafeInteger(item) && item >= 0);
}

function tensorOf(name: string, entry: unknown): Tensor {
  const { dtype, shape, data_offsets: offsets } = Object(entry);
  if (
    typeof dtype !== "string" ||
    !isCounts(shape) ||
    shape.length > MAX_DIMENSIONS ||
    !isCounts(offsets) ||
    offsets.length !== 2 ||
    offsets[0] > offsets[1]
  )
    throw damaged(`${describe(name)} needs a valid dtype, shape and data_offsets`);
  const [start, end] = offsets;
  const bytes = end - start;
  const placed = (contents: Layout | Passed, needed: number): Tensor => {
    if (needed !== bytes)
      throw damaged(`the shape of ${describe(name)} needs ${needed} bytes, and it has ${bytes}`);
    return { name, contents, start, end };
  };
  const type = FLOATS.get(dtype);
  if (type) {
    const layout = { ...plainLayout(type, shape), isComplex: dtype === "C64" };
    return placed(layout, dataBytesOf(layout));
  }
  const [isWhole, bits] = dtype.match(/^(?:BOOL|[IU](8|16|32|64))$/) ?? [];
  if (isWhole) {
    const reason = bits ? "integers" : "booleans";
    return placed({ dtype, reason, mayHoldNaN: false, bytes }, (lengthOf({ shape }) * Number(bits ?? 8)) / 8);
  }
  const reason = `its dtype is ${describe(dtype)}; snan reads F64, F32, F16, BF16 and C64`;
  return placed({ dtype, reason, mayHoldNaN: true, bytes }, bytes);
}

async function readHeader(source: Source): Promise<Tensor[]> {
  const prefix = Buffer.alloc(8);
  if ((await source.read(prefix)) < 8) throw cutShort();
  const length = prefix.readBigUInt64LE();
  if (length > MAX_HEADER_BYTES)
    throw damaged(`it claims ${length} bytes, and the limit is ${MAX_HEADER_BYTES}`);
  if (length > (source.remaining ?? length)) throw cutShort();
  const tensors = new Map<string, Tensor>();
  // A model repeats a few layouts many times, and sharing them saves most of the memory.
  const layouts = new Map<string, Tensor["contents"]>();
  await readMembers(source, Number(length), "__metadata__", (name, entry) => {
    const { contents, start, end } = tensorOf(name, entry);
    const key = JSON.stringify(contents);
    if (layouts.size < MAX_SHARED_LAYOUTS && !layouts.has(key)) layouts.set(key, contents);
    tensors.set(name, { name, contents: layouts.get(key) ?? contents, start, end });
  });
  return [...tensors.values()];
}

/** The tensors in the file's order. They must cover the data, or a NaN could lie between them. */
export async function readTensors(source: Source): Promise<Tensor[]> {
  const tensors = (await readHeader(source)).sort((a, b) => a.start - b.start || a.end - b.end);
  let covered = 0;
  for (const { name, start, end } of tensors) {
    if (start !== covered)
      throw damaged(`${describe(name)} ${start < covered ? "overlaps another tensor" : "follows a gap"}`);
    covered = end;
  }
  if (covered > (source.remaining ?? covered)) throw truncated(covered, source.remaining ?? 0);
  return tensors;
}
