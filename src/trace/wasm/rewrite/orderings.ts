// Finds where a function orders floats, which uses a NaN, and where it tests for one or hands one on, which excuses
// that. Compilers write `isnan`, `isfinite` and `fmax` with the same instructions.
import { Reader } from "../binary/bytes.js";
import {
  type Arithmetic,
  END,
  GLOBAL_GET,
  LOCAL_GET,
  LOCAL_SET,
  LOCAL_TEE,
  RETURN,
  SHAPES,
} from "../binary/instructions.js";
import type { Probe } from "./expressions.js";

const SELECT = 0x1b;
// biome-ignore format: a table
const WIDTHS = [
  { shape: SHAPES[0], constant: 0x43, equal: 0x5b, less: 0x5d, sub: 0x93, toBits: 0xbc, store: 0x38, largest: 3.4e38 },
  { shape: SHAPES[1], constant: 0x44, equal: 0x61, less: 0x63, sub: 0xa1, toBits: 0xbd, store: 0x39, largest: 1.79e308 },
].map((width) => {
  const probeFor = (use: Arithmetic["use"]): Arithmetic => ({ name: use as string, shape: width.shape, arity: 1, prefix: 0, code: 0, use });
  return { ...width, order: probeFor("order"), guard: probeFor("guard") };
});
type Width = (typeof WIDTHS)[number];

/** `lt`, `gt`, `le` and `ge` follow each other, as `eq` and `ne` do. */
const orders = ({ less }: Width, opcode: number): boolean => opcode >= less && opcode <= less + 3;
const equates = ({ equal }: Width, opcode: number): boolean => opcode === equal || opcode === equal + 1;

class Instructions {
  /** The locals that are only ever given one constant. */
  readonly #constants = new Map<number, number | undefined>();

  constructor(
    private readonly bytes: Uint8Array,
    readonly starts: readonly number[],
  ) {
    for (let i = 0; i < starts.length; i++) {
      if (this.opcode(i) !== LOCAL_SET && this.opcode(i) !== LOCAL_TEE) continue;
      const local = this.#local(i) as number;
      this.#constants.set(local, this.#constants.has(local) ? undefined : this.literal(i - 1));
    }
  }

  opcode(i: number): number {
    return this.bytes[this.starts[i]];
  }

  #local(i: number): number | undefined {
    const isAccess = this.opcode(i) >= LOCAL_GET && this.opcode(i) <= LOCAL_TEE;
    return isAccess ? new Reader(this.bytes, this.starts[i] + 1).integer() : undefined;
  }

  literal(i: number): number | undefined {
    const width = WIDTHS.findIndex(({ constant }) => constant === this.opcode(i));
    if (width < 0) return undefined;
    const view = new DataView(this.bytes.buffer, this.bytes.byteOffset + this.starts[i] + 1);
    return width === 0 ? view.getFloat32(0, true) : view.getFloat64(0, true);
  }

  /** The value that an instruction leaves, if that is always the same. */
  constant(i: number): number | undefined {
    return this.literal(i) ?? this.#constants.get(this.#local(i) as number);
  }

  /** Whether the two operands of an instruction are one local. */
  hasTwins(i: number): boolean {
    const [first, second] = [this.opcode(i - 2), this.opcode(i - 1)];
    return second === LOCAL_GET && first !== LOCAL_SET && this.#local(i - 2) === this.#local(i - 1);
  }
}

function probeAt(code: Instructions, i: number, width: Width, results: readonly number[]): Probe | undefined {
  const { guard, order, shape } = width;
  const [opcode, offset] = [code.opcode(i), code.starts[i]];
  const probe = (conversion: Arithmetic, hasTwo = false, start = offset): Probe => ({
    start,
    end: start,
    offset,
    conversion,
    local: undefined,
    hasTwo,
  });
  if (orders(width, opcode)) {
    const use = code.hasTwins(i) || Math.abs(code.constant(i - 1) ?? 0) >= width.largest ? guard : order;
    return code.literal(i - 1) === undefined ? probe(use, true) : probe(use, false, code.starts[i - 1]);
  }
  // AssemblyScript writes `isFinite(x)` as `x - x == 0`.
  if (
    equates(width, opcode) &&
    code.literal(i - 1) === 0 &&
    code.opcode(i - 2) === width.sub &&
    code.hasTwins(i - 2)
  )
    return probe(guard, false, code.starts[i - 1]);
  const returns = (opcode === RETURN || i === code.starts.length - 1) && results.at(-1) === shape.valueType;
  // Unoptimised code keeps every value in a frame in memory, and starts by reading the stack's pointer.
  const storesChoice =
    opcode === width.store &&
    (code.opcode(i - 1) === SELECT || (code.opcode(i - 1) === END && code.opcode(0) !== GLOBAL_GET));
  const tests = opcode === width.toBits || (equates(width, opcode) && code.hasTwins(i));
  return tests || returns || storesChoice ? probe(guard) : undefined;
}

/** `starts` are those of all the function's instructions, and `results` the types that it returns. */
export function orderingProbes(
  bytes: Uint8Array,
  starts: readonly number[],
  results: readonly number[],
): Probe[] {
  if (!starts.some((start) => orders(WIDTHS[0], bytes[start]) || orders(WIDTHS[1], bytes[start]))) return [];
  const code = new Instructions(bytes, starts);
  const probes: Probe[] = [];
  for (let i = 0; i < starts.length; i++) {
    const probe = probeAt(code, i, WIDTHS[0], results) ?? probeAt(code, i, WIDTHS[1], results);
    if (probe) probes.push(probe);
  }
  return probes;
}
