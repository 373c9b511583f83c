// Finds the place in a module's source at which it deferred an exception, from the frames of the origin.
import type { TraceMap } from "@jridgewell/trace-mapping";
import { threadWide } from "../../../core/thread-wide.js";
import type { Frame } from "../../model/frames.js";
import type { Place, Spot } from "../../model/records.js";
import { host } from "../../runtime/host.js";
import { CALL } from "../binary/instructions.js";
import type { ModuleInfo } from "../binary/module.js";
import { openSource, type Source } from "../debug-info/source-place.js";
import type { Instruction } from "../debug-info/stack.js";

const SNAN_LIBRARY = /^~lib\/snan\/|(^|[\\/])(snan\.h|snan[\\/]rust[\\/]src[\\/]\w+\.rs)$/;

interface Known {
  readonly name: string;
  readonly info: ModuleInfo;
  readonly source: Source;
}

const { modules, kept } = threadWide("wasm deferrals", () => ({
  modules: new Set<WeakRef<Known>>(),
  kept: new WeakMap<ModuleInfo, Known>(),
}));

export function noteModule(name: string, info: ModuleInfo, map: TraceMap | undefined): void {
  if (info.functionImports.length === 0 || typeof WeakRef === "undefined") return;
  for (const held of modules) if (!held.deref()) modules.delete(held);
  const known = { name, info, source: openSource(name, info, map) };
  host.placeInModule = deferralAt;
  kept.set(info, known);
  modules.add(new WeakRef(known));
}

function callsAt({ info, source }: Known, { functionIndex, offset }: Instruction): boolean {
  if (functionIndex < info.functionImports.length || functionIndex >= info.signatures.length) return false;
  const { bytes, position, end } = source.bodyOf(functionIndex);
  return position <= offset && offset < end && bytes[offset] === CALL;
}

/** A frame does not name its module, so this answers only where just one has a call at that very offset. */
function deferralAt(stack: readonly Frame[]): (Spot & Pick<Place, "function">) | undefined {
  if (!stack[0]?.instruction) return undefined;
  const frames = stack.flatMap(({ instruction }) => instruction ?? []);
  const fitting = [...modules]
    .flatMap((held) => held.deref() ?? [])
    .filter((known) => callsAt(known, frames[0]));
  if (new Set(fitting.map(({ name }) => name)).size !== 1) return undefined;
  const [known] = fitting;
  const placed = frames
    .filter((frame) => callsAt(known, frame))
    .flatMap(({ functionIndex, offset }) => known.source.framesAt(functionIndex, offset));
  const { file, line, column, name, functionIndex } =
    placed.find((frame) => !SNAN_LIBRARY.test(frame.file ?? frame.name ?? "")) ?? placed[0];
  const place = { file: file ?? known.name, line: line ?? null, column: column ?? null };
  return { ...place, function: name ?? `function ${functionIndex}`, generatedFile: known.name };
}
