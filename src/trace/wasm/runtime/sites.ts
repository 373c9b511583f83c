// Says where in the user's source each instruction of a module is. One in a standard library stands at the
// call that led to it, so it has an entry for each caller.
import type { TraceMap } from "@jridgewell/trace-mapping";
import { type Boundary, framesOf } from "../../../core/exceptions/stack.js";
import { once } from "../../model/keyed.js";
import { type Place, placeText, type Spot } from "../../model/records.js";
import type { Site, SiteTraits } from "../../runtime/findings.js";
import { siteAt } from "../../runtime/sites/births.js";
import { deepTrace } from "../../runtime/sites/stacks.js";
import type { ModuleInfo } from "../binary/module.js";
import { calledAs, isDomainError, isLibrary, isMaths } from "../debug-info/library.js";
import { type CodeFrame, openSource } from "../debug-info/source-place.js";
import { frameText, type Instruction, type StackFrame, stackFrom } from "../debug-info/stack.js";
import type { CodeSite } from "../rewrite/rewrite.js";

export interface Sites {
  /** The entry for a birth at this instruction. `boundary` is the function that the module called. */
  siteOf(id: number, boundary: Boundary): Site;
  /** Whether the entry depends on the caller, as in libm. In a flood, it ceases to. */
  isShared(id: number): boolean;
  /** Whether the instruction is libm's, which gives each NaN the meaning that the standard asks for. */
  isInMaths(id: number): boolean;
  /** The place of a use. The offset is in the original module. */
  spotOf(functionIndex: number, offset: number, boundary: Boundary): Spot;
}

const CALLER_FRAMES = 24;
/** Finding a birth's caller takes a stack, which costs as much as a hundred births. */
const MAX_SHARED_BIRTHS = 10_000;
const FLOOD_NOTE = `After ${MAX_SHARED_BIRTHS} births here, they are no longer told apart by caller`;
/** A body this short does nothing but make the NaN, for the function that called it. */
const HELPER_BYTES = 20;

const nameOf = ({ name, functionIndex }: CodeFrame): string => name ?? `function ${functionIndex}`;
const isCode = (frame: StackFrame): frame is CodeFrame => typeof frame !== "string";

export function createSites(
  name: string,
  info: ModuleInfo,
  codeSites: readonly CodeSite[],
  map: TraceMap | undefined,
): Sites {
  const source = openSource(name, info, map);
  const stackAt = (top: Instruction, stack: string): StackFrame[] => stackFrom(top, stack, info, source);
  const currentStack = (boundary: Boundary): string => framesOf(deepTrace(boundary, CALLER_FRAMES)) ?? "";

  function spotIn({ file, line, column }: CodeFrame): Spot {
    return { file: file ?? name, line: line ?? null, column: column ?? null };
  }

  function placeIn(frame: CodeFrame, operation: string): Place {
    return { ...spotIn(frame), operation, function: nameOf(frame), offset: frame.offset };
  }

  /** Where there are no names, how many frames a domain error's code shows to be libm's. */
  function namelessDepth({ name, file, functionIndex, offset }: CodeFrame): number {
    const { bytes, position, end } = source.bodyOf(functionIndex);
    if (name || file || !isDomainError(bytes, offset)) return 0;
    return end - position <= HELPER_BYTES ? 2 : 1;
  }

  /** How many frames at the top of a stack are a library's. */
  function libraryDepth(frames: readonly StackFrame[]): number {
    const least = namelessDepth(frames[0] as CodeFrame);
    const depth = frames.findIndex((frame, i) => !isCode(frame) || (i >= least && !isLibrary(frame)));
    return depth < 0 ? frames.length : depth;
  }

  function open(id: number, frames: readonly StackFrame[], note?: string): Site {
    const { arithmetic } = codeSites[id];
    const top = frames[0] as CodeFrame;
    const traits: SiteTraits = {
      generatedFile: name,
      isNarrow: arithmetic.shape.name.startsWith("f32"),
      placeStack: (stack) =>
        stackAt(codeSites[id], stack)
          .map((frame) => frameText(frame, name))
          .join("\n"),
    };
    const own = placeIn(top, arithmetic.name);
    const depth = libraryDepth(frames);
    const library = frames.slice(0, depth) as CodeFrame[];
    const callee = namelessDepth(top) > 0 ? library.at(-1) : library.findLast(isMaths);
    // A wrapper such as Rust's `f64::sqrt` is the instruction itself, with the caller's own operands.
    const isWrapper = callee && nameOf(callee).split("::").at(-1) === arithmetic.name.split(".")[1];
    const call = callee && !isWrapper && { operation: calledAs(nameOf(callee)), inside: placeText(own) };
    const callTraits = { ...traits, ...(call && { innerOperation: arithmetic.name }) };
    const caller = frames[depth];
    if (caller && isCode(caller))
      return siteAt({ ...placeIn(caller, arithmetic.name), ...call }, { ...callTraits, note: caller.note });
    // JavaScript called the library itself, and two of its functions may share a helper.
    const entry = library.at(-1) as CodeFrame;
    if (call && entry.functionIndex !== top.functionIndex)
      return siteAt({ ...placeIn(entry, arithmetic.name), ...call }, callTraits);
    return siteAt(own, { ...traits, note: note ?? top.note });
  }

  const instruction = once((id: number) => {
    const frames = source.framesAt(codeSites[id].functionIndex, codeSites[id].offset);
    const isInLibrary = libraryDepth(frames) === frames.length;
    return {
      sharedBirthsLeft: isInLibrary ? MAX_SHARED_BIRTHS : 0,
      byStack: once((stack: string) => open(id, stackAt(codeSites[id], stack))),
      alone: once(() => open(id, frames, isInLibrary ? FLOOD_NOTE : undefined)),
    };
  });

  return {
    siteOf(id, boundary) {
      const known = instruction(id);
      if (known.sharedBirthsLeft === 0) return known.alone();
      known.sharedBirthsLeft--;
      return known.byStack(currentStack(boundary));
    },
    isInMaths: (id) => source.framesAt(codeSites[id].functionIndex, codeSites[id].offset).some(isMaths),
    isShared: (id) => instruction(id).sharedBirthsLeft > 0,
    spotOf(functionIndex, offset, boundary) {
      const isPlaced = (frame: StackFrame): boolean =>
        isCode(frame) && !isLibrary(frame) && Boolean(frame.line);
      const here = source.framesAt(functionIndex, offset);
      const frames = here.some(isPlaced) ? here : stackAt({ functionIndex, offset }, currentStack(boundary));
      const frame = frames.find((candidate) => !isCode(candidate) || !isLibrary(candidate));
      const found = frame && isCode(frame) ? frame : here[0];
      // A use has no note in which to say that its line is only near.
      return { ...spotIn(found), ...(found.isNear && { line: null, column: null }), generatedFile: name };
    },
  };
}
