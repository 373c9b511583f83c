// Rewrites code that is compiled through `node:vm`, and lets it trace in whichever realm it runs.
import vm from "node:vm";
import { isObject } from "../../../core/engine/values.js";
import { asPath } from "../../../rewrite/file-names.js";
import { intercept, interceptNew, observe } from "../../../trace/runtime/intercept.js";
import { rememberRewritten } from "../unseen/rewritten-texts.js";
import type { Transform } from "./transform.js";

interface Options {
  readonly filename?: unknown;
  readonly identifier?: unknown;
  readonly lineOffset?: number;
  readonly columnOffset?: number;
  readonly context?: unknown;
  readonly parsingContext?: unknown;
}

const { Script } = vm;
const { runInContext } = Script.prototype;

/** Runs the tracer's own code in a context. */
export function evaluateIn(context: object, code: string): unknown {
  return runInContext.call(new Script(code, { filename: "node:snan" }), context);
}

/** `enter` hears of each context before code first runs in it. */
export function hookVm(transform: () => Transform, enter: (context: object) => void): void {
  const entered = new WeakSet<object>();
  function prepare(context: unknown): void {
    if (!isObject(context) || entered.has(context) || !vm.isContext(context)) return;
    entered.add(context);
    enter(context);
  }

  /** What is amiss in the arguments is left for Node to report. */
  function rewritten(args: unknown[], optionsAt: number, format: string): unknown[] {
    const [code, given] = [args[0], args[optionsAt]];
    const options: Options = typeof given === "string" ? { filename: given } : isObject(given) ? given : {};
    prepare(options.context ?? options.parsingContext);
    if (typeof code !== "string") return args;
    const name = options.filename ?? options.identifier;
    const file = typeof name === "string" && name !== "" ? asPath(name) : "evalmachine.<anonymous>";
    const result = transform()(code, file, format, true);
    if (result === code) return args;
    const { lineOffset, columnOffset } = options;
    rememberRewritten(file, { code: result, lineOffset, columnOffset });
    return [result, ...args.slice(1)];
  }

  for (const [name, optionsAt, format] of [
    ["createScript", 1, "script"],
    ["runInThisContext", 1, "script"],
    ["runInContext", 2, "script"],
    ["runInNewContext", 2, "script"],
    ["compileFunction", 2, "commonjs"],
  ] as const) {
    intercept(vm, name, (method, self, args) =>
      Reflect.apply(method, self, rewritten(args, optionsAt, format)),
    );
  }
  for (const [name, format] of [
    ["Script", "script"],
    ["SourceTextModule", "module"],
  ]) {
    interceptNew(vm, name, (construct, args) => construct(...rewritten(args, 1, format)));
  }
  observe(Script.prototype, ["runInContext"], (_self, [context]) => prepare(context));
}
