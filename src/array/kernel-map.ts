// Runs an elementwise operation in whole blocks, where a kernel or an unrolled loop can do it.
import type { FloatArray } from "../core/carriers/slots.js";
import { isArray, type Job, type Policy, runElements } from "./elementwise.js";
import type { MapLoop, MapName } from "./loop-types.js";
import { loopFor } from "./paths.js";
import { arenaOf, BLOCK, commonWorkspace, endOfBlocks, type Workspace } from "./workspace.js";

/** In the order of the enum in `assembly/kernels/map.ts`. */
const KERNELS = "add sub mul div sqrt axpy abs neg ceil floor trunc round sign fround min max copySign clamp";
const CODES = new Map(KERNELS.split(" ").map((name, code) => [name, code]));

/** Which operand is a number, in the order of the other enum there. */
const [NO_SCALAR, FIRST, SECOND] = [0, 1, 2];

/** A job's operands, as the kernels take them. */
interface Call {
  readonly code: number;
  readonly a: FloatArray;
  /** `a` again, where there is no second array. */
  readonly b: FloatArray;
  readonly scalarPlace: number;
  readonly scalar: number;
  /** The high bound of a clamp. */
  readonly last: number;
}

function callOf({ operation, operands }: Job): Call | undefined {
  const code = CODES.get(operation);
  if (code === undefined) return undefined;
  const [first, second = first, third] = operands;
  if (operation === "clamp") {
    const hasBounds = !isArray(second) && !isArray(third) && second <= third;
    const a = first as FloatArray;
    return hasBounds ? { code, a, b: a, scalarPlace: SECOND, scalar: second, last: third } : undefined;
  }
  if (!isArray(first)) {
    const a = second as FloatArray;
    return { code, a, b: (third ?? a) as FloatArray, scalarPlace: FIRST, scalar: first, last: 0 };
  }
  return isArray(second)
    ? { code, a: first, b: second, scalarPlace: NO_SCALAR, scalar: 0, last: 0 }
    : { code, a: first, b: first, scalarPlace: SECOND, scalar: second, last: 0 };
}

function runKernel(job: Job, call: Call, policy: Policy, blocksEnd: number, workspace: Workspace): void {
  const { code, a, b, scalarPlace, scalar, last } = call;
  const { out } = job;
  const { map } = workspace.kernelsFor(a);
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
        scalarPlace,
        first + skip,
        second + skip,
        scalar,
        last,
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

function runLoop(job: Job, { a, b, scalar }: Call, policy: Policy, blocksEnd: number, loop: MapLoop): void {
  for (let index = 0; index < blocksEnd; ) {
    const doubtful = loop(a, b, scalar, job.out, index, blocksEnd);
    index = Math.min(blocksEnd, doubtful - (doubtful % BLOCK) + BLOCK);
    runElements(job, policy, doubtful, index);
  }
}

const WITH_SCALAR: Record<string, MapName | undefined> = {
  add: "addScalar",
  sub: "subScalar",
  mul: "mulScalar",
  div: "divScalar",
  axpy: "axpy",
};

/** The loops take a number second, which gives the same results only where the order does not matter. */
function loopOf(operation: string, { a, scalarPlace }: Call): MapLoop | undefined {
  const withScalar = WITH_SCALAR[operation];
  if (!withScalar || (scalarPlace === FIRST && (operation === "sub" || operation === "div")))
    return undefined;
  return loopFor(scalarPlace === NO_SCALAR ? (operation as MapName) : withScalar, a);
}

/** Returns the index that it reached. */
function runBlocks(job: Job, policy: Policy): number {
  const blocksEnd = endOfBlocks(job.out.length);
  const call = blocksEnd > 0 && callOf(job);
  if (!call) return 0;
  const arena = arenaOf(call.a, call.b, job.out);
  const loop = arena ? undefined : loopOf(job.operation, call);
  if (loop) runLoop(job, call, policy, blocksEnd, loop);
  else runKernel(job, call, policy, blocksEnd, arena ?? commonWorkspace());
  return blocksEnd;
}

export function runJob(job: Job, policy: Policy): void {
  runElements(job, policy, runBlocks(job, policy), job.out.length);
}
