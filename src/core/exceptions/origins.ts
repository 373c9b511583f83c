// Captures where a failure was deferred, as text, which keeps none of the callers alive. Formatting a stack is slow,
// so on V8 it is done once for each distinct one, and later failures find that text by their frames.
import { type Boundary, captureTrace, isV8, type Trace } from "./stack.js";

const V8_DEFAULT_FRAMES = 10;
const SHORT_FRAMES = 5;
const MAX_FRAMES = 8192;

/** What V8 gives to `Error.prepareStackTrace`. */
interface CallSite {
  getPosition(): number;
  getFileName(): unknown;
  getEvalOrigin(): unknown;
  getScriptHash(): unknown;
  getPromiseIndex(): unknown;
  getTypeName(): unknown;
  getFunctionName(): unknown;
}

/** One frame in a tree of the stacks met so far, whose root is inside the innermost. */
interface Frame {
  readonly file?: unknown;
  readonly source?: unknown;
  readonly type?: unknown;
  readonly name?: unknown;
  /** Another frame at this position. */
  readonly other?: Frame;
  /** By position. Without V8's frames, a stack is one step from the root, by its text. */
  callers?: Map<unknown, Frame>;
  /** Of the stack that ends here. */
  origin?: Trace;
}

/** The program's own formatter decides the text too, so a tree serves only the one that it was made under. */
let tree = { root: {} as Frame, size: 0, formatter: undefined as unknown };

const asGiven = (_error: Error, sites: unknown): unknown => sites;

function step(
  from: Frame,
  position: unknown,
  file?: unknown,
  source?: unknown,
  type?: unknown,
  name?: unknown,
): Frame {
  from.callers ??= new Map();
  const other = from.callers.get(position);
  for (let one = other; one; one = one.other)
    if (one.file === file && one.source === source && one.type === type && one.name === name) return one;
  const frame = { file, source, type, name, other, callers: undefined, origin: undefined };
  from.callers.set(position, frame);
  tree.size++;
  return frame;
}

function originOf(sites: CallSite[] | undefined, formatter: unknown, boundary: Boundary): Trace {
  if (tree.size > MAX_FRAMES || tree.formatter !== formatter) tree = { root: {}, size: 0, formatter };
  let frame = tree.root;
  let text: string | undefined;
  // Inside a formatter V8 gives text, and Deno gives frames that say less.
  if (sites?.[0]?.getScriptHash) {
    for (const site of sites) {
      const file = site.getFileName();
      const maker = file ?? site.getEvalOrigin() ?? site.getPromiseIndex();
      const source = file ? 0 : site.getScriptHash();
      frame = step(frame, site.getPosition(), maker, source, site.getTypeName(), site.getFunctionName());
    }
  } else {
    text = captureTrace(boundary).stack;
    frame = step(frame, text);
  }
  frame.origin ??= { stack: text ?? captureTrace(boundary).stack };
  return frame.origin;
}

/** The result is shared, so copy it to add to it. `isShort` saves time, unless the user has set a limit. */
export function captureOrigin(boundary: Boundary, isShort: boolean): Trace {
  if (!isV8() || Object.isFrozen(Error)) return originOf(undefined, Error.prepareStackTrace, boundary);
  const { stackTraceLimit, prepareStackTrace } = Error;
  const hadFormatter = "prepareStackTrace" in Error;
  let sites: unknown;
  try {
    if (isShort && stackTraceLimit === V8_DEFAULT_FRAMES) Error.stackTraceLimit = SHORT_FRAMES;
    try {
      Error.prepareStackTrace = asGiven;
      // Not in a function of its own, since V8 takes time over each frame that it skips.
      sites = Reflect.construct(Error, [], boundary).stack;
    } finally {
      if (hadFormatter) Error.prepareStackTrace = prepareStackTrace;
      else delete (Error as Partial<ErrorConstructor>).prepareStackTrace;
    }
    return originOf(sites as CallSite[], prepareStackTrace, boundary);
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}
