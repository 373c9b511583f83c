// Rewrites calls to the built-ins that make a NaN, test for one, convert one, or make code.
import type { AnyNode, CallExpression, NewExpression } from "acorn";
import { argumentsAfterRequest } from "../../../rewrite/requests.js";
import { literalValue } from "../../../rewrite/syntax.js";
import { CHARACTER_READ, CONVERSIONS, isConverted } from "../built-ins.js";
import { handlingOf, TESTS } from "../conditions.js";
import { markPassed } from "../destinations.js";
import { asFormula } from "../formula.js";
import { calleeName, isOptional, namesBuiltIn } from "../syntax.js";
import type { ContentsUse, Operand } from "../table.js";
import { capture, isPath, type Tracing } from "../tracing.js";
import { passThrough, watch } from "../watch.js";
import { type Call, visitCall } from "./arguments.js";
import { makesCode } from "./code.js";
import { operation } from "./operators.js";
import { newError } from "./refusals.js";
import { leaveLiterals } from "./stores.js";

function startOfName({ callee }: Call): number {
  return callee.type === "MemberExpression" ? callee.property.start : callee.start;
}

/** Date libraries copy with `new date.constructor(date)`, so that a subclass stays one. */
const MAY_MAKE_DATE = /Date$|^constructor$/;
const MAX_QUOTED = 200;
const INTEGER_ARRAY = /^(Uint|Int)\d+(Clamped)?Array$/;

/** Stands for a method whose object cannot be had again. The runtime finds no function there, and goes by the name. */
function byNameAlone(callee: AnyNode): AnyNode {
  return {
    ...callee,
    object: { type: "Literal", value: "", start: callee.start, end: callee.start },
  } as AnyNode;
}

function converts(node: Call, name: string, tracing: Tracing): boolean {
  const conversion = CONVERSIONS.get(name);
  // The object of `f().slice(x)` cannot be had again, so all that is known is where the NaN went.
  const isKnown = conversion !== undefined && isPath(node.callee);
  if (!isKnown && conversion !== "bytes" && conversion !== "integer" && conversion !== "length") return false;
  const at = tracing.locator.locate(startOfName(node));
  return visitCall(node, tracing, (argument, position) => {
    if (INTEGER_ARRAY.test(name) && argument.type === "ArrayExpression") {
      for (const element of argument.elements) if (element) watch(tracing, element, "integer", at);
      return true;
    }
    if (!isConverted(name, position, node.arguments.length)) return false;
    if (isKnown) watch(tracing, argument, "argument", at, { subject: node.callee });
    else if (conversion === "bytes")
      watch(tracing, argument, "argument", at, { subject: byNameAlone(node.callee) });
    else watch(tracing, argument, /^(set|write)/.test(name) ? "integer" : "passed", at);
    return true;
  });
}

function useOfContents(node: Call, name: string): ContentsUse | undefined {
  const { callee, arguments: args } = node;
  if (node.type === "NewExpression") return /^(URLSearchParams|Headers)$/.test(name) ? "text" : undefined;
  if (name !== "from" || callee.type !== "MemberExpression") return undefined;
  const type = calleeName(callee.object) ?? "";
  if (args[0]?.type === "ObjectExpression") return type.endsWith("Array") ? "length" : undefined;
  return args.length === 1 && (type === "Buffer" || INTEGER_ARRAY.test(type)) ? "integer" : undefined;
}

/** `Buffer.from([x])`, `Array.from({ length })` and `new URLSearchParams({ page })`. */
function convertsContents(node: Call, name: string, tracing: Tracing): boolean {
  const use = useOfContents(node, name);
  if (!use) return false;
  return visitCall(node, tracing, (argument, position) => {
    if (position > 0 || /Literal$/.test(argument.type)) return false;
    passThrough(tracing, argument, ["contents", tracing.locator.locate(startOfName(node)), use]);
    return true;
  });
}

/** `text.charCodeAt(i)`, on any object. It is in parsers' hottest loops, so it costs one comparison. */
function readsCharacter(node: CallExpression, name: string, tracing: Tracing): boolean {
  if (name !== CHARACTER_READ || node.callee.type !== "MemberExpression" || isOptional(node)) return false;
  const [position] = node.arguments;
  if (position?.type === "SpreadElement") return false;
  tracing.withTemporaries(node, (temporaries) => {
    converts(node, name, tracing);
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
    const text = tracing.code.slice(node.start, node.end).slice(-MAX_QUOTED);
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
    (isValueUsed && readsCharacter(node, name, tracing)) ||
    converts(node, name, tracing) ||
    mapsWithBuiltIn(node, name, tracing) ||
    convertsContents(node, name, tracing) ||
    ((isValueUsed || namesBuiltIn(name)) && operation(node, tracing))
  );
}

export function construction(node: NewExpression, tracing: Tracing): boolean {
  const name = calleeName(node.callee) ?? "";
  if (name.endsWith("Worker")) leaveLiterals(node.arguments);
  if (MAY_MAKE_DATE.test(name) && node.arguments.length > 0)
    return asFormula(node, tracing, (formula) => formula.rewriteDate(node));
  if (name.endsWith("Error") && newError(node, tracing, () => converts(node, name, tracing))) return true;
  return (
    request(node, tracing) ||
    makesCode(node, name, tracing) ||
    converts(node, name, tracing) ||
    convertsContents(node, name, tracing)
  );
}
