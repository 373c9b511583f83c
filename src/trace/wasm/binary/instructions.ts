// Decodes the instructions of WebAssembly 3.0, with threads, legacy exceptions and wide arithmetic.
// The decoder is snan's own, as the published ones either lag behind the instruction set or are large.
import { type Reader, Unsupported } from "./bytes.js";

export interface Shape {
  readonly name: "f32" | "f64" | "f32x4" | "f64x2";
  readonly valueType: number;
  /** Takes a value twice, and leaves whether any lane is NaN. */
  readonly hasNaN: readonly number[];
}

export const [F32, F64, V128] = [0x7d, 0x7c, 0x7b];

export const SHAPES: readonly Shape[] = [
  { name: "f32", valueType: F32, hasNaN: [0x5c] }, // f32.ne
  { name: "f64", valueType: F64, hasNaN: [0x62] }, // f64.ne
  { name: "f32x4", valueType: V128, hasNaN: [0xfd, 0x42, 0xfd, 0x53] }, // f32x4.ne, v128.any_true
  { name: "f64x2", valueType: V128, hasNaN: [0xfd, 0x48, 0xfd, 0x53] }, // f64x2.ne, v128.any_true
];

/** An operation that computes, and gives NaN for a NaN operand. `neg`, `abs`, `copysign` and `pmin` only move bits. */
export interface Arithmetic {
  readonly name: string;
  readonly shape: Shape;
  readonly arity: number;
  readonly prefix: number;
  readonly code: number;
  /** Present where it makes no NaN. A guard tests for one, or hands it on, and so excuses a function's orderings. */
  readonly use?: "integer" | "order" | "guard";
}

type Skip = (reader: Reader) => unknown;

export interface Instruction {
  readonly skipImmediates: Skip;
  /** -1 where the effect on the stack is not tracked. That only ends the expressions in progress. */
  readonly pops: number;
  readonly pushes: number;
  arithmetic?: Arithmetic;
  conversion?: Arithmetic;
}

const none: Skip = () => undefined;
const index: Skip = (reader) => reader.integer();
const twoIndices: Skip = (reader) => [reader.integer(), reader.integer()];
const heapType: Skip = (reader) => reader.heapType();
const fixed =
  (size: number): Skip =>
  (reader) =>
    (reader.position += size);
const blockType: Skip = (reader) => (reader.peek() >> 6 === 1 ? reader.valueType() : reader.integer());
const branchTable: Skip = (reader) => [reader.vector(() => reader.integer()), reader.integer()];
const valueTypes: Skip = (reader) => reader.vector(() => reader.valueType());
const catchTable: Skip = (reader) => [
  blockType(reader),
  reader.vector(() => (reader.byte() < 2 ? twoIndices : index)(reader)),
];
const branchOnCast: Skip = (reader) => [
  reader.byte(),
  reader.integer(),
  reader.heapType(),
  reader.heapType(),
];
const memory: Skip = (reader) => {
  const flags = reader.integer();
  if (flags & 0x20) throw new Unsupported("it uses an atomic access with a memory order");
  return (flags & 0x40 ? twoIndices : index)(reader);
};
const memoryAndLane: Skip = (reader) => [memory(reader), reader.byte()];

/** Opcodes in hex, singly or in ranges; how to skip their immediates; then pops and pushes, if tracked. */
type Row = [opcodes: string, skipImmediates: Skip, pops?: number, pushes?: number];

const [PLAIN, GC, MISC, SIMD, ATOMIC] = [0, 0xfb, 0xfc, 0xfd, 0xfe];

const ROWS: Record<number, Row[]> = {
  [PLAIN]: [
    ["00-01 05 0a-0b 0f 19 d1 d3-d4", none],
    ["02-04 06", blockType],
    ["07-09 0c-0d 10 12 14-15 18 25-26 3f-40 d2 d5-d6", index],
    ["0e", branchTable],
    ["11 13", twoIndices],
    ["1a", none, 1, 0], // drop
    ["1b", none, 3, 1], // select
    ["1c", valueTypes],
    ["1f", catchTable],
    ["20 23 41-42", index, 0, 1], // local.get, global.get, integer constants
    ["21 24", index, 1, 0], // local.set, global.set
    ["22", index, 1, 1], // local.tee
    ["28-35", memory, 1, 1], // loads
    ["36-3e", memory, 2, 0], // stores
    ["43", fixed(4), 0, 1], // f32.const
    ["44", fixed(8), 0, 1], // f64.const
    ["45 50 67-69 79-7b 8b-91 99-9f a7-c4", none, 1, 1], // unary operations and conversions
    ["46-4f 51-66 6a-78 7c-8a 92-98 a0-a6", none, 2, 1], // binary operations and comparisons
    ["d0", heapType],
  ],
  [GC]: [
    ["00-01 06-07 0b-0e 10", index],
    ["02-05 08-0a 11-13", twoIndices],
    ["0f 1a-1e", none],
    ["14-17", heapType],
    ["18-19", branchOnCast],
  ],
  [MISC]: [
    ["00-07", none, 1, 1], // saturating conversions
    ["08 0a 0c 0e", twoIndices],
    ["09 0b 0d 0f-11", index],
    ["13-16", none],
  ],
  [SIMD]: [
    ["00-0a 5c-5d", memory, 1, 1], // loads
    ["0b", memory, 2, 0], // v128.store
    ["0c", fixed(16), 0, 1], // v128.const
    ["0d", fixed(16), 2, 1], // i8x16.shuffle
    ["0f-14", none, 1, 1], // splats
    ["15-22", fixed(1)],
    ["54-5b", memoryAndLane],
    ["0e 23-53 5e-113", none],
  ],
  [ATOMIC]: [
    ["00-02 10-4e", memory],
    ["03", fixed(1)],
  ],
};

// biome-ignore format: a table
const ARITHMETIC: [name: string, arity: number, ...codeForEachShape: (number | undefined)[]][] = [
  ["ceil",          1, 0x8d,      0x9b,      0x67,  0x74],
  ["floor",         1, 0x8e,      0x9c,      0x68,  0x75],
  ["trunc",         1, 0x8f,      0x9d,      0x69,  0x7a],
  ["nearest",       1, 0x90,      0x9e,      0x6a,  0x94],
  ["sqrt",          1, 0x91,      0x9f,      0xe3,  0xef],
  ["add",           2, 0x92,      0xa0,      0xe4,  0xf0],
  ["sub",           2, 0x93,      0xa1,      0xe5,  0xf1],
  ["mul",           2, 0x94,      0xa2,      0xe6,  0xf2],
  ["div",           2, 0x95,      0xa3,      0xe7,  0xf3],
  ["min",           2, 0x96,      0xa4,      0xe8,  0xf4],
  ["max",           2, 0x97,      0xa5,      0xe9,  0xf5],
  ["relaxed_madd",  3, undefined, undefined, 0x105, 0x107],
  ["relaxed_nmadd", 3, undefined, undefined, 0x106, 0x108],
];

/** Each is the signed form, and the next code is the unsigned one. */
// biome-ignore format: a table
const CONVERSIONS: [name: string, prefix: number, ...codeForEachShape: (number | undefined)[]][] = [
  ["i32.trunc",           PLAIN, 0xa8,      0xaa],
  ["i64.trunc",           PLAIN, 0xae,      0xb0],
  ["i32.trunc_sat",       MISC,  0x00,      0x02],
  ["i64.trunc_sat",       MISC,  0x04,      0x06],
  ["i32x4.trunc_sat",     SIMD,  undefined, undefined, 0xf8,  0xfc],
  ["i32x4.relaxed_trunc", SIMD,  undefined, undefined, 0x101, 0x103],
];

function addConversions(tables: Instruction[][]): void {
  for (const [stem, prefix, ...codes] of CONVERSIONS) {
    for (const [i, shape] of SHAPES.entries()) {
      const signed = codes[i];
      if (signed === undefined) continue;
      for (const code of [signed, signed + 1]) {
        const name = `${stem}_${shape.name}_${code === signed ? "s" : "u"}`;
        tables[prefix][code].conversion = { name, shape, arity: 1, prefix, code, use: "integer" };
      }
    }
  }
}

function buildTables(): Instruction[][] {
  const tables: Instruction[][] = [];
  for (const [prefix, rows] of Object.entries(ROWS)) {
    const table: Instruction[] = [];
    tables[Number(prefix)] = table;
    for (const [opcodes, skipImmediates, pops = -1, pushes = 0] of rows) {
      for (const range of opcodes.split(" ")) {
        const [first, last = first] = range.split("-").map((hex) => Number.parseInt(hex, 16));
        for (let code = first; code <= last; code++)
          table[code] = { skipImmediates, pops, pushes, arithmetic: undefined, conversion: undefined };
      }
    }
  }
  for (const [name, arity, ...codes] of ARITHMETIC) {
    for (const [i, shape] of SHAPES.entries()) {
      const [prefix, code] = [shape.valueType === V128 ? SIMD : PLAIN, codes[i]];
      if (code !== undefined)
        tables[prefix][code].arithmetic = { name: `${shape.name}.${name}`, shape, arity, prefix, code };
    }
  }
  addConversions(tables);
  return tables;
}

const TABLES = buildTables();

/** Reads one instruction, immediates and all. */
export function readInstruction(reader: Reader): Instruction {
  const start = reader.position;
  const first = reader.byte();
  const code = first < GC ? first : reader.integer();
  const instruction = TABLES[first < GC ? PLAIN : first]?.[code];
  if (!instruction) {
    const opcode = (first < GC ? [first] : [first, code]).map((part) => `0x${part.toString(16)}`).join(" ");
    throw new Unsupported(`it has an unknown instruction, ${opcode}, at offset 0x${start.toString(16)}`);
  }
  instruction.skipImmediates(reader);
  return instruction;
}

export const [END, GLOBAL_GET, GLOBAL_SET] = [0x0b, 0x23, 0x24];
export const [IF, CALL, LOCAL_GET, LOCAL_SET, LOCAL_TEE, I32_CONST] = [0x04, 0x10, 0x20, 0x21, 0x22, 0x41];
export const [ELSE, RETURN, DROP, NO_RESULT] = [0x05, 0x0f, 0x1a, 0x40];
