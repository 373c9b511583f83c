// `assert.ok` quotes its call. Newer Node takes the text from the code that ran, and older Node from the disk, at
// the column that ran. Either way tracing would show, so the message is mended as the error is made.
import { createRequire } from "node:module";
import vm from "node:vm";
import type * as Acorn from "acorn";
import { withoutEdits } from "../../../trace/js/fences.js";
import { deepTrace } from "../../../trace/runtime/sites/stacks.js";
import { requirePrivately } from "../../shared/private-require.js";
import { linesOnDisk } from "./disk.js";
import { type EditedPlace, editedPlaceOf } from "./stacks.js";

// Taken now, before it is wrapped.
const { compileFunction } = vm;
const require = createRequire(import.meta.url);
const LEAD = "The expression evaluated to a falsy value:\n\n  ";
const MAX_LINES = 100;
const CALLER_FRAMES = 12;

/** The text of the call to `assert`, `ok` or `strict` at a place, laid out as Node does it. */
function callAt({ file, line, column }: EditedPlace): string | undefined {
  const text =
    linesOnDisk(file)
      ?.slice(line - 1, line + MAX_LINES)
      .join("\n") ?? "";
  const start = text.slice(0, column - 1).search(/[\w$.]*$/);
  if (!/^([\w$.]*\.)?(assert|ok|strict)\s*\(/.test(text.slice(start))) return undefined;
  const { parseExpressionAt } = requirePrivately<typeof Acorn>("acorn", import.meta.url);
  try {
    const node = parseExpressionAt(text, start, { ecmaVersion: "latest", allowAwaitOutsideFunction: true });
    const { end } = node.type === "SequenceExpression" ? node.expressions[0] : node;
    return text.slice(start, end).replace(new RegExp(`\n[ \t]{0,${start}}`, "g"), "\n  ");
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

let isFromDisk: boolean | undefined;

/** Code that is in no file can be quoted only by a Node that asks the engine. */
function quotesFromDisk(): boolean {
  if (isFromDisk !== undefined) return isFromDisk;
  // The probe's own error comes this way too.
  isFromDisk = false;
  const { ok, AssertionError } = require("node:assert") as typeof import("node:assert");
  try {
    compileFunction("ok(0)", ["ok"], { filename: "snan:probe" })(ok);
  } catch (error) {
    if (!(error instanceof AssertionError)) throw error;
    isFromDisk = !error.message.includes("ok(0)");
  }
  return isFromDisk;
}

function mended(message: unknown, caller: () => EditedPlace | undefined): unknown {
  if (typeof message !== "string") return message;
  const isQuoting = message.startsWith(LEAD);
  if (isQuoting && withoutEdits(message) !== message) return withoutEdits(message);
  if (!isQuoting && !/^\S+ == true$/.test(message)) return message;
  const place = caller();
  const call = place?.hasMoved && quotesFromDisk() ? callAt(place) : undefined;
  return call === undefined ? message : `${LEAD}${call}\n`;
}

/** The class's parent is the one place that every failed assertion passes through with no frame added to its stack. */
export function mendAssertText(): void {
  const { AssertionError } = require("node:assert") as typeof import("node:assert");
  const parent = new Proxy(Object.getPrototypeOf(AssertionError) as ErrorConstructor, {
    construct(target, [message, ...rest], newTarget) {
      // Node has set the limit to 0 for this moment.
      const caller = () => editedPlaceOf(deepTrace(newTarget as never, CALLER_FRAMES) as Error);
      return Reflect.construct(target, [mended(message, caller), ...rest], newTarget);
    },
  });
  Object.setPrototypeOf(AssertionError, parent);
}
