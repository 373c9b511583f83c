// Finds the arguments that a built-in is about to use, by the table of uses that the markers read too.

import type { AnyNode } from "acorn";
import type { Location } from "../../../rewrite/locator.js";
import { FUNCTIONS, METHODS, rowsForArgument, rowsForContents } from "../../../uses/lookup.js";
import { pathOf as builtInPathOf } from "../../../uses/paths.js";
import type { Row } from "../../../uses/table.js";
import { mayBeNaN } from "../../../uses/values.js";
import type { NextUse } from "../formula.js";
import { listTest } from "../helpers.js";
import { useOfInfinity } from "../rows.js";
import { calleeName } from "../syntax.js";
import type { Tracing } from "../tracing.js";
import { capture, isPath, pathOf } from "../tracing.js";
import { watch, withValue } from "../watch.js";
import type { Call } from "./arguments.js";

/** These write a float's bytes, which must not hold the tracer's tag. */
const WRITES_BYTES = /^(setFloat\d\d|write(Float|Double)[LB]E)$/;
const FLOAT_ARRAY = /^Float\d\dArray(\.from)?$/;
const LAST_NAMES = new Set([...FUNCTIONS.keys()].map((path) => path.split(".").at(-1)));

/** The path by which the table lists the function that is called, if it does. */
export function listedFunction(callee: AnyNode, { scopes }: Tracing): string | undefined {
  const mayBeListed = callee.type === "Identifier" || LAST_NAMES.has(calleeName(callee));
  const path = mayBeListed ? builtInPathOf(callee, scopes) : undefined;
  return FUNCTIONS.has(path ?? "") ? path : undefined;
}

/** The object of `f().slice(x)` cannot be had again, so all that is known is where the NaN went. */
function byNameAlone(rows: readonly Row[], at: Location): NextUse | undefined {
  const row = rows.find(
    ({ isOfAnyClass, name, sort }) => sort !== "text" && (isOfAnyClass || /^write./.test(name)),
  );
  return row && { kind: /^(set|write)/.test(row.name) ? "integer" : "passed", at };
}

function useOfArgument(
  node: Call,
  name: string,
  path: string | undefined,
  position: number,
  at: Location,
): NextUse | undefined {
  const { callee, arguments: args } = node;
  const subject = isPath(callee) ? callee : undefined;
  if (name === "push") return subject && { kind: "pushed", at, subject };
  if (WRITES_BYTES.test(name) && position === Number(name.startsWith("set")))
    return { kind: "bytes", at, subject };
  const listed = path ?? name;
  // A file may keep a built-in in a variable of the same name, which the runtime then checks.
  const all = (path || callee.type === "Identifier" ? FUNCTIONS : METHODS).get(listed) ?? [];
  const rows = rowsForArgument(all, position, args.length);
  if (rows.length === 0) return undefined;
  const call: NextUse["call"] = [listed, position, args.length];
  const mindsInfinity = rows.some(useOfInfinity) || undefined;
  if (path || subject)
    return { kind: "argument", at, call, mindsInfinity, subject: path ? undefined : subject };
  const use = byNameAlone(rows, at);
  return use && { ...use, call, mindsInfinity };
}

const mayBeList = ({ type }: AnyNode): boolean => !/Literal$|^(Spread|Binary|Unary)/.test(type);

/** `Buffer.from([x])`, `new URLSearchParams({ page })`, `headers.set(name, [x])` and `text.replace(word, () => x)`. */
function watchContents(
  node: Call,
  name: string,
  position: number,
  at: Location,
  tracing: Tracing,
  isMethod: boolean,
): void {
  const [argument, isMapped] = [node.arguments[position], node.arguments.length > 1];
  const [row] = rowsForContents((isMethod ? METHODS : FUNCTIONS).get(name) ?? [], position, isMapped);
  const values: string[] = [];
  const method = isMethod ? pathOf(node.callee, (one) => values.push(one) - 1) : undefined;
  if (!row || !mayBeList(argument) || (isMethod && !(method && method.length > 1))) return;
  // A namesake, such as a Map's `set`, may be hot, so most values must not reach the runtime.
  const test = (x: string): string =>
    row.part === "results"
      ? `typeof ${x}=="function"`
      : isMethod
        ? `${tracing.helper("lists", listTest)}(${x})`
        : "1";
  const looked = (x: string): string =>
    `${test(x)}?${tracing.call(["contents", at, name, position, isMapped, method], [...values, x])}:${x}`;
  const visit = tracing.planned.get(argument);
  tracing.planned.set(argument, () => withValue(tracing, argument, looked, visit));
}

/** Notes what will become of each argument, for when it is visited. */
export function noteArguments(node: Call, name: string, path: string | undefined, tracing: Tracing): void {
  const isListed = path || METHODS.has(name) || FUNCTIONS.has(name) || name === "push";
  if (!isListed) return;
  const at = tracing.locator.locate(startOfName(node));
  for (const [position, argument] of node.arguments.entries()) {
    if (argument.type === "SpreadElement") return;
    const use = mayBeNaN(argument) && useOfArgument(node, name, path, position, at);
    if (use) tracing.planned.set(argument, () => watch(tracing, argument, use.kind, use.at, use));
    watchContents(node, path ?? name, position, at, tracing, path === undefined);
  }
}

export function startOfName({ callee }: Call): number {
  return callee.type === "MemberExpression" ? callee.property.start : callee.start;
}

/** `new Float64Array(list)`, which makes a NaN of what is no number. */
export function makesFloats(node: Call, path: string | undefined, tracing: Tracing): boolean {
  const [first, second] = node.arguments;
  const isObject = tracing.ancestors.at(-2)?.type === "MemberExpression";
  if (!FLOAT_ARRAY.test(path ?? "") || !first || second || !mayBeList(first) || isObject) return false;
  tracing.withTemporaries(node, (temporaries) => {
    tracing.visitAll([node.callee, first]);
    const [list, floats] = [capture(tracing, first, temporaries.take()), temporaries.take()];
    const call = tracing.call(["floats", tracing.locator.locate(startOfName(node))], [list, floats]);
    tracing.edits.wrap(node, `(${floats}=`, `,typeof ${list}!="object"||${call},${floats})`);
  });
  return true;
}
