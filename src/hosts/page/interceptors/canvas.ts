// Watches for NaNs that reach a 2D canvas, a path or WebGL. A worker has these too.

import { findings } from "../../../trace/runtime/findings.js";
import { intercept, interceptNew } from "../../../trace/runtime/intercept.js";
import { isAmiss, noteValue } from "./arrivals.js";
import { nativeGetter, prototypeOf, quoted, sinkAt } from "./names.js";
import { namesIn, noteList, observeMethods, observeSetters, type SinkOf } from "./sink.js";

const FLAT = ["CanvasRenderingContext2D", "OffscreenCanvasRenderingContext2D", "Path2D", "CanvasGradient"];
const WEBGL = ["WebGLRenderingContext", "WebGL2RenderingContext"];
/** These draw nothing. */
const QUERIES = /^(is|get|measure|save$|restore$|beginPath$|closePath$)/;
const WEBGL_NUMBERS =
  /^(uniform\d(f|u?i)|vertexAttrib\df|viewport|scissor|clearColor|clearDepth|blendColor|depthRange|lineWidth|polygonOffset)$/;
const WEBGL_LISTS = /^(uniform(\d|Matrix[\dx]+)fv|vertexAttrib\dfv|buffer(Sub)?Data)$/;

function sinkIn(type: string, verb: string): SinkOf {
  const canvasOf = nativeGetter(type, "canvas");
  return (self, name) => sinkAt(name, `${verb} ${quoted(name)}`, canvasOf(self) ?? self);
}

function methodsIn(prototype: object): string[] {
  return namesIn(prototype).filter(
    (name) => typeof Object.getOwnPropertyDescriptor(prototype, name)?.value === "function",
  );
}

/** WebGL 2 takes a part of a list by an offset and a length, which follow it, or follow a buffer's usage. */
function observeList(prototype: object, name: string, sinkOf: SinkOf, takesRange: boolean): void {
  const position = /^(uniformMatrix|bufferSub)/.test(name) ? 2 : name === "setLineDash" ? 0 : 1;
  const range = takesRange ? position + (name === "bufferData" ? 2 : 1) : Infinity;
  const whole = (value: unknown): number => (typeof value === "number" && value > 0 ? Math.trunc(value) : 0);
  intercept(prototype, name, function called(method, self, args): unknown {
    const list = args[position];
    if (findings.hasBirths && typeof list === "object" && list !== null) {
      const [start, count] = args.length > range ? [whole(args[range]), whole(args[range + 1])] : [0, 0];
      noteList(list, () => sinkOf(self, name, args), called, start, count);
    } else if (list !== list) {
      noteValue(list, sinkOf(self, name, args), called);
    }
    return Reflect.apply(method, self, args);
  });
}

export function observeCanvas(): void {
  for (const type of [...FLAT, ...WEBGL]) {
    const prototype = prototypeOf(type);
    if (!prototype) continue;
    const sinkOf = sinkIn(type, "passed to");
    const isFlat = FLAT.includes(type);
    for (const name of methodsIn(prototype)) {
      if (isFlat ? name === "setLineDash" : WEBGL_LISTS.test(name))
        observeList(prototype, name, sinkOf, type === "WebGL2RenderingContext");
      else if (isFlat ? !QUERIES.test(name) : WEBGL_NUMBERS.test(name))
        observeMethods(prototype, [name], sinkOf);
    }
  }
  observePathText();
}

/** `new Path2D("M0,NaN")`. */
function observePathText(): void {
  const sink = { name: "Path2D", how: "passed to `new Path2D`" };
  interceptNew(globalThis, "Path2D", (construct, args, boundary) => {
    if (findings.hasBirths && isAmiss(args[0])) noteValue(args[0], sink, boundary);
    return construct(...args);
  });
}

export function observeCanvasAfterBirth(): void {
  for (const type of [...FLAT, "OffscreenCanvas"])
    observeSetters(prototypeOf(type), sinkIn(type, "set as the"));
}
