// Stands in for `Function` and its async and generator kin, so that what they make is traced however they are
// called.
import type { Boundary } from "../../../core/exceptions/stack.js";
import { SIGNATURE } from "../../js/fences.js";
import { noteUntraced } from "../gaps.js";
import { host } from "../host.js";
import { intercepted, type Method } from "../intercept.js";
import { deepTrace, spotsOf } from "../sites/stacks.js";
import { bound, tailCalling } from "./tail-call.js";
import { generated, isWorthTracing, tracedText } from "./texts.js";

const { apply, construct, defineProperty, getPrototypeOf, setPrototypeOf } = Reflect;
const NativeProxy = Proxy;
const OwnFunction = Function;

const KEYWORDS = ["function", "async function", "function*", "async function*"];
/** A frame costs time. The caller is nearly always the second, unless a built-in or generated code called. */
const NEAR_FRAMES = 2;
const FAR_FRAMES = 16;
const AFTER_PARAMETERS = "\n) {\n";

/** The parameters and body to compile in place of these. */
function tracedParts(native: Method, keyword: string, parts: string[], boundary: Boundary): string[] {
  const [parameters, body] = [parts.slice(0, -1).join(), parts.at(-1) ?? ""];
  if (!isWorthTracing(`${parameters} ${body}`) || parameters.includes(AFTER_PARAMETERS)) return parts;
  const maker = spotsOf(deepTrace(boundary, NEAR_FRAMES))[0] ?? spotsOf(deepTrace(boundary, FAR_FRAMES))[0];
  if (!maker) {
    noteUntraced("code given to Function", "the place that made it is not known");
    return parts;
  }
  const compiles = (texts: string[]): boolean => {
    try {
      return Boolean(construct(native, texts));
    } catch {
      return false;
    }
  };
  const head = `(${keyword} anonymous(`;
  const text = `${head}${parameters}${AFTER_PARAMETERS}${body}\n})`;
  const code = tracedText(text, host.placeFrame(maker), () => compiles(parts));
  if (code === text || !compiles(parts)) return parts;
  // The declarations stand before the closing brace. As a trailer, they are left out of the function's text.
  const end = code.lastIndexOf("})\n;");
  const lastLine = code.lastIndexOf("\n", end);
  const middle = code.indexOf(AFTER_PARAMETERS);
  const edited = code.slice(middle + AFTER_PARAMETERS.length, lastLine);
  const traced = [
    code.slice(head.length, middle),
    `${edited}\n;${code.slice(lastLine + 1, end)}\n${SIGNATURE}`,
  ];
  generated.scripts.add(`${head}${traced.join(AFTER_PARAMETERS)}\n})`);
  return traced;
}

function standIn(native: Method, keyword: string): Method {
  const plan = (args: unknown, newTarget: unknown, boundary: Boundary): Method => {
    const parts = (args as unknown[]).map((part) => `${part}`);
    const traced = tracedParts(native, keyword, parts, boundary);
    return newTarget
      ? bound(construct, undefined, native, traced, newTarget === proxy ? native : newTarget)
      : bound(apply, undefined, native, undefined, traced);
  };
  const proxy: Method = new NativeProxy<Method>(native, {
    apply: tailCalling(([, , args], boundary) => plan(args, undefined, boundary)),
    construct: tailCalling(([, args, newTarget], boundary) =>
      plan(args, newTarget, boundary),
    ) as unknown as () => object,
  });
  intercepted.set(proxy, native);
  defineProperty(native.prototype, "constructor", { value: proxy });
  return proxy;
}

/** A realm's global object, and a function of each kind. Nothing where the realm forbids generated code. */
function samplesOf(realmFunction: FunctionConstructor): [global?: object, ...functions: object[]] {
  if (realmFunction === OwnFunction)
    return [globalThis, () => {}, async () => {}, function* () {}, async function* () {}];
  try {
    return realmFunction(`return [this, ${KEYWORDS.map((keyword) => `${keyword}(){}`)}]`)();
  } catch {
    return [];
  }
}

export function traceConstructors(realmFunction: FunctionConstructor): void {
  const [global, ...samples] = samplesOf(realmFunction);
  if (!global) return;
  const natives = samples.map(
    (sample) => (getPrototypeOf(sample) as { constructor: unknown }).constructor as Method,
  );
  const [value] = natives.map((native, i) => standIn(native, KEYWORDS[i]));
  for (const native of natives.slice(1)) setPrototypeOf(native, value);
  Reflect.set(global, "Function", value);
}
