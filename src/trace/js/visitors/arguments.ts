// Walks a call, for the visitors that watch some of its arguments.
import type { AnyNode, CallExpression, NewExpression } from "acorn";
import type { Tracing } from "../tracing.js";

export type Call = CallExpression | NewExpression;

/** `visit` returns whether it has dealt with the argument. */
export function visitCall(
  { callee, arguments: args }: Call,
  tracing: Tracing,
  visit: (argument: AnyNode, position: number) => boolean,
): true {
  tracing.visit(callee);
  for (const [position, argument] of args.entries())
    if (argument.type === "SpreadElement" || !visit(argument, position)) tracing.visit(argument);
  return true;
}
