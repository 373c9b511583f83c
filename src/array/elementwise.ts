// Runs an elementwise operation: whole blocks in a kernel or an unrolled loop, and tails and doubtful blocks one by one.

import { type FloatArray, isNarrow } from "../core/carriers/slots.js";
import { fails } from "../core/helpers/operations.js";
import type { MapLoop, MapName } from "./loop-types.js";
import { loopFor } from "./paths.js";
import { arenaOf, BLOCK, commonWorkspace, endOfBlocks, type Workspace } from "./workspace.js";

/** In the order of the enum in `assembly/kernels/map.ts`. */
const OPERATIONS = ["add", "sub", "mul", "div", "sqrt", "axpy"] as const;

export type Operation = (typeof OPERATIONS)[number];

/** Which operand is a number, in the order of the other enum there. */
export const NO_SCALAR = 0;
export const FIRST = 1;
export const SECOND = 2;

export interface Job {
  readonly operation: Operation;
  readonly a: FloatArray;
  /** `a` again, where there is no second array. */
  readonly b: FloatArray;
  /** The `k` of `axpy`, or a number in place of either array. */
  readonly scalar: number | undefined;
  readonly scalarPlace: typeof NO_SCALAR | typeof FIRST | typeof SECOND;
  readonly out: FloatArray;
}

/** What to do with a failed element: raise, or write a NaN to `out`. */
export interface Policy {
  /** `source[index]` is a NaN. */
  onException(source: FloatArray, index: number): void;
  onFailure(operation: string, operands: number[], result: number, index: number): void;
}

function compute(operation: Operation, x: number, y: number, k: number): number {
  switch (operation) {
    case "add":
      return x + y;
    case "sub":
      return x - y;
    case "mul":
      return x * y;
    case "div":
      return x / y;
    case "sqrt":
      return Math.sqrt(x);
    case "axpy":
      return k * x + y;
  }
}

/** Deals with a result that is not finite, in the terms of the scalar helpers. */
function settle(job: Job, policy: Policy, index: number, x: number, y: number, result: number): void {
  const { operation, scalar: k = 0 } = job;
  const left = operation === "axpy" ? k * x : x;
  if (x !== x) policy.onException(job.a, index);
  else if (y !== y) policy.onException(job.b, index);
  else if (operation === "axpy" && fails(left, k, x)) policy.onFailure("mul", [k, x], left, index);
  else if (!fails(result, left, y)) job.out[index] = result;
  else if (operation === "sqrt") policy.onFailure(operation, [x], result, index);
  else policy.onFailure(operation === "axpy" ? "add" : operation, [left, y], result, index);
}

function runElements(job: Job, policy: Policy, start: number, end: number): void {
  const { operation, a, b, out, scalar: k = 0 } = job;
  const scalarIsA = job.scalarPlace === FIRST && operation !== "axpy";
  const scalarIsB = job.scalarPlace === SECOND;
  const narrow = isNarrow(out);
  for (let index = start; index < end; index++) {
    const x = scalarIsA ? k : a[index];
    const y = scalarIsB ? k : b[index];
    const exact = compute(operation, x, y, k);
    const result = narrow ? Math.fround(exact) : exact;
    if (result - result === 0) out[index] = result;
    else settle(job, policy, index, x, y, result);
  }
}

function runKernel(job: Job, policy: Policy, blocksEnd: number, workspace: Workspace): void {
  const { a, b, out, scalar } = job;
  const { map } = workspace.kernelsFor(a);
  const code = OPERATIONS.indexOf(job.operation);
  const chunk = workspace.chunkLength(a, b, out);
  for (let start = 0; start < blocksEnd; start += chunk) {
    const end = Math.min(start + chunk, blocksEnd);
    const first = workspace.stage(a, start, end, 0);
    const second = b === a ? first : workspace.stage(b, start, end, 1);
    const target = workspace.address(out, start, 0);
    for (let index = start; index < end; ) {
      const skip = (index - start) * a.BYTES_PER_ELEMENT;
      const done = map(
        code,
        job.scalarPlace,
        first + skip,
        second + skip,
        scalar ?? 0,
        target + skip,
        end - index,
      );
      workspace.unstage(out, index, done, target + skip);
      const doubtful = index + done;
      index = Math.min(end, doubtful - (done % BLOCK) + BLOCK);
      runElements(job, policy, doubtful, index);
    }
  }
}

function runLoop(job: Job, policy: Policy, blocksEnd: number, loop: MapLoop): void {
  const { a, b, out, scalar = 0 } = job;
  for (let index = 0; index < blocksEnd; ) {
    const doubtful = loop(a, b, scalar, out, index, blocksEnd);
    index = Math.min(blocksEnd, doubtful - (doubtful % BLOCK) + BLOCK);
    runElements(job, policy, doubtful, index);
  }
}

const WITH_SCALAR: Record<Operation, MapName> = {
  add: "addScalar",
  sub: "subScalar",
  mul: "mulScalar",
  div: "divScalar",
  sqrt: "sqrt",
  axpy: "axpy",
};

/** The loops take a number second, which gives the same results only where the order does not matter. */
function loopOf({ operation, a, scalarPlace }: Job): MapLoop | undefined {
  if (scalarPlace === FIRST && (operation === "sub" || operation === "div")) return undefined;
  return loopFor(scalarPlace === NO_SCALAR ? operation : WITH_SCALAR[operation], a);
}

function runBlocks(job: Job, policy: Policy, blocksEnd: number): void {
  const { a, b, out } = job;
  const arena = arenaOf(a, b, out);
  const loop = arena ? undefined : loopOf(job);
  if (loop) runLoop(job, policy, blocksEnd, loop);
  else runKernel(job, policy, blocksEnd, arena ?? commonWorkspace());
}

export function runJob(job: Job, policy: Policy): void {
  const blocksEnd = endOfBlocks(job.a.length);
  if (blocksEnd > 0) runBlocks(job, policy, blocksEnd);
  runElements(job, policy, blocksEnd, job.a.length);
}
