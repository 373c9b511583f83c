// Rewriting moves columns and WebAssembly offsets. Whoever formats a stack is shown them where they were, so that stacks, source maps and
// inline snapshots work as they do untraced.

import { threadWide } from "../../../core/thread-wide.js";
import { asPath } from "../../../rewrite/file-names.js";
import { LINE_BREAKS, Lines } from "../../../rewrite/lines.js";
import { hasEdits, withoutEdits } from "../../../trace/js/fences.js";
import { isSnanFile } from "../../../trace/model/owners.js";
import { TAIL_CALL } from "../../../trace/runtime/generated/tail-call.js";
import { type OffsetFinder, offsetFinders } from "../../../trace/wasm/debug-info/instance-offsets.js";
import { type EditedText, markedTextOf } from "./edited-text.js";
import { callsWrapper, generatedTextOf } from "./generated-scripts.js";
import { type RewrittenText, rememberRewritten, rewrittenTexts } from "./rewritten-texts.js";

type CallSite = NodeJS.CallSite;
type Prepare = (error: Error, sites: CallSite[]) => unknown;

/** A place in edited code, as it was before the edits. */
export interface EditedPlace {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly hasMoved: boolean;
  /** Node leaves a traced line out of a crash. */
  readonly isHidden: boolean;
}

/** A text that ran, and how a place in it is moved back. Places are remembered, since a minified line is long. */
interface Reading {
  readonly lines: string[];
  readonly places: Map<string, Position | undefined>;
  readonly marked?: { readonly text: EditedText; readonly from: Lines; readonly to: Lines };
}

type Position = { line: number; column: number };

const readings = new WeakMap<RewrittenText, Reading>();
const correctedRealms = threadWide("corrected realms", () => new WeakSet<object>());
const corrected = new WeakSet<CallSite>();
const wrappers = new WeakMap<object, Prepare>();
const topPlaces = new WeakMap<object, EditedPlace>();
const madeUnderWrapper = new WeakSet<object>();

function textOf(file: string): RewrittenText | undefined {
  const code = rewrittenTexts.byFile.has(file) ? undefined : rewrittenTexts.lookUp?.(file);
  if (code !== undefined) rememberRewritten(file, { code });
  return rewrittenTexts.byFile.get(file);
}

function editedPlace(site: CallSite): EditedPlace | undefined {
  const [name, line, column] = [site.getFileName(), site.getLineNumber(), site.getColumnNumber()];
  if (!line || !column) return undefined;
  const file = asPath(name ?? "");
  return placeIn(name ? textOf(file) : generatedTextOf(site), file, line, column);
}

function readingOf(rewritten: RewrittenText): Reading {
  if (!readings.has(rewritten)) {
    const { code } = rewritten;
    const text = markedTextOf(code);
    const marked = text && { text, from: new Lines(withoutEdits(code)), to: new Lines(text.original) };
    readings.set(rewritten, { lines: code.split(LINE_BREAKS), places: new Map(), marked });
  }
  return readings.get(rewritten) as Reading;
}

/** Back through the tracer's edits, and then the markers'. It is `undefined` where there are none to go through. */
function movedBack({ lines, marked }: Reading, line: number, given: number): Position | undefined {
  const isTraced = hasEdits(lines[line - 1] ?? "");
  const column = isTraced ? withoutEdits(lines[line - 1].slice(0, given - 1)).length + 1 : given;
  if (marked) return marked.to.positionOf(marked.text.placeOf(marked.from.offsetOf(line, column)));
  return isTraced ? { line, column } : undefined;
}

function placeIn(
  text: RewrittenText | undefined,
  file: string,
  line: number,
  column: number,
): EditedPlace | undefined {
  if (!text) return undefined;
  const { lineOffset = 0, columnOffset = 0 } = text;
  const shiftOf = (row: number): number => (row === 1 ? columnOffset : 0);
  const reading = readingOf(text);
  const [row, key] = [line - lineOffset, `${line}:${column}`];
  if (!reading.places.has(key)) reading.places.set(key, movedBack(reading, row, column - shiftOf(row)));
  const back = reading.places.get(key);
  if (!back) return undefined;
  // An edit may lie in a runner's wrapper, before the first column.
  const original = { line: back.line + lineOffset, column: Math.max(back.column + shiftOf(back.line), 1) };
  const isHidden = hasEdits(reading.lines[row - 1] ?? "");
  return { file, ...original, isHidden, hasMoved: original.line !== line || original.column !== column };
}

function overridden(site: CallSite, overrides: object): CallSite {
  const proxy = new Proxy(site, {
    get(_site, key) {
      if (Object.hasOwn(overrides, key)) return Reflect.get(overrides, key);
      const member = Reflect.get(site, key);
      return typeof member === "function" && key !== "constructor" ? member.bind(site) : member;
    },
  });
  corrected.add(proxy);
  return proxy;
}

function withColumn(site: CallSite, { line, column }: EditedPlace): CallSite {
  return overridden(site, {
    getLineNumber: () => line,
    getColumnNumber: () => column,
    toString: () => String(site).replace(/:\d+:\d+(?=\)?$)/, `:${line}:${column}`),
  });
}

/** The innermost place in "eval at f (eval at g (file:1:2))". */
const EVAL_ORIGIN = /^((?:eval at [^(]*\()+)(.+):(\d+):(\d+)(\)+)$/;

/** A frame of generated code also names the place that made it. */
function withOrigin(site: CallSite): CallSite {
  const origin = site.isEval?.() ? (site.getEvalOrigin() ?? "") : "";
  const [, opening, name, line, column, closing] = origin.match(EVAL_ORIGIN) ?? [];
  const place = name ? placeIn(textOf(asPath(name)), name, Number(line), Number(column)) : undefined;
  if (!place?.hasMoved) return site;
  const original = `${opening}${name}:${line}:${place.column}${closing}`;
  return overridden(site, {
    getEvalOrigin: () => original,
    toString: () => site.toString().replace(origin, () => original),
  });
}

function withOffset(site: CallSite, offset: number): CallSite {
  return overridden(site, {
    getColumnNumber: () => offset + 1,
    getPosition: () => offset,
    toString: () => String(site).replace(/:0x\w+(?=\)?$)/, `:0x${offset.toString(16)}`),
  });
}

/** A WebAssembly frame's receiver is its instance, and its function is an index. */
function originalOffsetOf(site: CallSite): ReturnType<OffsetFinder> {
  if (corrected.has(site) || !site.getFileName()?.startsWith("wasm:")) return undefined;
  const find = offsetFinders.get(site.getThis?.() as object);
  return find?.(Number(site.getFunction()), Number(site.getColumnNumber()) - 1);
}

/** The tracer's wrappers, as modules or bundled into a preload. */
function isTracers(site: CallSite | undefined): boolean {
  const file = site?.getFileName() ?? undefined;
  return isSnanFile(file, "esm/hosts/") || isSnanFile(file, "esm/trace/");
}

function asUntraced(error: Error, sites: CallSite[]): CallSite[] {
  const shown = sites.filter(
    (site) => !isTracers(site) && site.getTypeName?.() !== TAIL_CALL && !callsWrapper(site),
  );
  const top = shown.find((site) => site.getFileName()?.startsWith("node:") === false);
  if (isTracers(sites.find((site) => site.getFileName()))) madeUnderWrapper.add(error);
  const offsets = shown.map(originalOffsetOf);
  // A stack that passes through a helper was taken by the tracer, which places it by itself.
  const isForTracer = offsets.includes("helper");
  return shown.map((site, depth) => {
    const offset = offsets[depth];
    if (typeof offset === "number" && !isForTracer) return withOffset(site, offset);
    if (corrected.has(site)) return site;
    const place = editedPlace(site);
    if (place?.isHidden && site === top) topPlaces.set(error, place);
    return withOrigin(place?.hasMoved ? withColumn(site, place) : site);
  });
}

function wrapped(prepare: unknown): unknown {
  if (typeof prepare !== "function") return prepare;
  if (!wrappers.has(prepare)) {
    const wrapper = new Proxy(prepare as Prepare, {
      apply(_prepare, self, given) {
        if (Array.isArray(given[1]) && Symbol.iterator in given) given[1] = asUntraced(given[0], given[1]);
        return Reflect.apply(prepare, self, given);
      },
    });
    wrappers.set(prepare, wrapper).set(wrapper, wrapper);
  }
  return wrappers.get(prepare);
}

/** A realm with no function of its own falls back on the thread's. */
export function correctColumns(realmError: ErrorConstructor | undefined): void {
  // A context may have hidden or replaced its built-ins.
  if (typeof realmError !== "function" || correctedRealms.has(realmError)) return;
  correctedRealms.add(realmError);
  const initial = wrapped(realmError.prepareStackTrace);
  let current = initial;
  Reflect.defineProperty(realmError, "prepareStackTrace", {
    configurable: true,
    get: () => current,
    set(this: object, value: unknown) {
      // A subclass of Error inherits the setter.
      if (this !== realmError)
        Reflect.defineProperty(this, "prepareStackTrace", {
          value,
          writable: true,
          enumerable: true,
          configurable: true,
        });
      // Node formats a stack by itself when there is no function, and would show the columns as moved.
      else current = value === undefined ? initial : wrapped(value);
    },
  });
}

/** Where an error was made, outside Node itself, if that is on an edited line. */
export function editedPlaceOf(error: Error): EditedPlace | undefined {
  // Reading the stack formats it.
  return error.stack === undefined ? undefined : topPlaces.get(error);
}

/** Whether Node would leave out the line of this error, as it does for an edited line and for the tracer's own. */
export function isLineHidden(error: Error): boolean {
  return editedPlaceOf(error) !== undefined || madeUnderWrapper.has(error);
}
