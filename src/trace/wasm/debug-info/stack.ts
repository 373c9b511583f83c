// Turns the engine's stack in a rewritten module into the original's.

import { parseStack, textOfStack } from "../../model/frames.js";
import type { ModuleInfo } from "../binary/module.js";
import { originalOffset } from "../rewrite/offsets.js";
import type { CodeFrame, Source } from "./source-place.js";

/** A frame of this module, or the engine's text for any other. */
export type StackFrame = CodeFrame | string;

export interface Instruction {
  readonly functionIndex: number;
  readonly offset: number;
}

/** The stack from an instruction that has called the tracer, outwards. The tracer's own frames are left out. */
export function stackFrom(top: Instruction, stack: string, info: ModuleInfo, source: Source): StackFrame[] {
  const frames = parseStack(stack).map((frame) => {
    const { functionIndex = -1, offset: moved } = frame.instruction ?? {};
    const offset = moved === undefined ? undefined : originalOffset(info, functionIndex, moved);
    return { text: textOfStack([frame]), url: frame.file, functionIndex, offset };
  });
  const first = frames.findIndex(
    (frame) => frame.functionIndex === top.functionIndex && frame.offset === top.offset,
  );
  // A program may format stacks in its own way. Then no frame is known to be this module's.
  const ownUrl = frames[first]?.url;
  const callers = first >= 0 ? frames.slice(first + 1) : frames.filter(({ text }) => !/wasm[:-]/.test(text));
  return [
    ...source.framesAt(top.functionIndex, top.offset),
    ...callers.flatMap<StackFrame>(({ text, url, functionIndex, offset }) =>
      url === ownUrl && offset !== undefined ? source.framesAt(functionIndex, offset) : text || [],
    ),
  ];
}

/** In V8's words, with the source before the offset where it is known. */
export function frameText(frame: StackFrame, moduleName: string): string {
  if (typeof frame === "string") return frame;
  const { name, file, column, functionIndex, offset, isInlined } = frame;
  const line = frame.isNear ? undefined : frame.line;
  const inSource = [file, line, line && column].filter(Boolean).join(":");
  const where = `${file ? `${inSource}, ` : `${moduleName}:`}wasm-function[${functionIndex}]:0x${offset.toString(16)}`;
  return name ? `    at ${name}${isInlined ? " [inlined]" : ""} (${where})` : `    at ${where}`;
}
