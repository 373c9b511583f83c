// Watches the methods of the table of uses by which a value reaches a page, a canvas or WebGL. A worker has some too.

import { isObject } from "../../../core/engine/values.js";
import { findings, isWatching } from "../../../trace/runtime/findings.js";
import { isProxy } from "../../../trace/runtime/host.js";
import { intercept, interceptNew } from "../../../trace/runtime/intercept.js";
import { forEachMethod } from "../../../trace/runtime/interceptors/rows.js";
import { quietGet } from "../../../trace/runtime/quiet-get.js";
import type { Row } from "../../../uses/table.js";
import { isAmiss, noteValue } from "./arrivals.js";
import { asArgument, SINKS } from "./dom.js";
import { nativeGetter, prototypeOf, setAs } from "./names.js";
import { noteGoodValue, noteList, observeSetters } from "./sink.js";

const DRAWN = ["CanvasRenderingContext2D", "OffscreenCanvasRenderingContext2D", "OffscreenCanvas"];

const whole = (value: unknown): number => (typeof value === "number" && value > 0 ? Math.trunc(value) : 0);

/** With a null in it, the list keeps a NaN's payload. */
const valuesOf = (options: unknown): unknown[] =>
  isObject(options) && !isProxy(options)
    ? [null, ...Object.keys(options)].map((key) => key && quietGet(options, key))
    : [];

/** The first birth may be an argument, so this cannot wait for it. */
function observeMethod(holder: object, name: string, rows: Row[]): void {
  const canvasOf = nativeGetter(holder, "canvas");
  const sinkOf = SINKS[name] ?? asArgument;
  const first = Math.min(...rows.map((row) => row.first));
  const isList = rows.some(({ part }) => part === "list");
  const takesOptions = rows.some(({ part }) => part === "contents");
  // WebGL 2 takes a part of a list by an offset and a length, which follow it, or follow a buffer's usage.
  const range =
    holder === prototypeOf("WebGL2RenderingContext") ? first + (name === "bufferData" ? 2 : 1) : Infinity;
  intercept(holder, name, function called(method, self, args): unknown {
    // The method that makes a node is called on the document.
    const made = name === "createTextNode" ? Reflect.apply(method, self, args) : undefined;
    for (let i = first; i < args.length && isWatching(); i++) {
      const sink = () => sinkOf(made ?? canvasOf(self) ?? self ?? holder, name, args);
      for (const value of takesOptions ? valuesOf(args[i]) : [])
        if (isAmiss(value)) noteValue(value, sink(), called);
      if (isAmiss(args[i])) noteValue(args[i], sink(), called);
      else if (i === first && isList && findings.hasBirths && typeof args[i] === "object" && args[i] !== null)
        noteList(args[i] as object, sink, called, whole(args[range]), whole(args[range + 1]));
      else if (i === first) noteGoodValue(self, sink);
    }
    return made ?? Reflect.apply(method, self, args);
  });
}

export function observeRowsInPage(): void {
  // A window's methods are its own.
  const find = (owner: string) =>
    owner === "Window.prototype" ? globalThis.window : prototypeOf(owner.split(".")[0]);
  forEachMethod("in a page", find, observeMethod);
  const sink = { name: "Path2D", how: "passed to `new Path2D`" };
  interceptNew(globalThis, "Path2D", (construct, args, boundary) => {
    if (findings.hasBirths && isAmiss(args[0])) noteValue(args[0], sink, boundary);
    return construct(...args);
  });
}

export function observeCanvasAfterBirth(): void {
  for (const prototype of DRAWN.map(prototypeOf)) {
    const canvasOf = nativeGetter(prototype, "canvas");
    observeSetters(prototype, (self, name) => ({
      ...setAs(name, name, canvasOf(self) ?? self),
      isSet: false,
    }));
  }
}
