// The typed face of `assembly/modules/tracer.ts`.
import { compileModule, exportsOf } from "../../core/engine/load.js";
import { base64 } from "../../generated/tracer.js";

export interface TracerHost {
  birth32(id: number, ...operands: number[]): number;
  birth64(id: number, ...operands: number[]): bigint;
  use(id: number, bits: bigint): boolean;
}

type Settlers = Record<`settle${"F32" | "F64" | "F32x4" | "F64x2"}`, WebAssembly.ImportValue>;
type Layout = Record<`HEAD_${"" | "MASK_"}${32 | 64}` | "LOST_IN_F16", { value: number | bigint }>;

export interface TracerExports extends Settlers, Layout {
  reserve(sites: number): void;
  allow(tally: number, carrier: bigint, credit: number): void;
  takeTally(): number;
  takeCount(tally: number): number;
  latestBirth(tally: number): number;
  forgetUses(): void;
}

/** A value has a tag if its bits under `mask` are `head`, and some under `tagBits` are set. */
export interface TagTest {
  readonly mask: bigint;
  readonly head: bigint;
  readonly tagBits: bigint;
  /** All that lies below the quiet bit. */
  readonly payloadWidth: number;
}

let module: WebAssembly.Module | undefined;
let tests: Record<32 | 64, TagTest> | undefined;

export function instantiateTracer(host: TracerHost): TracerExports {
  module ??= compileModule("tracer", base64);
  return exportsOf<TracerExports>(module, { tracer: { ...host } });
}

function readTagTests(): Record<32 | 64, TagTest> {
  const layout = instantiateTracer({ birth32: () => 0, birth64: () => 0n, use: () => true });
  const testFor = (width: 32 | 64, payloadWidth: number): TagTest => ({
    mask: BigInt(layout[`HEAD_MASK_${width}`].value),
    head: BigInt(layout[`HEAD_${width}`].value),
    // Widening moves a payload up, whole.
    tagBits: BigInt(layout.LOST_IN_F16.value) << BigInt(payloadWidth - 22),
    payloadWidth,
  });
  return { 32: testFor(32, 22), 64: testFor(64, 51) };
}

export function tagTest(width: 32 | 64): TagTest {
  tests ??= readTagTests();
  return tests[width];
}
