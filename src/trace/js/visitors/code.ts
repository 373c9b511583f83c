// Calls that make code from text.
import { unwrapped } from "../../../rewrite/syntax.js";
import type { Tracing } from "../tracing.js";
import { passThrough } from "../watch.js";
import { type Call, visitCall } from "./arguments.js";

/** Code made from text runs untraced, which the report must be able to say. */
export function makesCode(node: Call, name: string, tracing: Tracing): boolean {
  if ((name !== "eval" && name !== "Function") || unwrapped(node.callee).type === "MemberExpression")
    return false;
  return visitCall(node, tracing, (argument, position) => {
    if (position !== (name === "eval" ? 0 : node.arguments.length - 1)) return false;
    passThrough(tracing, argument, ["code", tracing.locator.locate(node.start)]);
    return true;
  });
}
