// Reads the frames of a stack, in V8's words or Firefox's. Nothing else in the tracer parses one.
import { asPath } from "../../rewrite/file-names.js";
import type { Spot } from "./records.js";
import { spotText } from "./records.js";

export interface Frame {
  /** As it was given, without the indent. */
  readonly text: string;
  readonly name: string | undefined;
  /** A path, or else a URL or a name of Node's. A built-in and code made by `eval` have none. */
  readonly file: string | undefined;
  readonly line: number | null;
  readonly column: number | null;
  /** In WebAssembly. With a line, `file` is the source, and otherwise the module. */
  readonly instruction: { readonly functionIndex: number; readonly offset: number } | undefined;
  readonly isGenerated: boolean;
}

const START = /^\s*at /;
const END = /(:\d+|:0x\w+|<anonymous>|\(native|\(index \d+)\)?$/;
const LOCATION = /^(.*?)(?::(\d+)(?::(\d+))?)?(?:(?::|, )wasm-function\[(\d+)\]:0x([\da-f]+))?$/s;
/** A bracket that is followed by the start of a whole path. */
const BEFORE_PATH = / \((?=[/\\]|[A-Za-z][\w+.-]*:|eval at )/;

/** A name and a path may both hold " (". */
function split(text: string): [name: string | undefined, location: string] {
  if (!START.test(text)) {
    const at = text.indexOf("@");
    return [text.slice(0, Math.max(at, 0)) || undefined, text.slice(at + 1)];
  }
  const rest = text.replace(/^at (async )?/, "");
  const beforePath = rest.search(BEFORE_PATH);
  const at = beforePath >= 0 ? beforePath : rest.indexOf(" (");
  return rest.endsWith(")") && at >= 0 ? [rest.slice(0, at), rest.slice(at + 2, -1)] : [undefined, rest];
}

export function parseFrame(given: string): Frame {
  const text = given.trim();
  const [name, location] = split(text);
  const [, file, line, column, index, offset] = location.match(LOCATION) as string[];
  const isGenerated = file.startsWith("eval at ") || (!START.test(text) && file.includes(" > "));
  const isPlaced = !isGenerated && (line ?? index) !== undefined;
  return {
    text,
    name,
    file: isPlaced ? asPath(file) : undefined,
    line: isPlaced && line ? Number(line) : null,
    column: isPlaced && column ? Number(column) : null,
    instruction: index ? { functionIndex: Number(index), offset: Number.parseInt(offset, 16) } : undefined,
    isGenerated,
  };
}

/** Takes a stack without its message. A file's name may hold a newline, so a frame of V8's can span lines. */
export function parseStack(stack = ""): Frame[] {
  const texts: string[] = [];
  for (const line of stack.split("\n")) {
    const last = texts.at(-1) ?? "";
    const isContinued = START.test(last) && !END.test(last) && !line.startsWith("    at ");
    if (isContinued) texts[texts.length - 1] = `${last}\n${line}`;
    else if (line.trim()) texts.push(line);
  }
  return texts.map(parseFrame);
}

/** The place of a frame of JavaScript. */
export function spotOfFrame({ file, line, column, instruction }: Frame): Spot | undefined {
  return file === undefined || line === null || instruction ? undefined : { file, line, column };
}

export function isNodes({ file }: { file?: string }): boolean {
  return file?.startsWith("node:") === true;
}

/** It is the same wherever in its function the frame stands. */
export function functionOfFrame({ name = "", file, text }: Frame): string {
  return file === undefined ? text : `${name} ${file}`;
}

/** In V8's words. */
export function frameAt(name: string | undefined, spot: Spot): Frame {
  return parseFrame(name ? `at ${name} (${spotText(spot)})` : `at ${spotText(spot)}`);
}

export function textOfStack(frames: readonly Frame[]): string {
  return frames.map(({ text }) => (START.test(text) ? `    ${text}` : text)).join("\n");
}
