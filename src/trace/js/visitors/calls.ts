// Calls to built-ins: those that make a NaN, test for one, convert one, or make code.
import type { AnyNode, CallExpression, NewExpression } from "acorn";
import { argumentsAfterRequest } from "../../../rewrite/requests.js";
import { CONVERSIONS, isConverted } from "../built-ins.js";
import { handlingOf, TESTS } from "../conditions.js";
import { markPassed } from "../destinations.js";
import { asFormula } from "../formula.js";
import { calleeName, namesBuiltIn } from "../syntax.js";
import { isPath, type Tracing } from "../tracing.js";
import { passThrough, watch } from "../watch.js";
import { type Call, visitCall } from "./arguments.js";
import { makesCode } from "./code.js";
import { operation } from "./operators.js";
import { newError } from "./refusals.js";
import { leaveLiterals } from "./stores.js";

function startOfName({ callee }: Call): number {
  return callee.type === "MemberExpression" ? callee.property.start : callee.start;
}

const INTEGER_ARRAY = /^(Uint|Int)\d+(Clamped)?Array$/;

function converts(node: Call, name: string, tracing: Tracing): boolean {
  const conversion = CONVERSIONS.get(name);
  // The object of `f().slice(x)` cannot be had again, so all that is known is where the NaN went.
  const isKnown = conversion !== undefined && isPath(node.callee);
  if (!isKnown && conversion !== "integer" && conversion !== "length") return false;
  const at = tracing.locator.locate(startOfName(node));
  return visitCall(node, tracing, (argument, position) => {
    if (INTEGER_ARRAY.test(name) && argument.type === "ArrayExpression") {
      for (const element of argument.elements) if (element) watch(tracing, element, "integer", at);
      return true;
    }
    if (!isConverted(name, position, node.arguments.length)) return false;
    if (isKnown) watch(tracing, argument, "argument", at, { subject: node.callee });
    else watch(tracing, argument, "passed", at);
    return true;
  });
}

function tests(node: Call, name: string, tracing: Tracing): boolean {
  const isObjectIs = name === "is" && tracing.code.startsWith("Object.is", node.start);
  if (!TESTS.test(name) && !isObjectIs) return false;
  // The global ones convert their argument, and so can test a Date.
  const kind =
    node.callee.type === "Identifier" && /^is(NaN|Finite)$/.test(name) ? "tested as a number" : "tested";
  return visitCall(node, tracing, (argument, position) => {
    if (position > 0) return false;
    const handling = name === "unwrapOr" ? "replaced" : handlingOf(argument, tracing);
    watch(tracing, argument, kind, tracing.locator.locate(node.start), { handling });
    return true;
  });
}

/** `texts.map(Number)`: the calls are the engine's, so the function itself is wrapped. */
function mapsWithBuiltIn(node: Call, name: string, tracing: Tracing): boolean {
  const position = name === "map" ? 0 : name === "from" ? 1 : -1;
  const callback = node.arguments[position];
  if (!callback || !isPath(callback) || !namesBuiltIn(calleeName(callback))) return false;
  return visitCall(node, tracing, (argument) => {
    if (argument !== callback) return false;
    const text = tracing.code.slice(node.start, node.end).slice(-200);
    passThrough(tracing, argument, ["callback", tracing.locator.locate(argument.start), text]);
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
  markPassed(node, name);
  if (name === "defineProperty") leaveLiterals(node.arguments);
  return (
    request(node, tracing) ||
    makesCode(node, name, tracing) ||
    tests(node, name, tracing) ||
    converts(node, name, tracing) ||
    mapsWithBuiltIn(node, name, tracing) ||
    ((isValueUsed || namesBuiltIn(name)) && operation(node, tracing))
  );
}

export function construction(node: NewExpression, tracing: Tracing): boolean {
  const name = calleeName(node.callee) ?? "";
  if (name.endsWith("Worker")) leaveLiterals(node.arguments);
  if (name === "Date" && node.arguments.length > 0)
    return asFormula(node, tracing, (formula) => formula.rewriteDate(node));
  if (name.endsWith("Error") && newError(node, tracing, () => converts(node, name, tracing))) return true;
  return request(node, tracing) || makesCode(node, name, tracing) || converts(node, name, tracing);
}
