// Rewrites calls to the built-ins that make a NaN, test for one, convert one, or make code.

import type { AnyNode, CallExpression, NewExpression } from "acorn";
import { argumentsAfterRequest } from "../../../rewrite/requests.js";
import { literalValue } from "../../../rewrite/syntax.js";
import { guardOf } from "../../../uses/guards.js";
import { FUNCTIONS, rowsForArgument } from "../../../uses/lookup.js";
import { CALLS_BACK } from "../../../uses/table.js";
import { handlingOf } from "../conditions.js";
import { asFormula } from "../formula.js";
import { CHARACTER_READ, calleeName, isOptional, namesBuiltIn } from "../syntax.js";
import type { Operand } from "../table.js";
import { capture, isPath, type Tracing } from "../tracing.js";
import { passThrough, watch } from "../watch.js";
import { type Call, visitCall } from "./arguments.js";
import { makesCode } from "./code.js";
import { operation } from "./operators.js";
import { newError } from "./refusals.js";
import { leaveLiterals } from "./stores.js";
import { describesElement, followArguments } from "./texts.js";
import { listedFunction, makesFloats, noteArguments, startOfName } from "./uses.js";

/** Date libraries copy with `new date.constructor(date)`, so that a subclass stays one. */
const MAY_MAKE_DATE = /Date$|^constructor$/;
const MAX_QUOTED = 200;
/** `text.charCodeAt(i)`, on any object. It is in parsers' hottest loops, so it costs one comparison. */
function readsCharacter(node: CallExpression, name: string, tracing: Tracing): boolean {
  if (name !== CHARACTER_READ || node.callee.type !== "MemberExpression" || isOptional(node)) return false;
  const [position] = node.arguments;
  if (position?.type === "SpreadElement") return false;
  tracing.withTemporaries(node, (temporaries) => {
    tracing.visitAll([node.callee, ...node.arguments]);
    const literal = position && literalValue(position);
    const held = position && literal === undefined ? [capture(tracing, position, temporaries.take())] : [];
    const operands: Operand[] = literal === undefined ? held.map(() => 1) : [[literal]];
    const text = tracing.code.slice(Math.max(node.start, node.end - MAX_QUOTED), node.end);
    const at = tracing.locator.locate(startOfName(node));
    const x = temporaries.take();
    const check = tracing.call(
      ["formula", [[name, at, 0, operands]], text, [0, text.length, 0, 0]],
      [x, ...held],
    );
    tracing.edits.wrap(node, `(${x}=`, `,${x}===${x}?${x}:${check})`);
  });
  return true;
}

function tests(node: Call, name: string, tracing: Tracing): boolean {
  const isObjectIs = name === "is" && tracing.code.startsWith("Object.is", node.start);
  const guard = guardOf(node.callee, tracing.scopes);
  if (!guard && !isObjectIs) return false;
  // One that converts its argument can test a Date.
  const kind = guard?.converts ? "tested as a number" : "tested";
  return visitCall(node, tracing, (argument, position) => {
    if (position > 0) return false;
    const handling = guard?.name === "unwrapOr" ? "replaced" : handlingOf(argument, tracing);
    watch(tracing, argument, kind, tracing.locator.locate(node.start), { handling });
    return true;
  });
}

/** `texts.map(Number)`: the calls are the engine's, so the function itself is wrapped. */
function mapsWithBuiltIn(node: Call, name: string, tracing: Tracing): boolean {
  const position = CALLS_BACK.includes(name) ? 0 : name === "from" ? 1 : -1;
  const callback = node.arguments[position];
  const listed = callback && listedFunction(callback, tracing);
  const isUse = rowsForArgument(FUNCTIONS.get(listed ?? "") ?? [], 0, 3).some(
    ({ isTolerant }) => !isTolerant,
  );
  if (!callback || !isPath(callback) || !(isUse || namesBuiltIn(calleeName(callback)))) return false;
  return visitCall(node, tracing, (argument) => {
    if (argument !== callback) return false;
    const text = tracing.code.slice(node.start, node.end).slice(-MAX_QUOTED);
    passThrough(tracing, argument, [
      "callback",
      tracing.locator.locate(argument.start),
      text,
      isUse ? listed : undefined,
    ]);
    return true;
  });
}

export function request(node: AnyNode, tracing: Tracing): boolean {
  const rest = argumentsAfterRequest(node, tracing.code);
  tracing.visitAll(rest ?? []);
  return rest !== undefined;
}

export function call(node: CallExpression, tracing: Tracing, isValueUsed: boolean): boolean {
  const name = calleeName(node.callee) ?? "";
  const path = listedFunction(node.callee, tracing);
  noteArguments(node, name, path, tracing);
  followArguments(node, name, tracing);
  if (name === "defineProperty") leaveLiterals(node.arguments);
  return (
    request(node, tracing) ||
    makesCode(node, name, tracing) ||
    tests(node, name, tracing) ||
    describesElement(node, name, tracing) ||
    (isValueUsed && readsCharacter(node, name, tracing)) ||
    mapsWithBuiltIn(node, name, tracing) ||
    makesFloats(node, path, tracing) ||
    ((isValueUsed || namesBuiltIn(name)) && operation(node, tracing))
  );
}

export function construction(node: NewExpression, tracing: Tracing): boolean {
  const name = calleeName(node.callee) ?? "";
  if (name.endsWith("Worker")) leaveLiterals(node.arguments);
  const path = listedFunction(node.callee, tracing);
  if ((path === "Date" || MAY_MAKE_DATE.test(name)) && node.arguments.length > 0)
    return asFormula(node, tracing, (formula) => formula.rewriteDate(node));
  noteArguments(node, name, path, tracing);
  if (name.endsWith("Error") && newError(node, tracing)) return true;
  return request(node, tracing) || makesCode(node, name, tracing) || makesFloats(node, path, tracing);
}
