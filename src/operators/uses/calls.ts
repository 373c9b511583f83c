// Checks what a call gives to a built-in. The call itself stays as written, so a user's own method sees no change.
import type { AnyNode, CallExpression, MemberExpression, NewExpression } from "acorn";
import { mappedTo } from "../../rewrite/edits.js";
import { assignmentsIn } from "../../rewrite/scopes.js";
import { propertyName, unwrapped } from "../../rewrite/syntax.js";
import type { Surroundings } from "../expression.js";
import type { Region } from "../region.js";
import type { Support } from "../support.js";
import { globalName } from "../syntax.js";
import { mayBeObject } from "../values.js";
import {
  GLOBALS,
  INTEGER_ARRAYS,
  isWatchedMethod,
  LIST_TO_TEXT,
  MAKES_TEXT,
  METHODS,
  NUMBER_TO_TEXT,
  USES_RESULTS,
  type UsedArguments,
} from "./built-ins.js";
import { visitAsText, visitNumber, visitUsed } from "./checks.js";

type Call = CallExpression | NewExpression;

/** Stands for the holder of a global function, which is known to be the built-in. */
const NO_HOLDER = "void 0";

class CallChecker {
  constructor(
    private readonly around: Surroundings,
    private readonly region: Region,
    private readonly call: Call,
    private readonly name: string,
    /** Where a stack should point. */
    private readonly offset: number,
  ) {}

  /** Passes the node's value through a support function, as the argument after `before`. */
  pass(node: AnyNode, support: Parameters<Support["call"]>[0], before: string, after = ""): void {
    const opener = `${mappedTo(this.offset)}${this.around.support.call(support, this.region)}${before}`;
    this.around.edits.wrap(node, `${opener},`, `${after})`);
  }

  /** The same for an argument that has been visited, unless a spread hides which it is. */
  passArgument(position: number, support: "checkIntegers" | "checkResults", holder: string): void {
    const args = this.call.arguments.slice(0, position + 1);
    if (support === "checkResults" && position === 0 && args[0]?.type === "SpreadElement")
      this.pass(args[0].argument, "checkSpreadResults", `${holder},"${this.name}"`);
    const isPlain = args.length > position && args.every(({ type }) => type !== "SpreadElement");
    if (isPlain && mayBeObject(args[position], this.around.scopes, this.region))
      this.pass(args[position], support, `${holder},"${this.name}"`);
  }

  visitArguments(ranges: readonly UsedArguments[], holder: string): void {
    const { around, region, name, offset } = this;
    const method = ({ type }: UsedArguments): string => `${holder},"${name}",${type ?? "void 0"}`;
    let isPositionKnown = true;
    for (const [position, argument] of this.call.arguments.entries()) {
      const reached = ranges.filter(({ last }) => (isPositionKnown ? last >= position : last === Infinity));
      const range = reached.find(({ first }) => first <= position);
      if (argument.type === "SpreadElement") {
        around.visit(argument);
        for (const each of reached) {
          const bounds = [each.first - position, each.last === Infinity ? "1/0" : each.last - position];
          this.pass(argument.argument, "checkSpread", `${method(each)},${bounds}`);
        }
        isPositionKnown = false;
      } else if (!range) around.visit(argument);
      else if (holder === NO_HOLDER) visitUsed(around, region, argument, name, offset);
      else visitNumber(around, region, argument, (compiler) => compiler.argument(method(range), offset));
    }
  }
}

function visitGlobalCall(around: Surroundings, region: Region, call: Call, name: string): boolean {
  const [first, ...rest] = call.arguments;
  if (MAKES_TEXT.includes(name) && first.type !== "SpreadElement") {
    visitAsText(around, region, first, "text", call.start);
    for (const argument of rest) around.visit(argument);
    return true;
  }
  const ranges = GLOBALS.get(name);
  // With more arguments, those of `Array` are elements.
  if (!ranges || (name === "Array" && (rest.length > 0 || first.type === "SpreadElement"))) return false;
  const checker = new CallChecker(around, region, call, name, call.start);
  checker.visitArguments(ranges, NO_HOLDER);
  if (INTEGER_ARRAYS.includes(name)) checker.passArgument(0, "checkIntegers", NO_HOLDER);
  return true;
}

/** `Array.from({ length })` takes a NaN for 0. */
function visitSource(around: Surroundings, region: Region, source: AnyNode, offset: number): void {
  const [property, ...others] = source.type === "ObjectExpression" ? source.properties : [];
  const isLength =
    property?.type === "Property" &&
    property.kind === "init" &&
    around.code.slice(property.key.start, property.key.end) === "length";
  if (!isLength || property.method || property.computed || others.length > 0) {
    around.visit(source);
    return;
  }
  const before = around.edits.count;
  visitUsed(around, region, property.value, "from", offset);
  if (property.shorthand && around.edits.count > before) around.edits.prepend(property.start, "length:");
}

/** `JSON.stringify`, and the `from` of an array class. */
function visitStaticCall(
  around: Surroundings,
  region: Region,
  call: Call,
  callee: MemberExpression,
): boolean {
  const [owner = "", name] = [globalName(callee.object, around.scopes), propertyName(callee)];
  const [first, ...rest] = call.arguments;
  const offset = callee.property.start;
  if (owner === "JSON" && name === "stringify") {
    for (const argument of call.arguments) around.visit(argument);
    const [support, namespace] = around.support.call("checkJson", region).split(/\((.*)/s);
    around.edits.prepend(callee.start, mappedTo(offset) + support);
    around.edits.remove(callee.start, callee.end);
    around.edits.prepend(first.start, namespace);
    return true;
  }
  // `Buffer.from` takes much else than a list, so only one that is written out is checked.
  const isBytes = owner === "Buffer" && first.type === "ArrayExpression" && rest.length === 0;
  if (name !== "from" || !(isBytes || owner.endsWith("Array"))) return false;
  visitSource(around, region, first, offset);
  for (const argument of rest) around.visit(argument);
  const checker = new CallChecker(around, region, call, name, offset);
  if (isBytes || INTEGER_ARRAYS.includes(owner))
    checker.passArgument(
      rest.length > 0 ? 1 : 0,
      rest.length > 0 ? "checkResults" : "checkIntegers",
      NO_HOLDER,
    );
  return true;
}

/** The name of a method that the call may use a number through. */
export function watchedMethod(node: AnyNode): string | undefined {
  const callee = node.type === "CallExpression" ? unwrapped(node.callee) : undefined;
  const name = callee?.type === "MemberExpression" ? propertyName(callee) : undefined;
  return name !== undefined && isWatchedMethod(name) ? name : undefined;
}

function visitMethodCall(around: Surroundings, region: Region, call: Call, name: string): void {
  const { object, property } = unwrapped(call.callee) as MemberExpression;
  const checker = new CallChecker(around, region, call, name, property.start);
  around.withTemporaries(call, (temporaries) => {
    const inner = unwrapped(object);
    const isNamed = inner.type === "Identifier" && !assignmentsIn(call).anywhere.has(inner.name);
    const spelling = isNamed ? inner.name : /^(Super|ThisExpression)$/.test(inner.type) ? "this" : undefined;
    const holder = spelling ?? temporaries.take();
    if (NUMBER_TO_TEXT.includes(name) && object.type !== "Super")
      visitUsed(around, region, object, name, property.start);
    else around.visit(object);

    const before = around.edits.count;
    checker.visitArguments(METHODS.get(name) ?? [], holder);
    if (USES_RESULTS.includes(name)) checker.passArgument(0, "checkResults", holder);
    if (name.startsWith("replace") && call.arguments[1]?.type.endsWith("FunctionExpression"))
      checker.passArgument(1, "checkResults", holder);
    if (name === "set") checker.passArgument(0, "checkIntegers", holder);
    const isJoined = LIST_TO_TEXT.includes(name) && mayBeObject(object, around.scopes, region);
    if (!spelling && (isJoined || around.edits.count > before))
      around.edits.wrap(object, `(${holder}=(0,`, "))");
    if (isJoined) checker.pass(call, "checkJoined", `"${name}"`, `,${holder}`);
  });
}

/** Returns whether the call may be to a built-in that uses a number, and so has been visited. */
export function visitCall(around: Surroundings, region: Region, call: Call): boolean {
  const method = watchedMethod(call);
  if (method) {
    visitMethodCall(around, region, call, method);
    return true;
  }
  if (call.arguments.length === 0) return false;
  const callee = unwrapped(call.callee);
  const name = globalName(callee, around.scopes);
  if (name !== undefined) return visitGlobalCall(around, region, call, name);
  return (
    callee.type === "MemberExpression" &&
    call.type === "CallExpression" &&
    visitStaticCall(around, region, call, callee)
  );
}
